//! Committees of experts: the products of experts and the Bayesian committee machines, run by consensus.
//!
//! With local mean m and variance v, each agent tracks the team's average of a = β (m − μ₀)/v and b = β (1/v − 1/σ_f²) at
//! every test point. Then precision = (n for PoE, else 1)/σ_f² + max(n·b, 0), and mean = μ₀ + n·a/precision.

use super::{
    config::TeamConfig,
    explain::{Explanation, Question, formula, text},
    fuser::{Fuser, Heard},
    kind::{About, Cost, MessageSize, MethodKind, Sizes},
    local::LocalState,
    message::{Message, check_same_size},
    options::{Choice, OptionKind, OptionSpec, Options},
    tracker::{SETTLING, Tracker, forget_early_kernels, is_absurd, renew},
};
use crate::{
    error::Result,
    gp::{Prediction, Prior, changes::Moment},
    numerics::logarithm::ln,
};
use multiversion::multiversion;

pub struct Kind;

static ABOUT: About = About {
    kind: "committee",
    name: "Committee",
    summary: "Each agent is an expert, and the team multiplies the experts' predictions as if they were independent. They \
              are not, so the result can be too sure, or less sure than one agent alone.",
    message: "Two running averages for every test point. It holds no sample.",
    credit: "Tresp (2000) and Deisenroth and Ng (2015), decentralised as by Kontoudis and Stilwell.",
    options: &[OptionSpec {
        key: "rule",
        label: "Rule",
        about: "How much each expert counts, and how often the prior does.",
        kind: OptionKind::Choice(&[
            Choice {
                key: "poe",
                label: "PoE",
                suffix: " (PoE)",
                about: "A product of experts. It counts the prior once for each agent, so it is sure even where nobody has been.",
            },
            Choice {
                key: "gpoe",
                label: "gPoE",
                suffix: " (gPoE)",
                about: "A generalised product of experts. Each counts for 1/n, so one agent's knowledge is diluted.",
            },
            Choice {
                key: "bcm",
                label: "BCM",
                suffix: " (BCM)",
                about: "A Bayesian committee machine. It counts the prior once, and every expert in full.",
            },
            Choice {
                key: "rbcm",
                label: "rBCM",
                suffix: " (rBCM)",
                about: "A robust committee machine. An expert counts by how much it has learned at that point.",
            },
        ]),
        default: 3.0,
    }],
    discloses_samples: false,
    uses_weights: true,
    uses_team_size: true,
    uses_shared_points: false,
    handles_changing_fields: true,
    takes_new_kernels: true,
    takes_back_samples: true,
    never_raises_variance: false,
    remedy_for_wild_means: "The votes change faster than consensus can follow, so the team's precision falls short of its weighted mean: use more exchanges a step (network.rounds), or LiDGPR or pool.",
};

impl MethodKind for Kind {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn message_size(&self, _: &Options, sizes: &Sizes) -> MessageSize {
        MessageSize::Exactly(2 * sizes.points as usize)
    }

    fn cost(&self, _: &Options, sizes: &Sizes) -> Cost {
        let nanoseconds = sizes.exchanges * sizes.points * (6.0 + sizes.links());
        Cost { bytes: 48.0 * sizes.points, nanoseconds, ..Cost::default() }
    }

    fn start(&self, options: &Options, config: &TeamConfig) -> Box<dyn Fuser> {
        let rule = [Rule::Poe, Rule::Gpoe, Rule::Bcm, Rule::Rbcm][options.whole(0)];
        let signals = vec![0.0; 2 * config.grid.len()];
        Box::new(Committee { rule, tracker: Tracker::new(signals.clone()), signals, taken: Moment::default() })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Poe,
    Gpoe,
    Bcm,
    Rbcm,
}

impl Rule {
    /// β
    #[inline(always)]
    fn weight(self, team_size: f64, signal_variance: f64, precision: f64) -> f64 {
        match self {
            Self::Poe | Self::Bcm => 1.0,
            Self::Gpoe => 1.0 / team_size,
            Self::Rbcm => 0.5 * ln(signal_variance * precision),
        }
    }

    /// How many times the prior counts.
    fn priors(self, team_size: f64) -> f64 {
        if self == Self::Poe { team_size } else { 1.0 }
    }
}

/// Renews an agent's own a and b from its local map, and adds the changes to the states that track the team's.
#[multiversion(targets("x86_64+avx2"))]
#[allow(clippy::too_many_arguments, reason = "only separate arguments are known not to overlap")]
fn vote(
    rule: Rule,
    n: f64,
    prior: &Prior,
    map: [&[f64]; 2],
    a: &mut [f64],
    b: &mut [f64],
    own_a: &mut [f64],
    own_b: &mut [f64],
) {
    let Prior { mean: prior_mean, kernel } = *prior;
    let count = a.len();
    let signal_variance = kernel.signal_variance;
    let means = &map[0][..count];
    let variances = &map[1][..count];
    let b = &mut b[..count];
    let own_a = &mut own_a[..count];
    let own_b = &mut own_b[..count];
    // Only one rule's β varies, and with two cases the loop can become vector instructions.
    let is_robust = rule == Rule::Rbcm;
    let fixed = rule.weight(n, 1.0, 1.0);
    for k in 0..count {
        let precision = 1.0 / variances[k];
        let beta = if is_robust { Rule::Rbcm.weight(n, signal_variance, precision) } else { fixed };
        renew(&mut a[k], &mut own_a[k], beta * (means[k] - prior_mean) * precision);
        renew(&mut b[k], &mut own_b[k], beta * (precision - 1.0 / signal_variance));
    }
}

/// Turns the team's average a and b into a mean and a variance.
#[derive(Clone, Copy)]
struct Combination {
    prior_mean: f64,
    /// That of the prior, as often as the rule counts it.
    prior_precision: f64,
    n: f64,
}

impl Combination {
    #[inline(always)]
    fn estimate(self, a: f64, b: f64) -> (f64, f64) {
        // Weights that sum to more than 1 make the states overflow in the end, and then they say nothing.
        let (a, b) = if a.abs() + b.abs() < 1e200 { (a, b) } else { (0.0, 0.0) };
        let variance = 1.0 / (self.prior_precision + if b > 0.0 { self.n * b } else { 0.0 });
        (self.prior_mean + self.n * a * variance, variance)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn draw(combination: Combination, states: &[f64], means: &mut [f64], variances: &mut [f64]) {
    let (a, b) = states.split_at(means.len());
    for ((mean, variance), (&a, &b)) in means.iter_mut().zip(variances).zip(a.iter().zip(b)) {
        (*mean, *variance) = combination.estimate(a, b);
    }
}

/// Whether the states at a point are of no use for now, as signals have been taken back.
fn is_settling(prior: &Prior, b: f64, team_mean: f64, own_mean: f64) -> bool {
    b < 0.0 || is_absurd(prior, team_mean, own_mean)
}

#[derive(Clone, Debug)]
struct Committee {
    rule: Rule,
    tracker: Tracker,
    /// Its own a at every test point, and then its own b. A message has the same layout.
    signals: Vec<f64>,
    /// When they were taken from the local model.
    taken: Moment,
}

impl Committee {
    fn combination(&self, local: &LocalState) -> Combination {
        let prior = local.prior;
        let n = local.config.team_size as f64;
        Combination { prior_mean: prior.mean, prior_precision: self.rule.priors(n) / prior.kernel.signal_variance, n }
    }
}

impl Fuser for Committee {
    fn first_message(&mut self, _: &mut LocalState, message: &mut Message) {
        message.states.clone_from(&self.signals);
    }

    fn check(&self, _: &TeamConfig, own: &Message, message: &Message) -> Result<()> {
        check_same_size(own, message)
    }

    fn receive(&mut self, _: &LocalState, heard: Heard) {
        self.tracker.receive(heard);
    }

    fn send(&mut self, local: &mut LocalState, message: &mut Message) {
        self.tracker.mix(&mut message.states);
        forget_early_kernels(local, message, &self.signals);
        let grid = &local.config.grid;
        let prior = local.prior;
        let n = local.config.team_size as f64;
        let map = local.model.predict();
        let (a, b) = message.states.split_at_mut(grid.len());
        let (own_a, own_b) = self.signals.split_at_mut(grid.len());
        let since = std::mem::replace(&mut self.taken, local.changes.now());
        for points in local.changes.since(grid, since).iter().map(|span| span.points(grid)) {
            let mean = &map.mean[points.clone()];
            let variance = &map.variance[points.clone()];
            let [a, b, own_a, own_b] = [&mut *a, b, own_a, own_b].map(|numbers| &mut numbers[points.clone()]);
            vote(self.rule, n, &prior, [mean, variance], a, b, own_a, own_b);
        }
    }

    fn predict(&mut self, local: &mut LocalState, sent: &Message, _: Option<&[usize]>, fused: &mut Prediction) {
        fused.resize(local.config.grid.len());
        draw(self.combination(local), &sent.states, &mut fused.mean, &mut fused.variance);
        if local.config.reviews.any() {
            let prior = local.prior;
            let own = local.model.predict();
            for (point, &b) in sent.states[own.mean.len()..].iter().enumerate() {
                if is_settling(&prior, b, fused.mean[point], own.mean[point]) {
                    fused.mean[point] = own.mean[point];
                    fused.variance[point] = own.variance[point];
                }
            }
        }
    }

    fn sent_before(&self) -> &[f64] {
        self.tracker.previous()
    }

    fn explain(&self, local: &LocalState, sent: &Message, question: &Question, explanation: &mut Explanation) {
        let n = local.config.team_size as f64;
        let signal_variance = local.prior.kernel.signal_variance;
        let [a, b] = [question.point, question.point + local.config.grid.len()];
        let priors = self.rule.priors(n);
        let beta = match self.rule {
            Rule::Poe | Rule::Bcm => "β = !",
            Rule::Gpoe => "β = [ 1 / n ] = !",
            Rule::Rbcm => "β = [ 1 / 2 ] ln [ σ_f² / var ] = !",
        };
        let vote = [
            formula(beta, &[self.rule.weight(n, signal_variance, 1.0 / question.local.1)]),
            formula("a = β [ mean − μ_0 / var ] = !", &[self.signals[a]]),
            formula("b = β ( [ 1 / var ] − [ 1 / σ_f² ] ) = !", &[self.signals[b]]),
        ];
        explanation.section("Its own vote", vote);
        let lead = text("From what was sent an exchange ago. These track the team's average a and b at this point.");
        explanation
            .section("Consensus", [lead].into_iter().chain(question.consensus(&sent.states, &[("a", a), ("b", b)])));
        let (team_mean, _) = self.combination(local).estimate(sent.states[a], sent.states[b]);
        if local.config.reviews.any() && is_settling(&local.prior, sent.states[b], team_mean, question.local.0) {
            return explanation.section("Fused estimate", [text(SETTLING)]);
        }
        let (mean, variance) = question.fused;
        let fused = [
            text(format!(
                "n = {n} times the average is the team's sum. This rule counts the prior {}.",
                if priors > 1.0 { "n times" } else { "once" }
            )),
            formula(
                "[ 1 / var ] = [ # / # ] + max ( # · # , 0 ) = !",
                &[priors, signal_variance, n, sent.states[b], 1.0 / variance],
            ),
            formula("mean = μ_0 + n · a · var = ! , var = !", &[mean, variance]),
        ];
        explanation.section("Fused estimate", fused);
    }
}
