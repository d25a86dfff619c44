//! The page. A gesture becomes an action, the action changes a scenario, a player runs that, and painters draw it.
//!
//! Each folder imports only those after it: app; code, dialogs, experiment, lessons; panels; import, figures; widgets;
//! hooks; services; paint; platform.

mod app;
mod code;
mod dialogs;
mod experiment;
pub(crate) mod figures;
pub(crate) mod hooks;
mod import;
pub(crate) mod lessons;
pub(crate) mod paint;
mod panels;
pub(crate) mod platform;
pub(crate) mod services;
mod start;
pub(crate) mod widgets;

pub use platform::worker::{serve, serve_reader};
pub use start::{curves_of, start};
