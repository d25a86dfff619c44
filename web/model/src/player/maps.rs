//! Which maps a run has, and their values.

use super::{run::ShownRun, scales::Scales};
use crate::editor::view::Quantity;
use lidgpr::{
    Local, Prediction, Scenario,
    unstable::{
        plot::{raster::absolute_errors, scale::Scale},
        simulation::{context::RunContext, timeline::Timeline},
    },
};

/// Whose belief a map shows. Agents are given by their place in the scenario.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Alone(usize),
    Distributed(usize),
    Together(usize),
    /// Alone less together.
    Change(usize),
    /// Together, on the second side of the compare view.
    Comparison(usize),
    CentralNearest,
    CentralFull,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Map(pub Source, pub Quantity);

/// A map's numbers at each test point.
#[derive(Default)]
pub struct MapValues {
    /// NaN where it has none.
    pub values: Vec<f64>,
    /// The variance that fogs a learned map. Empty for any other.
    pub fog: Vec<f64>,
}

impl Source {
    pub fn agent(self) -> Option<usize> {
        match self {
            Self::Alone(i) | Self::Distributed(i) | Self::Together(i) | Self::Change(i) | Self::Comparison(i) => {
                Some(i)
            }
            Self::CentralNearest | Self::CentralFull => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Alone(_) => "alone",
            Self::Distributed(_) => "distributed",
            Self::Together(_) => "together",
            Self::Change(_) => "drop from talking",
            Self::Comparison(_) => "second setting",
            Self::CentralNearest => "central nearest",
            Self::CentralFull => "central full",
        }
    }

    /// The baseline that stands in for a missing true field: the one most like the agents' own model.
    pub fn stand_in(timeline: &Timeline) -> Self {
        let full = timeline.context().scenario.local != Local::Nearest {} && timeline.central_full.is_ok();
        if full { Self::CentralFull } else { Self::CentralNearest }
    }
}

pub fn quantity_name(quantity: Quantity, scenario: &Scenario) -> &'static str {
    match quantity {
        Quantity::Learned => "learned map",
        Quantity::Mean => "mean",
        Quantity::Variance => "variance",
        Quantity::Error if scenario.field.is_none() => "error against central",
        Quantity::Error => "error",
    }
}

impl Map {
    pub fn title(self, scenario: &Scenario) -> String {
        let Self(source, quantity) = self;
        let agent = source.agent().filter(|&agent| agent < scenario.agents.len());
        let owner = agent.map_or("Baseline".into(), |agent| format!("Agent {}", scenario.agent_name(agent)));
        format!("{owner}, {}: {}", source.name(), quantity_name(quantity, scenario))
    }

    pub fn scale(self, scales: &Scales) -> Scale {
        if let Source::Change(_) = self.0 { scales.of_change(self.1) } else { scales.of_quantity(self.1) }
    }

    /// Fills `out`, whose memory is reused. `None` if the map is not available now.
    pub fn read(self, run: &mut ShownRun, out: &mut MapValues) -> Option<()> {
        let Self(source, quantity) = self;
        let context = run.context().clone();
        let truth = run.main.shown.truth();
        let masked: Vec<usize> = match (&context.truth, truth) {
            (Some(known), Some(truth)) if known.scored < truth.len() => {
                (0..truth.len()).filter(|&point| truth[point].is_nan()).collect()
            }
            _ => Vec::new(),
        };
        let mut reference = MapValues::default();
        match truth {
            _ if quantity != Quantity::Error => {}
            Some(truth) => reference.values.extend(truth),
            None => Self(Source::stand_in(&run.main), Quantity::Mean).read(run, &mut reference)?,
        }
        let read = |map: &Prediction, MapValues { values, fog }: &mut MapValues| {
            values.clear();
            fog.clear();
            match quantity {
                Quantity::Learned | Quantity::Mean => values.extend(&map.mean),
                Quantity::Variance => values.extend(&map.variance),
                Quantity::Error => absolute_errors(&map.mean, &reference.values, values),
            }
            if quantity == Quantity::Learned {
                fog.extend(&map.variance);
            }
        };
        let shown = &mut run.main.shown;
        match source {
            Source::Alone(agent) => read(shown.beliefs(agent)?.local, out),
            Source::Together(agent) => match &run.own {
                Some(own) => read(&own.trace.map(shown.step(), agent)?, out),
                None => read(shown.beliefs(agent)?.fused, out),
            },
            Source::Distributed(agent) => {
                let distributed = shown.distributed(agent)?;
                read(&spread_out(&context, [&distributed.mean, &distributed.variance]), out);
            }
            Source::Change(agent) => {
                let beliefs = shown.beliefs(agent)?;
                let mut fused = MapValues::default();
                read(beliefs.local, out);
                read(beliefs.fused, &mut fused);
                out.values.iter_mut().zip(fused.values).for_each(|(alone, fused)| *alone -= fused);
                out.fog.clear();
            }
            Source::Comparison(agent) => read(run.comparison()?.shown.beliefs(agent)?.fused, out),
            Source::CentralNearest => read(shown.central_nearest()?, out),
            Source::CentralFull => read(run.main.central_full_map()?, out),
        }
        masked.into_iter().for_each(|point| out.values[point] = f64::NAN);
        Some(())
    }
}

/// Values at the shared points as blocks of a few cells, so that they can be seen.
fn spread_out(context: &RunContext, [means, variances]: [&[f64]; 2]) -> Prediction {
    let grid = context.grid();
    let shared = &context.config.shared;
    let side = (grid.len() / shared.len().max(1)).isqrt().clamp(1, 1 + grid.nx() / 20);
    let near = |centre: usize, size: usize| centre.saturating_sub((side - 1) / 2)..(centre + side / 2 + 1).min(size);
    let mut map = Prediction::default();
    map.mean = vec![f64::NAN; grid.len()];
    map.variance = vec![f64::NAN; grid.len()];
    let blocks = shared.iter().enumerate().flat_map(|(place, &point)| {
        let cells = near(point / grid.nx(), grid.ny())
            .flat_map(move |row| near(point % grid.nx(), grid.nx()).map(move |column| row * grid.nx() + column));
        cells.map(move |cell| (place, cell))
    });
    // The points themselves come last, so that no neighbour's block covers one.
    for (place, cell) in blocks.chain(shared.iter().copied().enumerate()) {
        map.mean[cell] = means[place];
        map.variance[cell] = variances[place];
    }
    map
}
