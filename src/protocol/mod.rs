//! What the class server, the phones and the projector say to each other. docs/protocol.md describes it.
//!
//! This module is public only for the tests and benchmarks, which play phones.
#![allow(missing_docs)]

pub mod activity;
pub mod arena;
pub mod hello;
pub mod learner;
pub mod lecturer;
pub mod limits;
pub mod phone;
pub mod poll;
pub mod saved;
pub mod settings;
pub mod thumbnail;
pub mod wire;
