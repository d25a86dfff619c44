//! Live pictures and controls of one workspace. The playground is built from them, and so is any other live figure.

pub mod curves;
pub mod film;
pub mod map;
mod map_findings;
pub mod map_picture;
pub mod sliders;
pub mod thumbnail;
pub mod transport;
pub mod wall;
pub mod wall_layout;
pub mod world;
mod world_input;
pub mod world_picture;
mod world_team;
