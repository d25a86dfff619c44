//! Lets the judge watch a program's run in the page.

use super::Referee;
use lidgpr::{
    Simulation,
    unstable::{
        challenge::{Judge, Part},
        error::Result,
    },
};

impl Referee for Judge {
    fn check_parts(&mut self, has_method: bool, has_planner: bool) -> Result<()> {
        self.challenge().check_parts(&Part::those_of(has_method, has_planner))
    }

    fn watch(&mut self, simulation: &mut Simulation, sizes: &[usize]) -> Result<()> {
        Judge::watch(self, simulation, sizes)
    }
}
