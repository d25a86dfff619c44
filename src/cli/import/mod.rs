//! `lidgpr import`

mod choose;
mod command;
mod options;

pub use command::run;
pub use options::Options;
