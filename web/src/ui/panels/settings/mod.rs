//! The settings drawer. Each group answers one question, and has a file of its own.

mod agents;
mod drawer;
mod field;
mod maps;
pub mod method;
mod model;
mod radio;
mod sensors;
mod switch;

pub use drawer::Drawer;
