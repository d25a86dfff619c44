//! Methods × settings × seeds, giving one long table.
//!
//! An [`Experiment`] lists its [`Run`]s, and each run gives a [`Row`] for every step.
//!
//! ```
//! use lidgpr::{Scenario, experiment::Experiment};
//! # fn main() -> Result<(), lidgpr::Error> {
//! let scenario = Scenario::preset("paper")?.replace("steps", 5)?;
//! let table = Experiment::new(&scenario)
//!     .methods(["lidgpr".parse::<lidgpr::Method>()?, "relay".parse()?])
//!     .vary("radio.loss", [0.0, 0.3])
//!     .seeds(0..3)
//!     .table()?;
//!
//! assert_eq!(table.len(), 2 * 2 * 3 * 5);
//! let last = &table[table.len() - 1];
//! assert_eq!(last.method.to_string(), "relay");
//! assert_eq!(last.setting.to_string(), "radio.loss = 0.3");
//! assert_eq!((last.seed, last.step), (2, 5));
//! # Ok(()) }
//! ```
//!
//! A run is the [`Simulation`](crate::Simulation) of the scenario with that method, setting and seed. It depends on no
//! other run, so its numbers are the same on any thread, in any process and on any platform. Runs with one seed have
//! the same field, noise and lost messages. Explorers steer by each run's own method.

pub(crate) mod design;
pub(crate) mod method_choice;
pub(crate) mod play;
mod run;
pub(crate) mod setting;
#[cfg(test)]
mod tests;

pub use design::Experiment;
pub use method_choice::MethodChoice;
pub use run::{Row, Rows, Run};
pub use setting::Setting;
