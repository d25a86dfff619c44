//! Finds the table in a text, or builds one from records.

pub mod builder;
mod cells;
pub mod delimited;
mod header;
pub mod limits;
mod separator;
mod shape;
mod store;

pub use store::{Declared, Table};
