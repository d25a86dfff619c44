//! Ready-made experiments, summed up in tables and charts. Each is a list of independent pieces, whose figures are
//! added up in order.

mod arm;
mod axis;
mod cells;
#[cfg(any(test, feature = "page"))]
pub mod compared_methods;
pub mod comparison;
mod comparison_charts;
pub mod comparison_result;
mod cost;
mod draws;
#[cfg(any(test, feature = "page"))]
pub mod findings;
mod job;
mod kind;
#[cfg(any(test, feature = "page"))]
pub mod live_comparison;
#[cfg(any(test, feature = "page"))]
pub mod method_run;
mod methods;
#[cfg(feature = "cli")]
pub mod methods_json;
mod numbers;
mod report;
mod runner;
mod sweep;
mod tally;
#[cfg(test)]
mod tests;
mod theory;
mod tuning;
pub mod validation;

pub use crate::experiment::{method_choice::local_name, play::Clock, setting::Variable};
pub use crate::scenario::local_text::NEIGHBOURS;
pub use axis::Axis;
pub use cost::Cost;
pub use draws::{FieldSource, Sampling, Steering, explores};
pub use job::Job;
pub use report::{Change, Offer, Panel, Report};
pub use runner::Runner;
