//! The prior and the noise that make some data most likely.

mod search;
pub mod space;
