//! An agent's maps, which are worked out only when asked for.

use super::{Agent, Talk, fusion::Fusion};
use crate::{
    gp::Prediction,
    world::tiles::{Changes, Moment},
};
use serde::Serialize;

/// What follows from an agent's state. A copy starts empty, which keeps checkpoints small.
#[derive(Debug, Default)]
pub struct Derived {
    /// Whether `fusion` and `fused` are up to date.
    prepared: bool,
    fresh: bool,
    fused: Prediction,
    pub fusion: Fusion,
    /// When `fusion` last saw the local model.
    seen: Moment,
}

impl Derived {
    /// The agent's state has changed.
    pub fn expire(&mut self) {
        (self.prepared, self.fresh) = (false, false);
    }
}

/// What LiDGPR makes a fused map from.
pub struct Parts<'a> {
    pub local: &'a Prediction,
    pub changes: &'a Changes,
    pub fusion: &'a mut Fusion,
    pub states: &'a [f64],
    pub gain: f64,
}

impl Clone for Derived {
    fn clone(&self) -> Self {
        Self::default()
    }
}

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
        if !std::mem::replace(&mut self.derived.fresh, true) {
            let mut fused = std::mem::take(&mut self.derived.fused);
            self.fuse(&mut fused);
            self.derived.fused = fused;
        }
        Beliefs { local: self.local.prediction(), fused: &self.derived.fused }
    }

    pub(crate) fn local_map(&mut self) -> &Prediction {
        self.local.predict()
    }

    /// The fused map, for a passing look. Agents whose maps nobody keeps take turns with `scratch`, which stays in the
    /// processor's cache.
    pub(crate) fn glance<'a>(&'a mut self, scratch: &'a mut Prediction) -> &'a Prediction {
        if !self.derived.fused.mean.is_empty() {
            return self.predict().fused;
        }
        self.fuse(scratch);
        scratch
    }

    /// Relay has none.
    pub(crate) fn parts(&mut self) -> Option<Parts<'_>> {
        matches!(self.talk, Talk::Lidgpr(..)).then(|| {
            self.prepare();
            let (local, changes, states) = (self.local.prediction(), &self.changes, &self.message.states);
            Parts { local, changes, states, gain: self.gain(), fusion: &mut self.derived.fusion }
        })
    }

    fn prepare(&mut self) {
        if !std::mem::replace(&mut self.derived.prepared, true) {
            let local = self.local.predict();
            if let Talk::Lidgpr(..) = self.talk {
                let seen = std::mem::replace(&mut self.derived.seen, self.changes.now());
                let changed = self.config.shared_in(&self.changes, seen);
                self.derived.fusion.prepare(&self.config, local, &self.message.states, changed);
            }
        }
    }

    fn fuse(&mut self, fused: &mut Prediction) {
        self.prepare();
        let (gain, local, states) = (self.gain(), self.local.prediction(), &self.message.states);
        match &mut self.talk {
            Talk::Lidgpr(..) => self.derived.fusion.draw(&self.config, gain, local, states, fused),
            Talk::Relay(relay) => {
                fused.copy(relay.model.predict());
                let (ours, theirs) =
                    (local.mean.iter().zip(&local.variance), fused.mean.iter_mut().zip(&mut fused.variance));
                for ((&local_mean, &local_variance), (mean, variance)) in ours.zip(theirs) {
                    let surer = local_variance < *variance;
                    *mean = if surer { local_mean } else { *mean };
                    *variance = if surer { local_variance } else { *variance };
                }
            }
        }
    }

    /// For each shared point, whether fusion may use it. Empty under relay.
    pub(crate) fn usable(&mut self) -> &[bool] {
        self.predict();
        &self.derived.fusion.usable
    }

    /// Takes over the working memory of another agent on the same config, to save allocating it again.
    pub(crate) fn inherit_memory(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.derived, &mut other.derived);
        for agent in [self, other] {
            agent.derived.expire();
            agent.derived.seen = Moment::default();
        }
    }
}
