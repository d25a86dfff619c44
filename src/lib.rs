//! Distributed Gaussian process regression: Yuan and Zhu's LiDGPR, and other ways of talking beside it.
//!
//! A [`Scenario`] describes a run and a [`Simulation`] plays it. An [`Agent`] is one learner on its own, ready for a
//! real robot.
// A grid or a history is never empty, and its length is asked for its own sake.
#![allow(clippy::len_without_is_empty)]

mod agent;
#[cfg(any(feature = "cli", feature = "page"))]
mod challenge;
mod chart;
#[cfg(feature = "cli")]
mod cli;
mod error;
pub mod experiment;
#[cfg(feature = "formats")]
mod files;
mod gp;
#[cfg(feature = "formats")]
pub mod import;
mod methods;
mod network;
mod numerics;
mod parallel;
#[cfg(any(feature = "cli", feature = "page"))]
mod plot;
#[cfg(any(feature = "cli", feature = "page"))]
mod protocol;
mod scenario;
mod scoring;
#[cfg(feature = "cli")]
mod server;
mod simulation;
mod study;
#[doc(hidden)]
pub mod unstable;
mod words;
mod world;

pub use agent::{Agent, AgentConfig, AgentKernel, Beliefs};
pub use error::{Error, MessageFault};
pub use gp::{Local, Prediction, Sample, kernel::KernelKind};
pub use methods::{
    Method,
    custom::{CustomMethod, MethodResult},
    fuser::Distributed,
    message::Message,
    setup::Setup,
};
pub use scenario::Scenario;
pub use simulation::{Simulation, conformance, driving::Turn, metrics::Scores, reading::Link};
