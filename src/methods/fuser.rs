//! What runs a way of talking for one agent.

use super::{
    config::TeamConfig,
    explain::{Explanation, Question},
    local::LocalState,
    message::Message,
    observation::TeamModel,
};
use crate::{
    error::{Error, Result},
    gp::{Prediction, Sample},
    world::Point,
};
use serde::Serialize;
use std::{
    any::Any,
    fmt::Debug,
    panic::{RefUnwindSafe, UnwindSafe},
};

/// Messages, each with its consensus weight aᵢⱼ.
pub type Heard<'a, 'b> = &'b mut dyn Iterator<Item = (&'a Message, f64)>;

/// One agent's side of a method. In each step it is given the neighbours' messages and the agent's own sample, in any
/// order, and then asked to `send`. A step with several exchanges repeats `receive` and `send`.
///
/// A prediction must depend only on those calls, and not on when earlier predictions were asked for. A clone must go
/// on exactly as the original would.
pub trait Fuser: Any + Debug + Send + Sync + UnwindSafe + RefUnwindSafe + CloneFuser {
    /// Writes the message of step 0, if that is not empty.
    fn first_message(&mut self, _local: &mut LocalState, _message: &mut Message) {}

    /// The agent's own sample, which its local model has just learned.
    fn observe(&mut self, _local: &LocalState, _sample: Sample) {}

    /// Refuses a message that no agent could have sent. All its numbers are known to be finite. `own` is this agent's.
    fn check(&self, config: &TeamConfig, own: &Message, message: &Message) -> Result<()>;

    /// Takes checked messages. If the method uses weights, the agent's own last message is the last of each exchange.
    fn receive(&mut self, local: &LocalState, heard: Heard);

    /// Ends an exchange by rewriting `message`, which still holds what was sent before.
    fn send(&mut self, local: &mut LocalState, message: &mut Message);

    /// Writes the fused map. Given `points`, it may leave all other test points with any value.
    fn predict(&mut self, local: &mut LocalState, sent: &Message, points: Option<&[usize]>, fused: &mut Prediction);

    /// The fused estimates at any positions, just after [`Self::predict`]. `alone` has the local ones there. `None` if
    /// the method knows only the test points.
    fn estimates_at(
        &mut self,
        _local: &LocalState,
        _sent: &Message,
        _at: &[Point],
        _alone: &Prediction,
    ) -> Option<Prediction> {
        None
    }

    /// Adds the arithmetic behind one test point of the map that was just predicted.
    fn explain(&self, _local: &LocalState, _sent: &Message, _question: &Question, _explanation: &mut Explanation) {}

    /// Why it has stopped working. Only a method from another crate can.
    fn failure(&self) -> Option<&Error> {
        None
    }

    /// σ_f² has changed in `local`.
    fn retune(&mut self, _local: &LocalState) {}

    /// The agent has emptied its local model, and `local` may have another prior. The method forgets what it has learned
    /// from samples, and is then given them again: through [`Self::team_model`] if it has one, or else [`Self::observe`].
    fn refit(&mut self, _local: &LocalState) {}

    /// Its regression on the whole team's readings, if it passes on who measured what.
    fn team_model(&mut self) -> Option<&mut dyn TeamModel> {
        None
    }

    /// The states that it sent in the exchange before, for a neighbour's explanation.
    fn sent_before(&self) -> &[f64] {
        &[]
    }

    /// What the page can draw of its inner state.
    fn details(&self, _local: &LocalState) -> Details<'_> {
        Details::default()
    }

    /// The consensus estimate at the shared points, if the method has one.
    fn distributed(&self, _sent: &Message) -> Option<Distributed> {
        None
    }

    // The rest only save time or memory.

    /// A small copy for a checkpoint, which need be of no use until [`Self::unpack`].
    fn packed(&self) -> Box<dyn Fuser> {
        self.clone_fuser()
    }

    fn unpack(&mut self) {}

    /// Does one short piece of the work for a prediction, if that would otherwise be long. Returns whether it did.
    fn work_ahead(&mut self) -> bool {
        false
    }
}

/// Lets a boxed [`Fuser`] be cloned. Deriving `Clone` is all that a method has to do.
pub trait CloneFuser {
    fn clone_fuser(&self) -> Box<dyn Fuser>;
}

impl<T: Fuser + Clone + 'static> CloneFuser for T {
    fn clone_fuser(&self) -> Box<dyn Fuser> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Fuser> {
    fn clone(&self) -> Self {
        (**self).clone_fuser()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Details<'a> {
    /// For each shared point, whether the last prediction could use it.
    pub usable: &'a [bool],
    /// Other agents' samples that it has learned.
    pub learned: &'a [Learned],
    /// The share of a correction that it applies.
    pub gain: Option<f64>,
}

/// A sample from another agent, and the neighbour that delivered it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Learned {
    pub sample: Sample,
    pub from: u32,
}

/// What consensus says of the shared points.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Distributed {
    /// θ/ξ
    pub mean: Vec<f64>,
    /// 1/ξ
    pub variance: Vec<f64>,
    /// λ, a tracker that can dip below zero on the way.
    pub average_variance: Vec<f64>,
}
