//! Plays one scenario: it keeps the clock, works towards the step to show in slices of a frame, and repaints the
//! canvases that show it. Any number of players can share a page.

mod budget;
pub mod clock;
pub mod curves;
mod frame;
mod handle;
pub mod maps;
mod pace;
mod painting;
mod resolution;
pub mod run;
pub mod scales;
mod score_worker;
mod state;
mod stepping;
mod surface;

pub use handle::{Player, Topic};
pub use state::{PlayerOptions, PlayerState};
pub use surface::{Painter, Refresh, Surface};
