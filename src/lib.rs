//! Distributed Gaussian process regression: Yuan and Zhu's LiDGPR, and other ways of talking beside it.
//!
//! A [`Scenario`] describes a run and a [`Simulation`] plays it. An [`Agent`] is one learner on its own, ready for a
//! real robot.
#![warn(missing_docs)]
// A grid or a history is never empty, and its length is asked for its own sake.
#![allow(clippy::len_without_is_empty)]
// The page and the command line each use a part of the engine. Dead code shows in the build that has both.
#![cfg_attr(not(all(feature = "cli", feature = "page")), allow(dead_code, unused_imports))]

// The modules are open to the page's package, in web/. Only the names exported below them are promised to stay.
#[doc(hidden)]
pub mod agent;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(any(test, feature = "page"))]
#[doc(hidden)]
pub mod editor;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod gp;
#[doc(hidden)]
pub mod methods;
#[doc(hidden)]
pub mod network;
#[cfg(any(feature = "cli", feature = "page"))]
#[doc(hidden)]
pub mod plot;
#[cfg(any(feature = "cli", feature = "page"))]
#[doc(hidden)]
pub mod protocol;
#[doc(hidden)]
pub mod scenario;
#[cfg(feature = "cli")]
mod server;
#[doc(hidden)]
pub mod simulation;
#[doc(hidden)]
pub mod study;
#[doc(hidden)]
pub mod util;
#[cfg(feature = "page")]
#[doc(hidden)]
pub mod worker;
#[doc(hidden)]
pub mod world;

pub use agent::{Agent, AgentConfig, Beliefs};
pub use gp::{Local, Prediction, kernel::KernelKind};
pub use methods::{Method, fuser::Distributed, message::Message};
pub use scenario::Scenario;
pub use simulation::Simulation;
#[doc(hidden)]
pub use simulation::playback::Playback;
pub use util::error::{Error, MessageFault};
