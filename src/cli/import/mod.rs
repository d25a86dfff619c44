//! `lidgpr import`

mod command;
mod options;
mod remarks;

pub use command::run;
pub use options::Options;
