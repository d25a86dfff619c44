//! The one description of a run: its format, checks, limits and presets.

#[cfg(any(test, feature = "testing"))]
pub mod arbitrary;
mod check;
mod checked;
pub mod clock;
pub mod geo;
pub mod json;
pub mod limits;
pub mod link;
pub mod presets;
mod repeats;
mod replace;
pub mod restarts;
mod spec;
mod team;

pub use checked::Scenario;
pub use spec::{Labels, Member, ScenarioSpec, Tuning, VERSION};
