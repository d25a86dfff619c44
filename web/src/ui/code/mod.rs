//! The Code tab: a program in Python, and the run that it makes. web/code holds its JavaScript.

mod challenges;
mod editor;
pub mod open_program;
pub mod runner;
mod runs;
mod scripts;
mod stage;
pub mod studio;
mod tab;

pub use tab::CodeTab;
