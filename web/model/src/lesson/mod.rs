//! The lessons: the passages of the article, the exercises in the playground, and the numbers that both state.

pub mod catalogue;
mod check;
pub mod compose;
pub mod desk;
pub mod draws;
pub mod eavesdropper;
pub mod exercise;
pub mod file;
pub mod format;
pub mod limits;
pub mod measure;
mod opening;
pub mod outcome;
pub mod passage;
pub mod progress;
pub mod scene;
pub mod task;
#[cfg(test)]
mod tests;
