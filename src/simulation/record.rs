//! What a run leaves behind: positions, samples and scores at every step.

use super::{
    Simulation,
    context::RunContext,
    metrics::{AgentScore, AgentScorer, FieldNow, Score, Scorer},
};
use crate::{gp::Sample, world::Point};
use std::borrow::Cow;

/// Where each agent was and what it read, from step 0.
pub struct History {
    agents: usize,
    /// `[x, y, value]` by step, then agent. The value is NaN where no sample was taken.
    entries: Vec<[f64; 3]>,
}

impl History {
    pub fn new(context: &RunContext) -> Self {
        let agents = context.scenario.agents.len();
        Self { agents, entries: Vec::with_capacity(agents * (context.scenario.steps + 1)) }
    }

    /// The number of steps recorded, counting step 0.
    pub fn len(&self) -> usize {
        self.entries.len() / self.agents
    }

    /// Records the simulation's step, if that is the next one.
    pub fn note(&mut self, simulation: &Simulation) {
        if simulation.step == self.len() {
            let first = self.entries.len();
            self.entries.extend(simulation.positions.iter().map(|&[x, y]| [x, y, f64::NAN]));
            simulation.samples.iter().for_each(|sample| self.entries[first + sample.agent as usize][2] = sample.value);
        }
    }

    pub fn position(&self, step: usize, agent: usize) -> Point {
        let [x, y, _] = self.entries[step * self.agents + agent];
        [x, y]
    }

    pub fn value(&self, step: usize, agent: usize) -> Option<f64> {
        Some(self.entries[step * self.agents + agent][2]).filter(|value| !value.is_nan())
    }

    pub fn sample(&self, context: &RunContext, step: usize, agent: usize) -> Option<Sample> {
        let at = self.position(step, agent);
        let noise = context.config.noises[agent];
        Some(Sample { at, value: self.value(step, agent)?, noise, step: step as u32, agent: agent as u32 })
    }

    /// Every sample up to and including `last`, by step and then agent.
    pub fn samples<'a>(&'a self, context: &'a RunContext, last: usize) -> impl Iterator<Item = Sample> + 'a {
        (1..self.len().min(last + 1))
            .flat_map(move |step| (0..self.agents).filter_map(move |agent| self.sample(context, step, agent)))
    }
}

/// Says whether there is time for more work. Scoring asks after each agent.
pub type HasTime<'a> = &'a (dyn Fn() -> bool + Sync);

/// The scores at every step from 0.
pub struct Curves {
    agents: usize,
    scores: Vec<AgentScore>,
    /// The mean over agents.
    pub team: Vec<AgentScore>,
    pub central_nearest: Vec<Score>,
    /// With each, whether it has scored the step that comes next.
    scorers: Vec<(AgentScorer, bool)>,
    central_scorer: Scorer,
}

impl Curves {
    pub fn new(context: &RunContext) -> Self {
        let agents = context.scenario.agents.len();
        let scores = Vec::with_capacity(agents * (context.scenario.steps + 1));
        let scorers = vec![Default::default(); agents];
        let central_scorer = Scorer::default();
        Self { agents, scores, team: Vec::new(), central_nearest: Vec::new(), scorers, central_scorer }
    }

    /// The number of steps scored, counting step 0.
    pub fn len(&self) -> usize {
        self.team.len()
    }

    /// Each agent's score at a step. Empty if that step has not been scored.
    pub fn at(&self, step: usize) -> &[AgentScore] {
        self.scores.get(step * self.agents..(step + 1) * self.agents).unwrap_or_default()
    }

    /// Scores the simulation's step, if that is the next one.
    pub fn note(&mut self, simulation: &mut Simulation) {
        self.note_while(simulation, &|| true);
    }

    /// The same, but it may stop after any agent. The next call goes on from there.
    pub fn note_while(&mut self, simulation: &mut Simulation, has_time: HasTime) {
        let context = simulation.context.clone();
        let step = simulation.step;
        if step != self.len() {
            return;
        }
        let field = FieldNow::reusing(&context, step, simulation.field.take());
        for (agent, (scorer, done)) in simulation.agents.iter_mut().zip(&mut self.scorers) {
            if !std::mem::replace(done, true) {
                scorer.score(agent, &context, step, field.as_ref());
                if !has_time() {
                    break;
                }
            }
        }
        self.sum_up(simulation, field);
    }

    /// [`Simulation::advance`] and then [`Self::note`], but quicker.
    pub fn advance(&mut self, simulation: &mut Simulation) -> bool {
        self.advance_while(simulation, &|| true)
    }

    /// The same, but it leaves the agents that it has no time to score to [`Self::note_while`].
    pub fn advance_while(&mut self, simulation: &mut Simulation, has_time: HasTime) -> bool {
        let context = simulation.context.clone();
        let step = simulation.step + 1;
        if step != self.len() || step > context.scenario.steps {
            return simulation.advance();
        }
        let field = FieldNow::of(&context, step);
        simulation.advance_with(&mut self.scorers, &|agent, (scorer, done)| {
            if !*done && has_time() {
                scorer.score(agent, &context, step, field.as_ref());
                *done = true;
            }
        });
        self.sum_up(simulation, field);
        true
    }

    /// Adds the step to the curves, if every agent has been scored.
    fn sum_up(&mut self, simulation: &mut Simulation, field: Option<FieldNow>) {
        let context = simulation.context.clone();
        let step = simulation.step;
        if self.scorers.iter().all(|(_, done)| *done) {
            let central = simulation.central_nearest();
            let central = central.map(|map| self.central_scorer.score_against(map, &context, step, field.as_ref()));
            for (scorer, done) in &mut self.scorers {
                self.scores.push(scorer.latest);
                *done = false;
            }
            let mean = |pick: fn(&AgentScore) -> Score| Score::mean(self.at(step).iter().map(pick));
            self.team.push(AgentScore { alone: mean(|score| score.alone), fused: mean(|score| score.fused) });
            self.central_nearest.extend(central);
        }
        // Whoever next paints or scores this step then need not work a moving field out again.
        if let Some(Cow::Owned(values)) = field.map(|field| field.values) {
            simulation.field = values.into();
        }
    }
}
