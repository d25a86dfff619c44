//! One class. `state` holds it; `admission`, `commands`, `stepping`, `presenting` and `views` each give it one kind
//! of behaviour.

mod admission;
mod client;
mod clock;
mod commands;
pub mod export;
pub mod journal;
mod landscape;
mod links;
mod motion;
mod names;
pub mod polls;
mod presenting;
mod recording;
mod replay;
mod seat;
mod simulated;
mod state;
mod stepping;
mod views;

pub use {
    admission::{Credential, UNKNOWN_PLAYER},
    client::Client,
    clock::{Input, spawn},
    recording::Secrets,
    state::Room,
};
