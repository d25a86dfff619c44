//! Which maps there are, their values, and the scales that they share.

use super::{
    paint::colours::{Ramp, Scale},
    run::Run,
};
use crate::{
    gp::{Local, Prediction},
    scenario::Scenario,
    simulation::{context::RunContext, timeline::Timeline},
    world::path::Path,
};

/// Whose belief a map shows. Agents are given by their place in the scenario.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Alone(usize),
    Distributed(usize),
    Together(usize),
    /// Alone less together.
    Change(usize),
    Rival(usize),
    CentralNearest,
    CentralFull,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Mean,
    Variance,
    /// The size of the mean's error. Where there is no true field, of its difference from the central baseline.
    Error,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Map(pub Source, pub Quantity);

impl Source {
    pub fn agent(self) -> Option<usize> {
        match self {
            Self::Alone(i) | Self::Distributed(i) | Self::Together(i) | Self::Change(i) | Self::Rival(i) => Some(i),
            Self::CentralNearest | Self::CentralFull => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Alone(_) => "alone",
            Self::Distributed(_) => "distributed",
            Self::Together(_) => "together",
            Self::Change(_) => "drop from talking",
            Self::Rival(_) => "second setting",
            Self::CentralNearest => "central nearest",
            Self::CentralFull => "central full",
        }
    }
}

impl Quantity {
    pub fn name(self, scenario: &Scenario) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Variance => "variance",
            Self::Error if scenario.field.is_none() => "difference from central",
            Self::Error => "error",
        }
    }
}

/// The baseline that stands in for a missing true field: the one most like the agents' own model.
pub fn stand_in(timeline: &Timeline) -> Source {
    let full = timeline.context().scenario.local != Local::Nearest {} && timeline.central_full.is_ok();
    if full { Source::CentralFull } else { Source::CentralNearest }
}

impl Map {
    pub fn title(self, scenario: &Scenario) -> String {
        let Self(source, quantity) = self;
        let agent = source.agent().filter(|&agent| agent < scenario.agents.len());
        let owner = agent.map_or("Baseline".into(), |agent| format!("Agent {}", scenario.agent_name(agent)));
        format!("{owner}, {}: {}", source.name(), quantity.name(scenario))
    }

    /// Its value at each test point, NaN where it has none. `None` if it is not available now.
    pub fn values(self, run: &mut Run, values: &mut Vec<f64>) -> Option<()> {
        let (Self(source, quantity), context) = (self, run.context().clone());
        let mut central = Vec::new();
        let reference = match &context.truth {
            Some(truth) => &truth.values,
            None if quantity == Quantity::Error => {
                Map(stand_in(&run.main), Quantity::Mean).values(run, &mut central)?;
                &central
            }
            None => &central,
        };
        let read = |map: &Prediction, values: &mut Vec<f64>| {
            values.clear();
            match quantity {
                Quantity::Mean => values.extend(&map.mean),
                Quantity::Variance => values.extend(&map.variance),
                Quantity::Error => {
                    values.extend(map.mean.iter().zip(reference).map(|(mean, truth)| (mean - truth).abs()))
                }
            }
        };
        let shown = &mut run.main.shown;
        match source {
            Source::Alone(agent) => read(shown.beliefs(agent)?.local, values),
            Source::Together(agent) => read(shown.beliefs(agent)?.fused, values),
            Source::Distributed(agent) => {
                let distributed = shown.distributed(agent)?;
                read(&spread_out(&context, [&distributed.mean, &distributed.variance]), values);
            }
            Source::Change(agent) => {
                let (beliefs, mut fused) = (shown.beliefs(agent)?, Vec::new());
                read(beliefs.local, values);
                read(beliefs.fused, &mut fused);
                values.iter_mut().zip(fused).for_each(|(alone, fused)| *alone -= fused);
            }
            Source::Rival(agent) => read(run.rival()?.shown.beliefs(agent)?.fused, values),
            Source::CentralNearest => read(shown.central_nearest()?, values),
            Source::CentralFull => read(run.main.central_full_map()?, values),
        }
        if context.truth.as_ref().is_some_and(|truth| truth.scored < values.len()) {
            values
                .iter_mut()
                .zip(reference)
                .filter(|(_, truth)| truth.is_nan())
                .for_each(|(value, _)| *value = f64::NAN);
        }
        Some(())
    }
}

/// Values at the shared points as blocks of a few cells, so that they can be seen.
fn spread_out(context: &RunContext, [means, variances]: [&[f64]; 2]) -> Prediction {
    let (grid, shared) = (context.grid(), &context.config.shared);
    let side = (grid.len() / shared.len().max(1)).isqrt().clamp(1, 1 + grid.nx() / 20);
    let near = |centre: usize, size: usize| centre.saturating_sub((side - 1) / 2)..(centre + side / 2 + 1).min(size);
    let mut map = Prediction { mean: vec![f64::NAN; grid.len()], variance: vec![f64::NAN; grid.len()] };
    let blocks = shared.iter().enumerate().flat_map(|(place, &point)| {
        let cells = near(point / grid.nx(), grid.ny())
            .flat_map(move |row| near(point % grid.nx(), grid.nx()).map(move |column| row * grid.nx() + column));
        cells.map(move |cell| (place, cell))
    });
    // The points themselves come last, so that no neighbour's block covers one.
    for (place, cell) in blocks.chain(shared.iter().copied().enumerate()) {
        (map.mean[cell], map.variance[cell]) = (means[place], variances[place]);
    }
    map
}

/// The ends of the colour bars and of the sliders. They follow from the scenario alone, so they hold still in play.
#[derive(Clone, Copy)]
pub struct Scales {
    centre: f64,
    /// The field's greatest distance from the prior mean.
    reach: f64,
    variance: f64,
    /// The power of ten in the middle of the variance sliders.
    pub decade: f64,
}

impl Scales {
    pub fn of(context: &RunContext) -> Self {
        let (centre, signal) = (context.scenario.prior_mean, context.scenario.kernel.signal_variance);
        let farthest = |most: f64, value: f64| most.max((value - centre).abs());
        let logged = context
            .scenario
            .agents
            .iter()
            .flat_map(|agent| if let Path::Log { samples } = &agent.path { &samples[..] } else { &[] });
        let reach = match &context.truth {
            Some(truth) => truth.values.iter().copied().fold(0.0, farthest),
            None => logged.flatten().map(|sample| sample[2]).fold(0.0, farthest),
        };
        let reach = if reach > 1e-9 * centre.abs() { reach } else { signal.sqrt().max(1e-6 * centre.abs()) };
        // An online σ_f² is a mean of squared samples, which seldom passes the square of the field's reach.
        let variance = if context.scenario.tuning.online_signal_variance { signal.max(reach * reach) } else { signal };
        Self { centre, reach, variance, decade: signal.log10().round() }
    }

    /// During a drag a bar may grow but not shrink, so that the maps change under the hand and never clip.
    pub fn follow(&mut self, context: &RunContext, dragging: bool) {
        let (before, signal) = (*self, context.scenario.kernel.signal_variance);
        *self = Self::of(context);
        if (signal.log10() - before.decade).abs() <= 2.001 {
            self.decade = before.decade;
        }
        if dragging {
            (self.reach, self.variance) = (self.reach.max(before.reach), self.variance.max(before.variance));
        }
    }

    pub fn field(&self) -> Scale {
        Scale { ramp: Ramp::Diverging, low: self.centre - self.reach, high: self.centre + self.reach }
    }

    pub fn of_map(&self, Map(source, quantity): Map) -> Scale {
        let (ramp, high) = match quantity {
            Quantity::Mean => return self.field(),
            Quantity::Variance => (Ramp::Viridis, self.variance),
            Quantity::Error => (Ramp::Magma, self.reach),
        };
        match source {
            Source::Change(_) => Scale { ramp: Ramp::Improvement, low: -high, high },
            _ => Scale { ramp, low: 0.0, high },
        }
    }
}
