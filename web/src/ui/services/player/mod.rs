//! Connects a player to the browser: it asks for animation frames, and repaints the canvases that show the run. Any
//! number of players can share a page.

mod handle;
mod surface;

pub use handle::{Player, Topic};
pub use lidgpr_model::player::{
    clock, curves, maps, run,
    scheduler::Refresh,
    state::{PlayerOptions, PlayerState},
};
pub use surface::{Painter, Surface};
