//! An agent's maps, which are worked out only when asked for, and the views into them.

use super::state::Agent;
use crate::{
    gp::Prediction,
    methods::{
        explain::{Explanation, Question, text},
        fuser::Learned,
    },
    words::grouped,
    world::truth::Truth,
};
use serde::Serialize;

/// An agent's two maps.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Beliefs<'a> {
    /// From its own samples alone.
    pub local: &'a Prediction,
    /// With what it has heard.
    pub fused: &'a Prediction,
}

impl Agent {
    /// Its maps, which are worked out only when asked for.
    pub fn predict(&mut self) -> Beliefs<'_> {
        if !std::mem::replace(&mut self.fused.fresh, true) {
            self.local.model.predict();
            self.fuser.predict(&mut self.local, &self.message, None, &mut self.fused.map);
        }
        Beliefs { local: self.local.model.prediction(), fused: &self.fused.map }
    }

    /// Its maps, which may be wrong except at `points`.
    pub(crate) fn predict_at(&mut self, points: &[usize]) -> Beliefs<'_> {
        if !self.fused.fresh {
            self.local.model.predict_where(Some(points));
            self.fuser.predict(&mut self.local, &self.message, Some(points), &mut self.fused.map);
        }
        Beliefs { local: self.local.model.prediction(), fused: &self.fused.map }
    }

    /// Does one short piece of the work for [`Self::predict`], if that would otherwise be long. Returns whether it did.
    pub(crate) fn work_ahead(&mut self) -> bool {
        self.local.model.work_ahead() || self.fuser.work_ahead()
    }

    pub(crate) fn local_map(&mut self) -> &Prediction {
        self.local.model.predict()
    }

    /// The sums of squared error and of variance over its local map. `truth` is static, and the same in every call.
    pub(crate) fn local_score(&mut self, truth: &Truth) -> [f64; 2] {
        self.local.score(truth)
    }

    /// The fused map, for a passing look. Agents whose maps nobody keeps take turns with `scratch`, which stays in the
    /// processor's cache.
    pub(crate) fn glance<'a>(&'a mut self, scratch: &'a mut Prediction) -> &'a Prediction {
        if !self.fused.map.mean.is_empty() {
            return self.predict().fused;
        }
        self.fuser.predict(&mut self.local, &self.message, None, scratch);
        scratch
    }

    /// The sums of squared error and of variance, alone and fused, if its method can give them without making a map.
    pub(crate) fn quick_score(&mut self, truth: &Truth) -> Option<[[f64; 2]; 2]> {
        self.fuser.score(&mut self.local, &self.message, truth)
    }

    /// For each shared point, whether fusion may use it. Empty unless its method tells them apart.
    #[doc(hidden)]
    pub fn usable(&mut self) -> &[bool] {
        self.predict();
        self.fuser.details(&self.local).usable
    }

    /// Other agents' samples that its method has brought it.
    #[doc(hidden)]
    pub fn learned(&self) -> &[Learned] {
        self.fuser.details(&self.local).learned
    }

    pub fn gain(&self) -> f64 {
        self.fuser.details(&self.local).gain.unwrap_or(1.0)
    }

    /// The states that it sent in the exchange before, if its method keeps them.
    pub(crate) fn sent_before(&self) -> &[f64] {
        self.fuser.sent_before()
    }

    /// The arithmetic behind one test point of the maps that it last predicted.
    pub(crate) fn explain(&self, question: &Question) -> Explanation {
        let local = &self.local;
        let mut explanation = Explanation::default();
        explanation.local(
            (&local.prior, local.config.local, local.step),
            question,
            local.model.evidence(question.point),
        );
        self.fuser.explain(local, &self.message, question, &mut explanation);
        let size = format!("It is sending {} numbers to each listener.", grouped(self.message.numbers() as u64));
        explanation.section("Its message", [text(size), text(self.method.about().message)]);
        explanation
    }

    /// Takes over another agent's room for a fused map, to save allocating it again.
    pub(crate) fn inherit_memory(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.fused, &mut other.fused);
        self.fused.fresh = false;
        other.fused.fresh = false;
    }
}
