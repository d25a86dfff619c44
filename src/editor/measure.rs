//! Single numbers about the work and its run. Lessons state their goals and their claims in these.

use super::history::Editor;
use crate::{
    gp::Local,
    methods::lidgpr::Gain,
    methods::lidgpr::constants::condition_threshold,
    methods::lidgpr::lidgpr,
    methods::relay::relay,
    network::assumptions::Report,
    simulation::{Simulation, drift::Gap, metrics::Score},
};
use serde::Deserialize;

/// A fact is 1 when true and 0 when false. An agent that does not exist gives NaN.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    Step,
    SignalVariance,
    Threshold,
    LengthScale,
    Noise(usize),
    SharedCount,
    Loss,
    FullModel,
    NeighbourCount,
    Relay,
    PrintedGain,
    Connected,
    Balanced,
    /// The links in the first phase, each direction counted.
    Edges,
    Probed,
    /// The largest message, in numbers.
    Message,
    Gain(usize),
    /// The least variance on the first agent's own map.
    LeastVariance,
    AloneError,
    AloneVariance,
    FusedError,
    /// The percentage by which talking lowers the mean error.
    Saving,
    /// The percentage by which talking lowers one agent's variance.
    VarianceSaving(usize),
    /// Percentages: see [`Gap`].
    Drift,
    Disagreement,
}

impl Measure {
    /// `simulation` must be the editor's scenario at the editor's step.
    pub fn of(self, editor: &Editor, simulation: &mut Simulation) -> f64 {
        let (scenario, context, step) = (&editor.scenario, simulation.context.clone(), simulation.step());
        let scores = |simulation: &mut Simulation, only: Option<usize>| {
            let chosen =
                simulation.agents.iter_mut().enumerate().filter(|(index, _)| only.is_none_or(|only| only == *index));
            let both = chosen
                .map(|(_, agent)| agent.predict())
                .map(|maps| [maps.local, maps.fused].map(|map| Score::of(map, &context, step)));
            let both: Vec<[Score; 2]> = both.collect();
            [0, 1].map(|side| Score::mean(both.iter().map(|pair| pair[side])))
        };
        match self {
            Self::Step => editor.step as f64,
            Self::SignalVariance => scenario.kernel.signal_variance,
            Self::Threshold => condition_threshold(&scenario.prior(), &context.config.noises).unwrap_or(f64::NAN),
            Self::LengthScale => scenario.kernel.length_scale,
            Self::Noise(agent) => scenario.agents.get(agent).map_or(f64::NAN, |agent| agent.noise_variance),
            Self::SharedCount => context.config.shared.len() as f64,
            Self::Loss => scenario.radio.loss,
            Self::FullModel => (scenario.local == Local::Full {}).into(),
            Self::NeighbourCount => {
                if let Local::Neighbours { count } = scenario.local {
                    count as f64
                } else {
                    0.0
                }
            }
            Self::Relay => (scenario.method == relay()).into(),
            Self::PrintedGain => (scenario.method == lidgpr(Gain::Paper)).into(),
            Self::Connected => Report::of(&simulation.cycle()).window.is_ok().into(),
            Self::Balanced => Report::of(&simulation.cycle()).balance.is_ok().into(),
            Self::Edges => scenario.network.graphs(scenario.agents.len())[0].edges().count() as f64,
            Self::Probed => editor.view.probe.is_some().into(),
            Self::Message => simulation.agents.iter().map(|agent| agent.message().numbers()).max().unwrap_or(0) as f64,
            Self::Gain(agent) => simulation.agents.get(agent).map_or(f64::NAN, |agent| agent.gain()),
            Self::LeastVariance => {
                simulation.agents[0].predict().local.variance.iter().copied().fold(f64::INFINITY, f64::min)
            }
            Self::AloneError => scores(simulation, None)[0].error,
            Self::AloneVariance => scores(simulation, None)[0].variance,
            Self::FusedError => scores(simulation, None)[1].error,
            Self::Saving => {
                let [alone, fused] = scores(simulation, None);
                100.0 * (1.0 - fused.error / alone.error)
            }
            Self::VarianceSaving(agent) => {
                let [alone, fused] = scores(simulation, Some(agent));
                100.0 * (1.0 - fused.variance / alone.variance)
            }
            Self::Drift => Gap::of(simulation).map_or(f64::NAN, |gap| 100.0 * gap.drift),
            Self::Disagreement => Gap::of(simulation).map_or(f64::NAN, |gap| 100.0 * gap.disagreement),
        }
    }
}
