//! Driving a run from outside: the caller runs the method or the planner, and the engine plays the world.

use super::Simulation;
use crate::{
    error::{Error, Result, count_within, length, within},
    gp::{Prediction, Sample},
    methods::{Method, setup::Setup},
    world::{COORDINATES, path::Path},
};

/// More numbers than any message can hold in memory.
const MOST_NUMBERS: usize = 1_000_000_000;

/// What one agent learns in one exchange. It holds nothing that the agent could not know.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Turn {
    /// Where its robot is.
    pub position: [f64; 2],
    /// What its sensor read. Only a step's first exchange has a sample.
    pub sample: Option<Sample>,
    /// The agents whose messages reached it, each with its consensus weight.
    pub heard: Vec<(usize, f64)>,
}

impl Simulation {
    /// What an agent knows of the run, with σ_f² as it stands now. `None` if there is no such agent.
    pub fn setup(&self, agent: usize) -> Option<Setup> {
        self.agents.get(agent).map(|agent| agent.setup())
    }

    /// Makes one exchange of messages that the caller holds, and returns each agent's [`Turn`]. `None` at the end of the
    /// run. A step has one exchange, unless the scenario has more `rounds`. Its first one also moves the robots.
    ///
    /// `numbers` is the size of each agent's message. It is counted, and spends the links' budgets, together with
    /// whatever the scenario's own method sends. Under [`Method::external`] that is nothing.
    ///
    /// ```
    /// use lidgpr::{Method, Scenario, Simulation};
    ///
    /// // Each agent passes on the highest reading that it has heard of.
    /// let scenario = Scenario::preset("paper")?.with_method(Method::external())?;
    /// let mut simulation = Simulation::new(&scenario);
    /// let mut highest = [f64::MIN; 4];
    /// while let Some(turns) = simulation.exchange(&[1; 4])? {
    ///     let sent = highest;
    ///     for (own, turn) in highest.iter_mut().zip(turns) {
    ///         let heard = turn.heard.iter().map(|&(speaker, _weight)| sent[speaker]);
    ///         *own = heard.chain(turn.sample.map(|sample| sample.value)).fold(*own, f64::max);
    ///     }
    /// }
    /// assert!(highest.iter().all(|&reading| reading > 0.0));
    /// # Ok::<(), lidgpr::Error>(())
    /// ```
    pub fn exchange(&mut self, numbers: &[usize]) -> Result<Option<Vec<Turn>>> {
        self.check_method()?;
        length("numbers", numbers.len(), [self.agents.len(); 2])?;
        numbers.iter().try_for_each(|&size| count_within("numbers", size, [0, MOST_NUMBERS]))?;
        let scenario = &self.context.scenario;
        if scenario.method == Method::external() && !scenario.restarts.is_empty() {
            return Err(Error::invalid(
                "restarts",
                "cannot restart a method that runs outside the engine; remove them",
            ));
        }
        if self.is_over() {
            return Ok(None);
        }
        let takes_samples = self.is_between_steps();
        let weights = self.exchange_with(numbers, &mut vec![(); numbers.len()], &|_, ()| {});
        let turn = |agent: usize| Turn {
            position: self.positions[agent],
            sample: self.robots[agent].sample.filter(|_| takes_samples),
            heard: weights.heard[agent].clone(),
        };
        Ok(Some((0..numbers.len()).map(turn).collect()))
    }

    /// Whether all exchanges of the latest step have been made, so that the next one begins a step.
    pub fn is_between_steps(&self) -> bool {
        self.links.is_none()
    }

    /// Gives an agent its fused map, which is then scored and steers its explorer. It needs [`Method::external`].
    pub fn set_map(&mut self, agent: usize, map: Prediction) -> Result<()> {
        count_within("agent", agent, [0, self.agents.len() - 1])?;
        map.check(self.context.grid().len()).map_err(|problem| Error::invalid("map", problem))?;
        self.agents[agent].set_map(map)
    }

    /// Whether [`Self::steer`] can move this agent's robot, which it can if its path is an `explorer`.
    pub fn is_explorer(&self, agent: usize) -> bool {
        self.context.scenario.agents.get(agent).is_some_and(|member| matches!(member.path, Path::Explorer { .. }))
    }

    /// Has an explorer go towards `goal` in the next step, at its speed, and not where it would choose itself. A goal
    /// beyond the domain is moved to its edge. In step 1 every robot samples where it starts.
    pub fn steer(&mut self, agent: usize, goal: [f64; 2]) -> Result<()> {
        if !self.is_explorer(agent) {
            return Err(Error::invalid("agent", format!("{agent} is no explorer, so it cannot be steered")));
        }
        if self.guide.is_some() {
            return Err(Error::invalid("agent", "this run copies the moves of another, so it cannot be steered"));
        }
        goal.iter().try_for_each(|&coordinate| within("goal", coordinate, COORDINATES))?;
        self.robots[agent].goal = Some(self.context.scenario.domain.clamp(goal));
        Ok(())
    }
}
