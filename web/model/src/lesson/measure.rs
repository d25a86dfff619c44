//! Single numbers about a run and the view of it. Lessons state their tasks, claims and readouts in these.

use super::{eavesdropper::Overheard, limits};
use crate::{
    editor::{
        edit::Edit,
        view::{Mode, Panel, View},
    },
    player::findings,
};
use lidgpr::{
    Local, Scenario, Simulation,
    unstable::{
        error::Result,
        gp::Model,
        simulation::{
            drift::Gap,
            metrics::{Calibration, Score, Z_95},
        },
        words::{grouped, significant},
    },
};
use serde::Deserialize;

/// A measure that does not [fit](Self::fits) the run gives NaN.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    Step,
    SignalVariance,
    LengthScale,
    TimeScale,
    Noise(usize),
    SharedCount,
    NeighbourCount,
    /// At the probed point, the percentage of the prior variance that the selected agent's own samples leave, and the
    /// percentage of that which talking takes off. NaN unless the probe is open.
    ProbeVariance,
    ProbeDrop,
    /// The largest message, in numbers.
    Message,
    Gain(usize),
    /// The least variance on the first agent's own map.
    LeastVariance,
    AloneError,
    /// Of the selected agent's map as the view shows it, alone or together.
    Error,
    Variance,
    /// The percentage of the true field that lies in that map's band.
    Coverage,
    /// The percentage that a band is meant to hold.
    BandShare,
    /// Of exact regression on everyone's samples.
    CentralError,
    /// The percentage by which talking lowers the mean error.
    Saving,
    /// Percentages: see [`Gap`].
    Drift,
    Disagreement,
    /// How many samples an agent has taken, and how many records it has sent under pool.
    Samples(usize),
    Records(usize),
    /// The percentage of an agent's samples that its messages give away under pool.
    Disclosed(usize),
    /// The ℓ that the selected agent is using, and the one that the field was drawn with.
    LearnedLength,
    TrueLength,
    /// The percentage by which the team's longest ℓ exceeds its shortest.
    LengthSpread,
    /// How many of the others suspect an agent's sensor.
    Suspecting(usize),
}

impl Measure {
    /// Refuses an agent that does not exist, and a run too large for a measure that plays it again.
    pub fn fits(self, scenario: &Scenario) -> Result<()> {
        if let Self::Noise(agent)
        | Self::Gain(agent)
        | Self::Samples(agent)
        | Self::Records(agent)
        | Self::Disclosed(agent)
        | Self::Suspecting(agent) = self
        {
            limits::check_agent(agent, scenario)?;
        }
        match self {
            Self::Records(_) | Self::Disclosed(_) => limits::check_replay(scenario, 0),
            Self::CentralError => limits::check_replay(scenario, 1),
            _ => Ok(()),
        }
    }

    pub fn of(self, view: &View, simulation: &mut Simulation) -> f64 {
        let context = simulation.context.clone();
        if self.fits(&context.scenario).is_err() {
            return f64::NAN;
        }
        let step = simulation.step();
        let talking = view.mode != Mode::Alone;
        let scenario = &context.scenario;
        let team_errors = |simulation: &mut Simulation| {
            let maps = simulation.agents.iter_mut().map(|agent| agent.predict());
            let both: Vec<_> =
                maps.map(|maps| [maps.local, maps.fused].map(|map| Score::of(map, &context, step))).collect();
            [0, 1].map(|side| Score::mean(both.iter().map(|pair| pair[side])).error)
        };
        let shown = |simulation: &mut Simulation| {
            let maps = simulation.agents[view.agent].predict();
            if talking { maps.fused.clone() } else { maps.local.clone() }
        };
        let overheard = |agent| Overheard::of(scenario, agent, step);
        match self {
            Self::Step => step as f64,
            Self::SignalVariance => scenario.kernel.signal_variance,
            Self::LengthScale => scenario.kernel.length_scale,
            Self::TimeScale => scenario.kernel.time_scale.unwrap_or(f64::INFINITY),
            Self::Noise(agent) => scenario.agents[agent].noise_variance,
            Self::SharedCount => context.config.shared.len() as f64,
            Self::NeighbourCount => scenario.local.count().unwrap_or(0) as f64,
            Self::ProbeVariance | Self::ProbeDrop => {
                let Some(point) = view.probe.filter(|_| view.panel == Panel::Probe) else { return f64::NAN };
                let maps = simulation.agents[view.agent].predict();
                let alone = maps.local.variance[point];
                let left = alone / scenario.kernel.signal_variance;
                100.0 * if self == Self::ProbeDrop { 1.0 - maps.fused.variance[point] / alone } else { left }
            }
            Self::Message | Self::Saving | Self::Disclosed(_) if !talking => 0.0,
            Self::Message => simulation.agents.iter().map(|agent| agent.message().numbers()).max().unwrap_or(0) as f64,
            Self::Gain(agent) => simulation.agents[agent].gain(),
            Self::LeastVariance => {
                simulation.agents[0].predict().local.variance.iter().copied().fold(f64::INFINITY, f64::min)
            }
            Self::AloneError => team_errors(simulation)[0],
            Self::Error => Score::of(&shown(simulation), &context, step).error,
            Self::Variance => Score::of(&shown(simulation), &context, step).variance,
            Self::Coverage => {
                Calibration::of(&shown(simulation), &context, step).map_or(f64::NAN, |found| 100.0 * found.coverage)
            }
            Self::BandShare => 100.0 * libm::erf(Z_95 / std::f64::consts::SQRT_2),
            Self::CentralError => {
                let mut model = Model::new(Local::Full {}, context.grid(), scenario.prior());
                let mut replay = Simulation::new(scenario);
                while replay.step() < step && replay.advance() {
                    replay.samples.iter().for_each(|&sample| _ = model.learn(sample));
                }
                Score::of(model.predict(), &context, step).error
            }
            Self::Saving => {
                let [alone, fused] = team_errors(simulation);
                100.0 * (1.0 - fused / alone)
            }
            Self::Drift => Gap::of(simulation).map_or(f64::NAN, |gap| 100.0 * gap.drift),
            Self::Disagreement => Gap::of(simulation).map_or(f64::NAN, |gap| 100.0 * gap.disagreement),
            Self::Samples(agent) => scenario.agents[agent].path.sample_count(step) as f64,
            Self::Records(agent) => overheard(agent).records.len() as f64,
            Self::Disclosed(agent) => overheard(agent).disclosed(),
            Self::LearnedLength => simulation.agents[view.agent].kernel().length_scale,
            Self::TrueLength => findings::true_length(scenario).unwrap_or(f64::NAN),
            Self::LengthSpread => {
                let [shortest, longest] = findings::length_range(simulation);
                100.0 * (longest / shortest - 1.0)
            }
            Self::Suspecting(agent) => {
                findings::accusers(simulation)[agent].iter().filter(|&&accuser| accuser != agent).count() as f64
            }
        }
    }

    /// The edit that gives it this value, if it is one that a slider sets.
    pub fn setting(self, value: f64) -> Option<Edit> {
        match self {
            Self::SignalVariance => Some(Edit::SignalVariance(value)),
            Self::LengthScale => Some(Edit::LengthScale(value)),
            Self::TimeScale if value.is_finite() => Some(Edit::TimeScale(Some(value))),
            Self::Noise(agent) => Some(Edit::Noise(agent, value)),
            Self::SharedCount => Some(Edit::SharedCount(value as usize)),
            _ => None,
        }
    }

    /// A value of this measure as a figure shows it.
    pub fn written(self, value: f64) -> String {
        match self {
            _ if value.is_nan() => "–".into(),
            Self::Saving
            | Self::Coverage
            | Self::Drift
            | Self::Disagreement
            | Self::Disclosed(_)
            | Self::LengthSpread
            | Self::ProbeVariance
            | Self::ProbeDrop => format!("{}%", value.round() as i64).replace('-', "−"),
            Self::Step | Self::Message | Self::SharedCount | Self::NeighbourCount | Self::Suspecting(_) => {
                grouped(value as u64)
            }
            Self::SignalVariance | Self::LengthScale | Self::TimeScale | Self::Noise(_) => significant(value, 4),
            _ => significant(value, 2),
        }
    }
}
