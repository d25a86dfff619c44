//! The class server. It plays the world: it keeps the clock, moves the robots, returns their samples and carries
//! their messages. Each class has its own thread, which owns all of its state.

pub mod addresses;
pub mod assets;
pub mod http;
mod listener;
mod rate;
mod resume;
mod room;
pub mod rooms;
mod secret;
mod session;
pub mod store;
