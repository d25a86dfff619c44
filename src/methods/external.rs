//! The method of agents whose talking happens outside the engine. It sends nothing, and shows the map that it is given.

use super::{
    config::TeamConfig,
    fuser::{Fuser, Heard},
    kind::{About, Cost, MessageSize, MethodKind, Sizes},
    local::LocalState,
    message::{Message, check_same_size},
    method::Method,
    options::Options,
};
use crate::{error::Result, gp::Prediction};

impl Method {
    /// No method at all: the caller runs one, through [`Simulation::exchange`](crate::Simulation::exchange), and hands
    /// its maps back. Until then, an agent's fused map is its local one.
    pub fn external() -> Self {
        Self::with_defaults(&Kind)
    }
}

struct Kind;

static ABOUT: About = About::outside("external");

impl MethodKind for Kind {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn message_size(&self, _: &Options, _: &Sizes) -> MessageSize {
        MessageSize::Exactly(0)
    }

    fn cost(&self, _: &Options, sizes: &Sizes) -> Cost {
        Cost { bytes: 16.0 * sizes.points, ..Cost::default() }
    }

    fn start(&self, _: &Options, _: &TeamConfig) -> Box<dyn Fuser> {
        Box::new(External { map: None })
    }
}

#[derive(Clone, Debug)]
pub struct External {
    pub map: Option<Prediction>,
}

impl Fuser for External {
    fn check(&self, _: &TeamConfig, own: &Message, message: &Message) -> Result<()> {
        check_same_size(own, message)
    }

    fn receive(&mut self, _: &LocalState, _: Heard) {}

    fn send(&mut self, _: &mut LocalState, _: &mut Message) {}

    fn predict(&mut self, local: &mut LocalState, _: &Message, _: Option<&[usize]>, fused: &mut Prediction) {
        fused.copy(self.map.as_ref().unwrap_or_else(|| local.model.predict()));
    }
}
