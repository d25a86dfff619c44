//! The Experiment tab.

mod compare_cards;
mod compare_chart;
mod compare_controls;
mod compare_map;
mod compare_view;
mod heading;
mod method_details;
mod report;
mod run_buttons;
mod studies;
mod study_controls;
mod study_view;
mod tab;
mod validate_figures;
mod validate_view;

pub use tab::{Experiment, ExperimentView};
