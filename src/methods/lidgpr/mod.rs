//! LiDGPR (Yuan and Zhu): consensus on three numbers at each shared point (Algorithm 3), then fusion (Algorithm 4).
//!
//! Start with [`algorithms`], which has the paper's formulas. This file runs them over whole maps.

pub mod algorithms;
pub mod anchors;
pub mod constants;
mod explain;
pub mod fusion;
pub mod tables;

use super::{
    config::TeamConfig,
    explain::{Explanation, Question},
    fuser::{Details, Distributed, Fuser, Heard},
    kind::{About, Cost, MessageSize, MethodKind, Sizes},
    local::LocalState,
    message::{Message, check_same_size},
    method::Method,
    options::{Choice, MOST_OPTIONS, OptionKind, OptionSpec, Options},
    tracker::{Tracker, forget_early_kernels, renew},
};
use crate::{
    error::Result,
    gp::{
        Prediction, Sample,
        changes::{Changes, Moment},
    },
    world::Point,
};
use algorithms::SharedPoint;
use fusion::{Fusion, thirds, thirds_mut};
use std::sync::Arc;
use tables::Tables;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gain {
    /// 1
    Full,
    /// max(0, c − ψᵢ)
    Paper,
}

pub const fn lidgpr(gain: Gain) -> Method {
    let mut values = [0.0; MOST_OPTIONS];
    values[0] = gain as u8 as f64;
    Method::new(&Kind, Options(values))
}

pub struct Kind;

static ABOUT: About = About {
    kind: "lidgpr",
    name: "LiDGPR",
    summary: "The paper's method. Agents average what they believe at the shared points, and each corrects its own map \
              near those where the team is surer.",
    message: "Three running averages for each shared point. It holds no sample.",
    credit: "Yuan and Zhu, “Lightweight Distributed Gaussian Process Regression for Online Machine Learning”.",
    options: &[OptionSpec {
        key: "gain",
        label: "Gain",
        about: "How much of the team's correction an agent applies.",
        kind: OptionKind::Choice(&[
            Choice {
                key: "full",
                label: "Full (1)",
                suffix: "",
                about: "The whole correction is applied. The printed gain is zero in the paper's own experiment.",
            },
            Choice {
                key: "paper",
                label: "As printed",
                suffix: " as printed",
                about: "The paper's c − ψ. Only noisier agents gain, and little.",
            },
        ]),
        default: 0.0,
    }],
    discloses_samples: false,
    uses_weights: true,
    uses_team_size: false,
    uses_shared_points: true,
    handles_changing_fields: true,
    takes_new_kernels: true,
    takes_back_samples: true,
    never_raises_variance: true,
    remedy_for_wild_means: "Consensus has not settled, or the model trusts its samples too much: use more exchanges a step (network.rounds), or raise the noise variance.",
};

impl MethodKind for Kind {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn message_size(&self, _: &Options, sizes: &Sizes) -> MessageSize {
        MessageSize::Exactly(3 * sizes.shared as usize)
    }

    fn cost(&self, _: &Options, sizes: &Sizes) -> Cost {
        let nanoseconds = sizes.exchanges * sizes.shared * (6.0 + sizes.links());
        Cost { bytes: 72.0 * sizes.shared, nanoseconds, ..Cost::default() }
    }

    fn start(&self, options: &Options, config: &TeamConfig) -> Box<dyn Fuser> {
        let prior = algorithms::signals((config.prior.mean, config.prior.kernel.signal_variance));
        let signals: Vec<f64> = prior.iter().flat_map(|&r| std::iter::repeat_n(r, config.shared.len())).collect();
        Box::new(Lidgpr {
            gain: [Gain::Full, Gain::Paper][options.whole(0)],
            tables: Arc::new(Tables::new(config)),
            tracker: Tracker::new(signals.clone()),
            signals,
            taken: Moment::START,
            cache: Cache::default(),
        })
    }
}

#[derive(Clone, Debug)]
pub struct Lidgpr {
    gain: Gain,
    tables: Arc<Tables>,
    tracker: Tracker,
    /// r(t): its first part at every shared point, then its second, then its third. A message has the same layout.
    signals: Vec<f64>,
    /// When they were taken from the local model.
    taken: Moment,
    cache: Cache,
}

/// What follows from the agent's state. A copy starts empty, which keeps checkpoints small.
#[derive(Debug, Default)]
struct Cache {
    fusion: Fusion,
    /// Whether `fusion` is up to date, and when it last saw the local model.
    prepared: bool,
    seen: Moment,
}

impl Clone for Cache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// What a fused map is made from.
pub struct Parts<'a> {
    pub tables: &'a Tables,
    pub local: &'a Prediction,
    pub changes: &'a Changes,
    pub fusion: &'a mut Fusion,
    pub states: &'a [f64],
    pub gain: f64,
}

impl Lidgpr {
    /// `None` if no shared point is usable, so that the fused map is the local one.
    pub fn parts<'a>(&'a mut self, local: &'a mut LocalState, sent: &'a Message) -> Option<Parts<'a>> {
        self.prepare(local, sent);
        self.cache.fusion.any_usable.then_some(Parts {
            gain: self.gain(local),
            tables: &self.tables,
            local: local.model.prediction(),
            changes: &local.changes,
            fusion: &mut self.cache.fusion,
            states: &sent.states,
        })
    }

    fn gain(&self, local: &LocalState) -> f64 {
        match self.gain {
            Gain::Full => 1.0,
            Gain::Paper => constants::printed_gain(&local.prior, &local.config.noises, local.index),
        }
    }

    /// Finds the usable shared points, and the test points that each serves.
    fn prepare(&mut self, local: &mut LocalState, sent: &Message) {
        let map = local.model.predict();
        if !std::mem::replace(&mut self.cache.prepared, true) {
            let seen = std::mem::replace(&mut self.cache.seen, local.changes.now());
            let spans = local.changes.since(&self.tables.grid, seen);
            let changed = spans.iter().map(|span| self.tables.shared_in(span));
            self.cache.fusion.prepare(&self.tables, map, &sent.states, changed);
        }
    }
}

impl Fuser for Lidgpr {
    fn first_message(&mut self, _: &mut LocalState, message: &mut Message) {
        message.states.clone_from(&self.signals);
    }

    fn observe(&mut self, _: &LocalState, _: Sample) {
        self.cache.prepared = false;
    }

    fn retune(&mut self, _: &LocalState) {
        self.cache.prepared = false;
    }

    fn refit(&mut self, local: &LocalState) {
        if local.config.reviews.learn_kernel {
            self.tables = Arc::new(Tables::new(&local.config_in_use()));
        }
        self.cache = Cache::default();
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
        self.cache.prepared = false;
        let tables = &*self.tables;
        let spans = local.changes.since(&tables.grid, std::mem::replace(&mut self.taken, local.changes.now()));
        let changed = spans.iter().map(|span| tables.shared_in(span));
        let map = local.model.predict_at(changed.clone().flat_map(|places| &tables.shared[places]).copied());
        let states = thirds_mut(&mut message.states);
        let signals = thirds_mut(&mut self.signals);
        let [theta, xi, lambda] = states;
        let [weighted_means, precisions, variances] = signals;
        for places in changed {
            for k in places {
                let [weighted_mean, precision, variance] = algorithms::signals(map.get(tables.shared[k]));
                renew(&mut theta[k], &mut weighted_means[k], weighted_mean);
                renew(&mut xi[k], &mut precisions[k], precision);
                renew(&mut lambda[k], &mut variances[k], variance);
            }
        }
    }

    fn predict(&mut self, local: &mut LocalState, sent: &Message, _: Option<&[usize]>, fused: &mut Prediction) {
        self.prepare(local, sent);
        let gain = self.gain(local);
        self.cache.fusion.draw(&self.tables, gain, local.model.prediction(), &sent.states, fused);
    }

    fn estimates_at(
        &mut self,
        local: &LocalState,
        sent: &Message,
        at: &[Point],
        alone: &Prediction,
    ) -> Option<Prediction> {
        let gain = self.gain(local);
        let shared_point = |(k, &point): (usize, &usize)| SharedPoint {
            at: self.tables.grid.point(point),
            local: local.model.prediction().get(point),
            states: thirds(&sent.states).map(|part| part[k]),
        };
        let shared: Vec<SharedPoint> = self.tables.shared.iter().enumerate().map(shared_point).collect();
        let fuse = |(place, &at)| algorithms::fused_estimate(&local.prior.kernel, gain, at, alone.get(place), &shared);
        Some(Prediction::collect(at.iter().enumerate().map(fuse)))
    }

    fn explain(&self, local: &LocalState, sent: &Message, question: &Question, explanation: &mut Explanation) {
        let tables = &*self.tables;
        let fusion = &self.cache.fusion;
        explain::Explainer { tables, fusion, states: &sent.states, gain: self.gain(local), question }
            .add_to(explanation);
    }

    fn sent_before(&self) -> &[f64] {
        self.tracker.previous()
    }

    fn details(&self, local: &LocalState) -> Details<'_> {
        Details { usable: &self.cache.fusion.usable, gain: Some(self.gain(local)), ..Details::default() }
    }

    fn distributed(&self, sent: &Message) -> Option<Distributed> {
        let [theta, xi, lambda] = thirds(&sent.states);
        Some(Distributed {
            mean: theta.iter().zip(xi).map(|(theta, xi)| theta / xi).collect(),
            variance: xi.iter().map(|xi| 1.0 / xi).collect(),
            average_variance: lambda.to_vec(),
        })
    }
}
