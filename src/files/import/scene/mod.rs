//! Builds a scenario around imported data, and fits it.

pub mod build;
pub mod fitting;
pub mod logs;
mod survey;
mod thinning;
