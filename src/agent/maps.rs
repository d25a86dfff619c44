//! An agent's maps, which are worked out only when asked for.

use super::{Agent, Talk, fusion::Fusion};
use crate::gp::Prediction;
use serde::Serialize;
use std::ops::Range;

/// What follows from an agent's state. A copy starts empty, which keeps checkpoints small.
#[derive(Debug, Default)]
pub struct Derived {
    /// Whether `fusion` and `fused` are up to date.
    prepared: bool,
    fresh: bool,
    fused: Prediction,
    pub fusion: Fusion,
    /// The test points outside which the local model is as `fusion` saw it, and as at the last [`Agent::parts`].
    unprepared: Range<usize>,
    changed: Range<usize>,
}

impl Derived {
    /// The agent's state has changed, and with it the local model at `points`.
    pub fn expire(&mut self, points: Range<usize>) {
        (self.prepared, self.fresh) = (false, false);
        widen(&mut self.unprepared, points.clone());
        widen(&mut self.changed, points);
    }
}

/// Makes `range` cover `more` too.
pub fn widen(range: &mut Range<usize>, more: Range<usize>) {
    if range.start >= range.end {
        *range = more;
    } else if !more.is_empty() {
        *range = range.start.min(more.start)..range.end.max(more.end);
    }
}

/// What LiDGPR makes a fused map from.
pub struct Parts<'a> {
    pub local: &'a Prediction,
    pub fusion: &'a mut Fusion,
    /// The test points outside which `local` is as it was in the parts before these.
    pub changed: Range<usize>,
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
            let changed = std::mem::take(&mut self.derived.changed);
            Parts { local: self.local.prediction(), fusion: &mut self.derived.fusion, changed }
        })
    }

    fn prepare(&mut self) {
        if !std::mem::replace(&mut self.derived.prepared, true) {
            let (gain, local) = (self.gain(), self.local.predict());
            if let Talk::Lidgpr(..) = self.talk {
                let changed = std::mem::take(&mut self.derived.unprepared);
                self.derived.fusion.prepare(&self.setting, gain, local, &self.message.states, changed);
            }
        }
    }

    fn fuse(&mut self, fused: &mut Prediction) {
        self.prepare();
        let local = self.local.prediction();
        match &mut self.talk {
            Talk::Lidgpr(..) => self.derived.fusion.draw(&self.setting, local, fused),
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

    /// Takes over the working memory of another agent on the same setting, to save allocating it again.
    pub(crate) fn inherit_memory(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.derived, &mut other.derived);
        for agent in [self, other] {
            agent.derived.expire(0..agent.setting.grid.len());
        }
    }
}
