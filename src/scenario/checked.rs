//! A scenario that has passed its checks.

use super::{ScenarioSpec, check, json};
use crate::{error::Result, methods::Method, world::grid::Grid};
use std::sync::Arc;

/// A checked description of one run. The same scenario gives the same numbers on every platform.
#[derive(Clone, Debug)]
pub struct Scenario(Arc<ScenarioSpec>);

impl Scenario {
    /// Reads and checks a scenario. A refusal names the key at fault.
    pub fn from_json(text: &str) -> Result<Self> {
        json::read(text)?.check()
    }

    /// The scenario as a file that [`Self::from_json`] reads back exactly.
    pub fn to_json(&self) -> String {
        json::write(self)
    }

    /// The number of steps in the run.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The number of agents.
    pub fn team_size(&self) -> usize {
        self.agents.len()
    }

    /// The way of talking that its agents start with.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The x of each column of test points, and the y of each row. A map lists the lowest row first.
    pub fn axes(&self) -> [Vec<f64>; 2] {
        let grid = Grid::new(self.domain, self.grid);
        [grid.xs, grid.ys]
    }

    /// A changed copy, if that still makes sense.
    #[doc(hidden)]
    pub fn with(&self, change: impl FnOnce(&mut ScenarioSpec)) -> Result<Self> {
        let mut spec = ScenarioSpec::clone(self);
        change(&mut spec);
        spec.check()
    }

    /// Whether both are the very same value, which is quicker to tell than equality.
    #[doc(hidden)]
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.is(other) || self.0 == other.0
    }
}

#[doc(hidden)]
impl std::ops::Deref for Scenario {
    type Target = ScenarioSpec;

    fn deref(&self) -> &ScenarioSpec {
        &self.0
    }
}

impl ScenarioSpec {
    pub fn check(self) -> Result<Scenario> {
        check::all(&self)?;
        Ok(Scenario(Arc::new(self)))
    }
}
