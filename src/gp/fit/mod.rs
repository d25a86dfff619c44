//! The prior and the noise that make some data most likely.

pub mod changing;
mod conditioning;
mod search;
pub mod space;
