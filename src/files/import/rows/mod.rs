//! Screens the rows of a table. Each is either used or counted under a reason.

mod globe;
pub mod outliers;
pub mod records;
mod screen;
mod tally;
