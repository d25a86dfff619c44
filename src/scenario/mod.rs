//! The one description of a run: its format, checks, limits and presets.

pub mod arbitrary;
mod check;
mod checked;
pub mod clock;
pub mod geo;
pub mod json;
pub mod limits;
pub mod link;
pub mod local_text;
mod nearest_samples;
pub mod presets;
mod repeats;
mod replace;
pub mod restarts;
mod spec;
mod team;

pub use checked::Scenario;
pub use spec::{Labels, Member, ScenarioSpec, Tuning, VERSION};
