//! The ends of the colour scales and of the sliders. They follow from the scenario alone, so they hold still in play.

use crate::editor::view::Quantity;
use lidgpr::unstable::{
    methods::lidgpr::{Gain, constants::printed_gain, lidgpr},
    plot::scale::{Ramp, Scale},
    simulation::context::RunContext,
    world::path::Path,
};

const LEAST_GAIN: f64 = 0.3;

#[derive(Clone, Copy, PartialEq)]
pub struct Scales {
    /// The field's least and greatest values.
    field: [f64; 2],
    variance: f64,
    /// Talking moves a mean by at most this share of the correction, and a variance by its square.
    gain: f64,
    error: f64,
    /// Bends the variance and error scales, so that a map late in the run still uses most of their colours.
    power: f64,
    /// The power of ten in the middle of the variance sliders.
    pub decade: f64,
}

/// A few extreme readings would leave the maps, which are smoother, with a narrow band of the colours.
fn without_extremes(mut readings: Vec<f64>) -> Vec<f64> {
    readings.sort_by(f64::total_cmp);
    let each_end = readings.len() / 100;
    readings[each_end..readings.len() - each_end].to_vec()
}

/// The values that the field takes: everywhere if it is known, and else in the logs.
fn field_values(context: &RunContext) -> Vec<f64> {
    let Some(truth) = &context.truth else {
        let logs = context.scenario.agents.iter().flat_map(|agent| match &agent.path {
            Path::Log { samples } => &samples[..],
            _ => &[],
        });
        return without_extremes(logs.flatten().map(|sample| sample[2]).collect());
    };
    // A field that moves is looked at a few times over the run.
    let looks = if truth.moves() { (200_000 / truth.values.len()).clamp(1, 6) } else { 0 };
    let steps = (0..=looks).map(|look| look * context.scenario.steps / looks.max(1));
    steps.flat_map(|step| truth.values_at(step).into_owned()).filter(|value| !value.is_nan()).collect()
}

/// The largest gain in the team, but not so small that next to no change would fill a scale.
fn largest_gain(context: &RunContext) -> f64 {
    let scenario = &context.scenario;
    if scenario.method != lidgpr(Gain::Paper) || scenario.tuning.online_signal_variance || scenario.tuning.learn_kernel
    {
        return 1.0;
    }
    let noises = &context.config.noises;
    let gains = (0..noises.len()).map(|agent| printed_gain(&scenario.prior(), noises, agent));
    gains.fold(LEAST_GAIN, f64::max)
}

impl Scales {
    pub fn of(context: &RunContext) -> Self {
        let scenario = &context.scenario;
        let values = field_values(context);
        let centre = scenario.prior_mean;
        let signal = scenario.kernel.signal_variance;
        let span = [f64::INFINITY, f64::NEG_INFINITY];
        let [low, high] = values.iter().fold(span, |[low, high], &value| [low.min(value), high.max(value)]);
        let spare = signal.sqrt().max(1e-6 * centre.abs());
        let field = if high - low > 1e-9 * high.abs() {
            [low, high]
        } else {
            [low.min(centre) - spare, high.max(centre) + spare]
        };
        let reach = (field[1] - centre).max(centre - field[0]);
        let typical = (values.iter().map(|value| (value - centre).powi(2)).sum::<f64>() / values.len() as f64).sqrt();
        // The share of the prior variance that is left if the samples fall at random, each covering about ℓ².
        let remembered = scenario.kernel.time_scale.map_or(1.0, |steps| (0.3 * steps / scenario.steps as f64).min(1.0));
        let covered = remembered * scenario.sample_count(scenario.steps) as f64 * scenario.kernel.length_scale.powi(2);
        let left = 1.0 / (1.0 + covered / (scenario.domain.width() * scenario.domain.height()));
        // An online σ_f² is a mean of squared samples, which seldom passes the square of the field's reach.
        let variance = if scenario.tuning.online_signal_variance { signal.max(reach * reach) } else { signal };
        // A learned one leaves the given one behind, and a field spans about four of its deviations.
        let variance = if scenario.tuning.learn_kernel { ((field[1] - field[0]) / 4.0).powi(2) } else { variance };
        Self {
            field,
            variance,
            gain: largest_gain(context),
            error: if typical > 0.0 { reach.min(2.5 * typical) } else { reach },
            power: ((0.5f64.ln() / left.min(0.99).ln()).clamp(0.6, 1.5) * 10.0).round() / 10.0,
            decade: signal.log10().round(),
        }
    }

    /// During a drag a scale may grow but not shrink, so that the maps change under the hand and never clip.
    pub(super) fn follow(&mut self, context: &RunContext, dragging: bool) {
        let before = *self;
        let signal = context.scenario.kernel.signal_variance;
        *self = Self::of(context);
        if (signal.log10() - before.decade).abs() <= 2.001 {
            self.decade = before.decade;
        }
        if dragging {
            self.field = [self.field[0].min(before.field[0]), self.field[1].max(before.field[1])];
            self.error = self.error.max(before.error);
            self.variance = self.variance.max(before.variance);
            self.gain = self.gain.max(before.gain);
        }
    }

    pub fn field(&self) -> Scale {
        Scale::linear(Ramp::Landscape, self.field)
    }

    pub fn of_quantity(&self, quantity: Quantity) -> Scale {
        match quantity {
            Quantity::Learned | Quantity::Mean => self.field(),
            Quantity::Variance => Scale { ramp: Ramp::Variance, low: 0.0, high: self.variance, power: self.power },
            Quantity::Error => Scale { ramp: Ramp::Error, low: 0.0, high: self.error, power: self.power.min(1.0) },
        }
    }

    /// For what talking changes, which can go either way.
    pub fn of_change(&self, quantity: Quantity) -> Scale {
        let high =
            if quantity == Quantity::Variance { self.gain * self.gain * self.variance } else { self.gain * self.error };
        Scale::linear(Ramp::Improvement, [-high, high])
    }
}
