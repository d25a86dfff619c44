//! Challenges: a task with marks to beat, the judge of an answer, and a class's marks. docs/challenges.md describes them.

mod changes;
mod check;
mod file;
mod judge;
mod keys;
mod mark;
#[cfg(feature = "page")]
mod marksheet;
mod shipped;
mod submission;
mod terms;
#[cfg(test)]
mod tests;
mod verdict;

pub use file::{Challenge, FILE_BYTES, is_challenge};
pub use judge::Judge;
pub use mark::{Mark, Measure};
#[cfg(feature = "page")]
pub use marksheet::{Entry, Marksheet, Standing};
pub use shipped::{SHIPPED, Shipped};
pub use submission::{Answer, Submission};
pub use terms::{Part, Rules, Terms};
pub use verdict::{Achieved, Verdict};
