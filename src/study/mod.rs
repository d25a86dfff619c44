//! Experiments on a scenario. Each is a list of independent pieces, whose figures are added up in order.

mod arm;
mod axis;
mod cells;
#[cfg(any(test, feature = "page"))]
pub mod compared_methods;
pub mod comparison;
pub mod comparison_result;
mod cost;
mod draws;
mod job;
mod kind;
#[cfg(any(test, feature = "page"))]
pub mod live_comparison;
pub mod method_choice;
#[cfg(any(test, feature = "page"))]
mod method_run;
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

pub use axis::Axis;
pub use job::Job;
pub use kind::Clock;
pub use report::{Change, Offer, Report};
pub use runner::Runner;
