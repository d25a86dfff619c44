//! Single numbers about a run and the view of it. Lessons state their goals, claims and readouts in these.

use super::eavesdropper::Overheard;
use crate::editor::view::{Mode, View};
use lidgpr::{
    Local, Method, Simulation,
    unstable::{
        gp::Model,
        methods::{
            lidgpr::{Gain, lidgpr},
            relay::relay,
        },
        network::assumptions::Report,
        simulation::{
            drift::Gap,
            metrics::{Calibration, Score, Z_95},
        },
        words::{grouped, significant},
    },
};
use serde::Deserialize;

/// A fact is 1 when true and 0 when false. An agent that does not exist gives NaN.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    Step,
    SignalVariance,
    LengthScale,
    TimeScale,
    Noise(usize),
    SharedCount,
    FullModel,
    NeighbourCount,
    Relay,
    PrintedGain,
    Method(Method),
    Connected,
    Balanced,
    Probed,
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
}

impl Measure {
    pub fn of(self, view: &View, simulation: &mut Simulation) -> f64 {
        let context = simulation.context.clone();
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
            Self::Noise(agent) => scenario.agents.get(agent).map_or(f64::NAN, |agent| agent.noise_variance),
            Self::SharedCount => context.config.shared.len() as f64,
            Self::FullModel => (scenario.local == Local::Full {}).into(),
            Self::NeighbourCount => scenario.local.count().unwrap_or(0) as f64,
            Self::Relay => (scenario.method == relay()).into(),
            Self::PrintedGain => (scenario.method == lidgpr(Gain::Paper)).into(),
            Self::Method(method) => (scenario.method == method).into(),
            Self::Connected => Report::of(&simulation.cycle()).window.is_ok().into(),
            Self::Balanced => Report::of(&simulation.cycle()).balance.is_ok().into(),
            Self::Probed => view.probe.is_some().into(),
            Self::Message | Self::Saving | Self::Disclosed(_) if !talking => 0.0,
            Self::Message => simulation.agents.iter().map(|agent| agent.message().numbers()).max().unwrap_or(0) as f64,
            Self::Gain(agent) => simulation.agents.get(agent).map_or(f64::NAN, |agent| agent.gain()),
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
            Self::Samples(agent) => {
                scenario.agents.get(agent).map_or(f64::NAN, |one| one.path.sample_count(step) as f64)
            }
            Self::Records(agent) => overheard(agent).records.len() as f64,
            Self::Disclosed(agent) => overheard(agent).disclosed(),
        }
    }

    /// A value of this measure as a figure shows it.
    pub fn written(self, value: f64) -> String {
        match self {
            Self::Saving | Self::Coverage | Self::Drift | Self::Disclosed(_) => {
                format!("{}%", value.round() as i64).replace('-', "−")
            }
            Self::Message => grouped(value as u64),
            _ => significant(value, 2),
        }
    }
}
