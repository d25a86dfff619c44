//! The checks that every method must pass, built in or not.
//!
//! | check | holds that |
//! |---|---|
//! | Sound maps | On seeded scenarios of every kind, maps are finite with a positive variance, and no hook fails |
//! | Repeatable runs | A run gives the same bits on threads, when nobody looks at its maps, and after a trip through a checkpoint |
//! | Separate agents | Agents that exchange bytes give the maps of the simulation |
//! | Untimely messages | Repeated, late, early and foreign messages are refused, and change nothing |
//! | Damaged messages | No empty or damaged message spoils a map. The method must refuse those that it cannot use |
//! | Restarts | An agent that is restarted equals one that resumes from its samples |

mod messages;
mod outcome;
mod runs;

use crate::methods::Method;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The first check that a method did not pass.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{check}: {problem}")]
#[non_exhaustive]
pub struct Failure {
    /// The name of the check, as in this module's table.
    pub check: &'static str,
    /// What went wrong, with the scenario if there was one.
    pub problem: String,
}

type Check = fn(Method) -> outcome::Outcome;

const CHECKS: [(&str, Check); 6] = [
    ("Sound maps", runs::sound_maps),
    ("Repeatable runs", runs::repeatable),
    ("Separate agents", runs::separate_agents),
    ("Untimely messages", messages::untimely),
    ("Damaged messages", messages::damaged),
    ("Restarts", runs::restarts),
];

/// Runs every check on a method, which takes about a second. A panic in the method counts as a failure.
///
/// ```
/// lidgpr::conformance::check("pool:records=5".parse()?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(method: Method) -> Result<(), Failure> {
    CHECKS.into_iter().try_for_each(|(check, run)| {
        let outcome = catch_unwind(AssertUnwindSafe(|| run(method))).unwrap_or_else(|_| Err("it panicked".into()));
        outcome.map_err(|problem| Failure { check, problem: problem.to_string() })
    })
}
