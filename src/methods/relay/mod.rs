//! Relay: for each shared point, hold and pass on the one known sample that says most about it.
//!
//! An agent learns its own samples, and every sample that it holds at the end of an exchange, into a second copy of its
//! local model. That model is the fused map, except where the local one is surer.

mod holds;

use super::{
    config::TeamConfig,
    explain::{Explanation, Question, estimate, text},
    fuser::{Details, Fuser, Heard, Learned},
    kind::{About, Cost, MessageSize, MethodKind, Sizes, TOO_LITTLE_NOISE},
    local::{LocalState, keep_surer, surer_of},
    message::{Message, check_sample, foreign},
    method::Method,
    observation::{Observation, TeamModel},
    options::{MOST_OPTIONS, Options},
};
use crate::{
    error::{Result, count_within, within},
    gp::{Model, Prediction, Sample},
    world::{Point, VARIANCES},
};
use holds::{Holds, SampleSet};

/// In a changing field samples keep coming, so the list that the page draws keeps only the latest few hundred.
const SHOWN_SAMPLES: usize = 256;

pub const fn relay() -> Method {
    Method::new(&Kind, Options([0.0; MOST_OPTIONS]))
}

pub struct Kind;

static ABOUT: About = About {
    kind: "relay",
    name: "Relay",
    summary: "For each shared point, an agent holds and passes on the one sample that says most about it. Lost messages \
              and one-way links only delay it.",
    message: "The distinct samples that it holds, four numbers each. They leave the agent just as they were taken.",
    credit: "This project's own method.",
    options: &[],
    discloses_samples: true,
    uses_weights: false,
    uses_team_size: false,
    uses_shared_points: true,
    handles_changing_fields: true,
    takes_new_kernels: true,
    takes_back_samples: true,
    never_raises_variance: true,
    remedy_for_wild_means: TOO_LITTLE_NOISE,
};

impl MethodKind for Kind {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn message_size(&self, _: &Options, sizes: &Sizes) -> MessageSize {
        MessageSize::AtMost(4 * sizes.shared as usize)
    }

    fn cost(&self, _: &Options, sizes: &Sizes) -> Cost {
        let &Sizes { shared, own_samples: own, all_samples: all, .. } = sizes;
        // An agent learns only what it comes to hold. In a static field that happens ever more rarely.
        let relayed = if sizes.field_changes { all - own } else { (all - own).min(16.0 * shared) };
        let listed = if sizes.field_changes { relayed.min(2.0 * SHOWN_SAMPLES as f64) } else { relayed };
        let offers = sizes.exchanges * sizes.links() * 10.0 * shared.min(all / 2.0);
        Cost {
            bytes: 180.0 * shared + 96.0 * listed + (all / 2.0 + 3e3 * sizes.agents),
            nanoseconds: offers + 3.0 * all * shared,
            second_model: Some(own + relayed),
            learns_only_nearest: !sizes.field_changes,
        }
    }

    fn start(&self, _: &Options, config: &TeamConfig) -> Box<dyn Fuser> {
        let holds = Holds::new(config.shared_positions());
        let model = Model::new(config.local, &config.grid, config.prior);
        Box::new(Relay { holds, known: SampleSet::default(), learned: Vec::new(), news: Vec::new(), model })
    }
}

#[derive(Clone, Debug)]
struct Relay {
    holds: Holds,
    known: SampleSet,
    learned: Vec<Learned>,
    news: Vec<Observation>,
    /// The second copy of the local model.
    model: Model,
}

impl TeamModel for Relay {
    fn take_news(&mut self) -> Vec<Observation> {
        std::mem::take(&mut self.news)
    }

    fn teach(&mut self, local: &LocalState, observation: &Observation) {
        self.model.learn(observation.as_sample(&local.prior));
    }

    /// Sound samples win back the shared points that they had lost, and so are passed on.
    fn discredit(&mut self, local: &LocalState, authors: &[(u32, u32)], recent: &[Sample]) {
        self.holds.discredited = authors.into();
        self.holds.retune(&local.prior);
        recent.iter().for_each(|&sample| self.holds.offer(&local.prior, sample, sample.agent));
    }
}

impl Fuser for Relay {
    fn observe(&mut self, local: &LocalState, sample: Sample) {
        self.known.insert(&sample);
        if !local.config.reviews.any() {
            self.model.learn(sample);
        }
        self.holds.offer(&local.prior, sample, sample.agent);
    }

    fn check(&self, config: &TeamConfig, _: &Message, message: &Message) -> Result<()> {
        if !message.states.is_empty() || message.samples.len() > config.shared.len() {
            return Err(foreign());
        }
        message.samples.iter().try_for_each(|sample| {
            count_within("agent", sample.agent as usize, [0, config.noises.len() - 1])?;
            count_within("step", sample.step as usize, [0, message.step().unwrap_or(u32::MAX as usize)])?;
            check_sample(sample.at, sample.value).and(within("noise", sample.noise, VARIANCES))
        })
    }

    fn receive(&mut self, local: &LocalState, heard: Heard) {
        for (message, _) in heard {
            message.samples.iter().for_each(|&sample| self.holds.offer(&local.prior, sample, message.from));
        }
    }

    fn send(&mut self, local: &mut LocalState, message: &mut Message) {
        self.holds.settle(&mut message.samples, |held| {
            if self.known.insert(&held.sample) {
                if local.config.reviews.any() {
                    self.news.push(Observation::of(held.sample));
                } else {
                    self.model.learn(held.sample);
                }
                self.learned.push(held);
            }
        });
        if local.prior.kernel.time_scale.is_some() && self.learned.len() > 2 * SHOWN_SAMPLES {
            self.learned.drain(..self.learned.len() - SHOWN_SAMPLES);
        }
    }

    fn predict(&mut self, local: &mut LocalState, _: &Message, points: Option<&[usize]>, fused: &mut Prediction) {
        self.model.set_step(local.step);
        keep_surer(local.model.predict_where(points), self.model.predict_where(points), points, fused);
    }

    fn estimates_at(&mut self, _: &LocalState, _: &Message, at: &[Point], alone: &Prediction) -> Option<Prediction> {
        Some(surer_of(alone, at.iter().map(|&at| self.model.estimate_at(at))))
    }

    fn retune(&mut self, local: &LocalState) {
        self.model.retune(local.prior.kernel.signal_variance);
        self.holds.retune(&local.prior);
    }

    fn refit(&mut self, local: &LocalState) {
        self.model = Model::new(local.config.local, &local.config.grid, local.prior);
        if local.config.reviews.learn_kernel {
            self.holds.retune(&local.prior);
        }
    }

    fn team_model(&mut self) -> Option<&mut dyn TeamModel> {
        Some(self)
    }

    fn explain(&self, local: &LocalState, _: &Message, question: &Question, explanation: &mut Explanation) {
        let own = local.model.evidence(question.point);
        let relayed = self.model.prediction().get(question.point);
        let used = explanation.mark(&local.prior, question, self.model.evidence(question.point));
        let new = used.iter().filter(|used| !own.iter().any(|own| own.rank() == used.rank())).count();
        let lead =
            text(format!("The same model on all it has learned uses {} here, {new} of them new to it.", used.len()));
        let nearest = used.first().map(|first| question.origin(first));
        explanation.section("With relayed samples", [lead].into_iter().chain(nearest).chain([estimate(relayed)]));
        explanation.surer(question, "relayed", relayed);
    }

    fn details(&self, _: &LocalState) -> Details<'_> {
        Details { learned: &self.learned, ..Details::default() }
    }

    fn packed(&self) -> Box<dyn Fuser> {
        let holds = self.holds.clone();
        let known = self.known.clone();
        let learned = self.learned.clone();
        Box::new(Self { holds, known, learned, news: self.news.clone(), model: self.model.packed() })
    }

    fn unpack(&mut self) {
        self.model.unpack();
    }

    fn work_ahead(&mut self) -> bool {
        self.model.work_ahead()
    }
}
