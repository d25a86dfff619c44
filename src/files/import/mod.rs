//! Data files to scenarios, in stages. Each stage says what it guessed and why.
//!
//! `formats` decodes the bytes, `table` finds the header and the rows, `columns` types each column and gives it a
//! role, `rows` screens the readings, and `scene` fits a scenario around them. A `grid` skips the middle three.

mod arrays;
mod cell;
mod choices;
mod columns;
mod formats;
mod grid;
mod join;
mod levels;
mod merge;
mod options;
mod quantities;
mod report;
mod rows;
mod scene;
mod source;
mod table;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use arrays::{Column, Grid};
pub use choices::{Angles, Change, Choices, Menu, MenuKind, Role, Selection};
pub use options::Options;
pub use report::{Dot, Preview, Question, Standing};
pub use scene::fitting::refit as fit;
pub use source::Source;
