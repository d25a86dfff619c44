//! Consensus on a reduced-rank model: the field is a weighted sum of fixed features φ, and agents learn the weights.
//!
//! Each agent tracks the team's average of G = Σ φφᵀ/σᵢ² and h = Σ φ (y − μ₀)/σᵢ² over its own samples. With P = I + nG,
//! mean = μ₀ + φᵀP⁻¹nh and variance = φᵀP⁻¹φ + max(σ_f² − φᵀφ, 0).

mod features;
mod posterior;

use super::{
    config::TeamConfig,
    explain::{Explanation, Question, formula, text},
    fuser::{Fuser, Heard},
    kind::{About, Cost, MessageSize, MethodKind, Sizes},
    local::LocalState,
    message::{Message, check_same_size},
    options::{OptionKind, OptionSpec, Options},
    tracker::{SETTLING, Tracker, is_absurd},
};
use crate::{
    error::Result,
    gp::{Prediction, Sample},
    numerics::linalg::{dot, row_start},
    world::Point,
};
use features::Features;
use posterior::Posterior;
use std::sync::Arc;

pub struct Kind;

static ABOUT: About = About {
    kind: "basis",
    name: "Basis",
    summary: "The field is written as a sum of fixed waves, and the team agrees on how much of each there is. With enough \
              waves it is all but exact, and its messages are then very large.",
    message: "Running averages of a matrix and a vector over the waves: s²(s² + 3)/2 numbers for s waves a side. It holds \
              no sample.",
    credit: "Solin and Särkkä's features, with consensus as by Pillonetto and by Jang.",
    options: &[OptionSpec {
        key: "side",
        label: "Waves a side",
        about: "More waves resolve finer detail, and a message grows with the fourth power of this number.",
        kind: OptionKind::Count([1, 48]),
        default: 10.0,
    }],
    discloses_samples: false,
    uses_weights: true,
    uses_team_size: true,
    uses_shared_points: false,
    handles_changing_fields: false,
    takes_new_kernels: false,
    takes_back_samples: true,
    never_raises_variance: false,
    remedy_for_wild_means: "The waves cannot follow samples that are this sure: raise the noise variance, or use more waves a side.",
};

fn numbers(side: usize) -> usize {
    row_start(side * side) + side * side
}

impl MethodKind for Kind {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn message_size(&self, options: &Options, _: &Sizes) -> MessageSize {
        MessageSize::Exactly(numbers(options.whole(0)))
    }

    fn cost(&self, options: &Options, sizes: &Sizes) -> Cost {
        let numbers = numbers(options.whole(0)) as f64;
        let features = options.0[0] * options.0[0];
        let solving = 0.4 * features * (features * (features + 2.0 * sizes.points.sqrt()) + sizes.points);
        let nanoseconds = sizes.exchanges * numbers * (2.0 + sizes.links()) + sizes.predictions * solving;
        // The features' tables and the room for one solution are needed once, and not for each agent.
        let once =
            24.0 * numbers + 8.0 * sizes.points + features * (4.0 * sizes.points.min(512.0) + 64.0 * options.0[0]);
        Cost { bytes: 16.0 * numbers + once / sizes.agents, nanoseconds, ..Cost::default() }
    }

    fn start(&self, options: &Options, config: &TeamConfig) -> Box<dyn Fuser> {
        let features = Arc::new(Features::new(options.whole(0), &config.prior.kernel, &config.grid));
        let zeros = vec![0.0; numbers(features.side)];
        let own = config.reviews.screen_faults.then(|| zeros.clone());
        Box::new(Basis { tracker: Tracker::new(zeros), features, samples: Vec::new(), own, takes_back: false })
    }
}

#[derive(Clone, Debug)]
struct Basis {
    /// For the configured σ_f². If that is tuned, they are rescaled when a map is made.
    features: Arc<Features>,
    /// Its states are the lower triangle of G by rows, and then h.
    tracker: Tracker,
    /// The samples of this step, until they have been added.
    samples: Vec<Sample>,
    /// All that it has added to the states, if it may have to take that back, and whether it is about to.
    own: Option<Vec<f64>>,
    takes_back: bool,
}

/// σ_f² as tuned, over σ_f² as configured. φφᵀ grows in this ratio.
fn tuning_ratio(local: &LocalState) -> f64 {
    local.prior.kernel.signal_variance / local.config.prior.kernel.signal_variance
}

/// The estimate at a place, from the features' part of it and φᵀφ there.
#[inline]
fn with_prior(local: &LocalState, (mean, variance): (f64, f64), covered: f64) -> (f64, f64) {
    let prior = &local.prior;
    let ratio = tuning_ratio(local);
    let total = ratio * variance + (prior.kernel.signal_variance - ratio * covered).max(0.0);
    // Weights that sum to more than 1 make the states overflow in the end, and then they say nothing.
    if mean.abs() + total.abs() < 1e200 {
        (prior.mean + mean, total.max(prior.least_variance()))
    } else {
        (prior.mean, prior.kernel.signal_variance)
    }
}

/// Adds a sample's terms to G and h. `phi` has the features where it was taken.
fn add_sample(local: &LocalState, sample: &Sample, phi: &[f64], states: &mut [f64]) {
    let precision = 1.0 / local.prior.floored(sample.noise);
    // h is laid out as one more row of G would be.
    let factors = phi.iter().copied().chain([sample.value - local.prior.mean]);
    for (row, factor) in factors.map(|factor| factor * precision).enumerate() {
        let states = states[row_start(row)..].iter_mut().take(row + 1);
        states.zip(phi).for_each(|(state, feature)| *state += factor * feature);
    }
}

impl Basis {
    /// That of its own samples alone, if samples have been taken back and the team's is of no use for now.
    fn stand_in(&self, local: &LocalState, team: &Posterior) -> Option<Posterior> {
        let own = Posterior::new(self.own.as_ref()?, self.features.len(), tuning_ratio(local));
        let means = |posterior: &Posterior| posterior.means_on_grid(&self.features);
        let mut pairs = means(team).into_iter().zip(means(&own));
        (team.is_impossible || pairs.any(|(team, own)| is_absurd(&local.prior, team, own))).then_some(own)
    }

    /// The posterior that its maps show, and whether that is the stand-in.
    fn posterior(&self, local: &LocalState, sent: &Message) -> (Posterior, bool) {
        let scale = local.config.team_size as f64 * tuning_ratio(local);
        let team = Posterior::new(&sent.states, self.features.len(), scale);
        self.stand_in(local, &team).map_or((team, false), |own| (own, true))
    }
}

impl Fuser for Basis {
    fn first_message(&mut self, _: &mut LocalState, message: &mut Message) {
        message.states = self.tracker.previous().to_vec();
    }

    fn observe(&mut self, _: &LocalState, sample: Sample) {
        self.samples.push(sample);
    }

    fn refit(&mut self, _: &LocalState) {
        self.samples.clear();
        self.takes_back = true;
    }

    fn check(&self, _: &TeamConfig, own: &Message, message: &Message) -> Result<()> {
        check_same_size(own, message)
    }

    fn receive(&mut self, _: &LocalState, heard: Heard) {
        self.tracker.receive(heard);
    }

    fn send(&mut self, local: &mut LocalState, message: &mut Message) {
        self.tracker.mix(&mut message.states);
        if std::mem::take(&mut self.takes_back) {
            let own = self.own.iter_mut().flatten();
            message.states.iter_mut().zip(own).for_each(|(state, own)| *state -= std::mem::take(own));
        }
        for sample in self.samples.drain(..) {
            let phi = self.features.at(sample.at);
            add_sample(local, &sample, &phi, &mut message.states);
            self.own.iter_mut().for_each(|own| add_sample(local, &sample, &phi, own));
        }
    }

    fn predict(&mut self, local: &mut LocalState, sent: &Message, _: Option<&[usize]>, fused: &mut Prediction) {
        fused.resize(self.features.covered.len());
        let (posterior, _) = self.posterior(local, sent);
        posterior.on_grid(&self.features, &mut fused.mean, &mut fused.variance);
        for ((mean, variance), &covered) in fused.mean.iter_mut().zip(&mut fused.variance).zip(&self.features.covered) {
            (*mean, *variance) = with_prior(local, (*mean, *variance), covered);
        }
    }

    fn estimates_at(&mut self, local: &LocalState, sent: &Message, at: &[Point], _: &Prediction) -> Option<Prediction> {
        let (posterior, _) = self.posterior(local, sent);
        let estimate = |phi: Vec<f64>| with_prior(local, posterior.at(&phi), dot(&phi, &phi));
        Some(Prediction::collect(at.iter().map(|&at| estimate(self.features.at(at)))))
    }

    fn sent_before(&self) -> &[f64] {
        self.tracker.previous()
    }

    fn explain(&self, local: &LocalState, sent: &Message, question: &Question, explanation: &mut Explanation) {
        let features = &self.features;
        let signal_variance = local.prior.kernel.signal_variance;
        let covered = tuning_ratio(local) * features.covered[question.point];
        let lead = format!(
            "The local estimate is not used. {} waves stand for the field, and cover this much of σ_f² here.",
            features.len()
        );
        explanation.section("Features", [text(lead), formula("φ · φ = ! , σ_f² = !", &[covered, signal_variance])]);
        let phi = features.at(question.at);
        let (posterior, is_stand_in) = self.posterior(local, sent);
        if is_stand_in {
            return explanation.section("Fused estimate", [text(SETTLING)]);
        }
        let share = |k: usize| phi[k] * posterior.coefficients[k];
        let k = (0..phi.len()).max_by(|&a, &b| share(a).abs().total_cmp(&share(b).abs())).unwrap_or(0);
        let lead = format!(
            "G and h track the team's average of Σ φφᵀ/σᵢ² and Σ φ (y − μ₀)/σᵢ². These are their entries for wave ({}, {}), which adds most here.",
            k / features.side + 1,
            k % features.side + 1
        );
        let entries = [("G", row_start(k) + k), ("h", row_start(phi.len()) + k)];
        explanation.section("Consensus", [text(lead)].into_iter().chain(question.consensus(&sent.states, &entries)));
        let (mean, variance) = question.fused;
        let uncovered = (signal_variance - covered).max(0.0);
        let fused = [
            formula("P = I + n G , n = !", &[local.config.team_size as f64]),
            formula("mean = μ_0 + φ · P⁻¹ n h = ! + # = !", &[local.prior.mean, mean - local.prior.mean, mean]),
            formula(
                "var = φ · P⁻¹ φ + max ( σ_f² − φ · φ , 0 ) = ! + # = !",
                &[variance - uncovered, uncovered, variance],
            ),
        ];
        explanation.section("Fused estimate", fused);
    }
}
