//! The parts of the playground, and its two layouts.

mod findings;
mod graph;
mod network;
mod play_bar;
pub mod playground;
mod probe;
mod results;
mod scores;
pub mod settings;
mod simple;
pub mod story;
mod warnings;
pub mod workbench;
