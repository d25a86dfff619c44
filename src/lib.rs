//! Distributed Gaussian process regression: Yuan and Zhu's LiDGPR, and other ways of talking beside it.
//!
//! A [`Scenario`] describes a run and a [`Simulation`] plays it. An [`Agent`] is one learner on its own, ready for a
//! real robot.
#![warn(missing_docs)]
// The page and the command line each use a part of the engine. Dead code shows in the build that has both.
#![cfg_attr(not(all(feature = "cli", feature = "page")), allow(dead_code, unused_imports))]

mod agent;
#[cfg(feature = "page")]
#[doc(hidden)]
pub mod classroom;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(any(test, feature = "page"))]
mod editor;
mod files;
mod gp;
mod methods;
mod network;
#[cfg(any(feature = "cli", feature = "page"))]
mod plot;
#[cfg(any(feature = "cli", feature = "page"))]
#[doc(hidden)]
pub mod protocol;
mod scenario;
#[cfg(feature = "cli")]
mod server;
mod simulation;
mod study;
#[cfg(feature = "page")]
#[doc(hidden)]
pub mod ui;
mod util;
#[cfg(feature = "page")]
mod worker;
mod world;

pub use agent::{Agent, AgentConfig, Beliefs};
pub use gp::{Local, Prediction, kernel::KernelKind};
pub use methods::{Method, fuser::Distributed, message::Message};
pub use scenario::Scenario;
pub use simulation::Simulation;
#[doc(hidden)]
pub use simulation::playback::Playback;
pub use util::error::{Error, MessageFault};
