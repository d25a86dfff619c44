//! The ways of talking. Each is a plug-in: a [`kind::MethodKind`] describes it, and a [`fuser::Fuser`] runs it for one
//! agent. docs/adding-a-method.md shows how to add one.

pub mod basis;
pub mod committee;
pub mod config;
pub mod custom;
pub mod explain;
pub mod external;
pub mod fuser;
pub mod kind;
pub mod lidgpr;
pub mod local;
mod lookup;
pub mod message;
mod message_reader;
mod method;
pub mod observation;
pub mod options;
pub mod pool;
pub mod relay;
pub mod report;
pub mod setup;
pub mod shared;
pub mod tracker;

pub use method::Method;

/// Every built-in way of talking, the default first. The scenario reader, the limits, the page, the studies, the
/// command line and the conformance tests all read this list.
pub static REGISTRY: &[&dyn kind::MethodKind] =
    &[&lidgpr::Kind, &relay::Kind, &pool::Kind, &committee::Kind, &basis::Kind];
