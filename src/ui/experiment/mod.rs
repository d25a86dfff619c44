//! The Experiment tab.

mod report;
mod studies;
mod study_view;
mod tab;

pub use tab::Experiment;
