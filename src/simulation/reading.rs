//! What can be read from a run at its present step: samples, links, maps, scores and warnings.

use super::{
    Simulation,
    metrics::{AgentScorer, FieldNow, Scores, coverage},
};
use crate::{
    agent::{Agent, AgentKernel, Beliefs},
    error::{Result, count_within},
    gp::{Prediction, Sample},
    methods::fuser::Distributed,
    scenario::Scenario,
    words::significant,
};

/// A mean is wild if it lies this many times as far from μ₀ as any reading does, and as σ_f reaches.
const WILD: f64 = 4.0;

/// A message that arrived.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The exchange within the step, from 0.
    pub round: usize,
    /// The place in the team of the agent that sent it.
    pub speaker: usize,
    /// The place of the agent that heard it.
    pub listener: usize,
    /// The consensus weight aᵢⱼ that the listener gave it.
    pub weight: f64,
}

impl Simulation {
    /// The scenario being played.
    pub fn scenario(&self) -> &Scenario {
        &self.context.scenario
    }

    /// Where each agent's robot is.
    pub fn positions(&self) -> &[[f64; 2]] {
        &self.positions
    }

    /// The samples of the latest step, in the order of the agents. An agent may have none.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// The messages that arrived in the latest step. Those that were lost, or that a budget held back, are not listed.
    ///
    /// ```
    /// let mut simulation = lidgpr::Simulation::new(&lidgpr::Scenario::preset("paper")?);
    /// simulation.advance();
    /// assert_eq!(simulation.samples().len(), 4);
    /// assert!(simulation.delivered_links().iter().all(|link| link.weight == 0.25));
    /// # Ok::<(), lidgpr::Error>(())
    /// ```
    pub fn delivered_links(&self) -> Vec<Link> {
        let mut links = Vec::new();
        for (round, weights) in self.exchanged.iter().enumerate() {
            for (listener, heard) in weights.heard.iter().enumerate() {
                links.extend(heard.iter().map(|&(speaker, weight)| Link { round, speaker, listener, weight }));
            }
        }
        links
    }

    /// An agent's maps at this step, or `None` if there is no such agent.
    pub fn beliefs(&mut self, agent: usize) -> Option<Beliefs<'_>> {
        self.agents.get_mut(agent).map(Agent::predict)
    }

    /// An agent's local and fused estimates at any positions, as [`Agent::predict_at_points`] gives them.
    ///
    /// ```
    /// let mut simulation = lidgpr::Simulation::new(&lidgpr::Scenario::preset("paper")?);
    /// simulation.run()?;
    /// let [local, fused] = simulation.beliefs_at(0, &[[7.31, 7.77]])?;
    /// assert!(fused.variance[0] <= local.variance[0]);
    /// # Ok::<(), lidgpr::Error>(())
    /// ```
    pub fn beliefs_at(&mut self, agent: usize, positions: &[[f64; 2]]) -> Result<[Prediction; 2]> {
        count_within("agent", agent, [0, self.agents.len() - 1])?;
        self.agents[agent].predict_at_points(positions)
    }

    /// An agent's consensus estimate at the shared points, which only LiDGPR has.
    pub fn distributed(&self, agent: usize) -> Option<Distributed> {
        self.agents.get(agent)?.distributed()
    }

    /// The kernel that an agent is using, or `None` if there is no such agent.
    pub fn kernel(&self, agent: usize) -> Option<AgentKernel> {
        self.agents.get(agent).map(Agent::kernel)
    }

    /// The agents whose sensors an agent takes to be faulty, or `None` if there is no such agent.
    pub fn suspects(&self, agent: usize) -> Option<&[usize]> {
        self.agents.get(agent).map(Agent::suspects)
    }

    /// The true field now at the test points, with NaN where it is masked. `None` where only logs exist.
    pub fn truth(&self) -> Option<&[f64]> {
        let truth = self.context.truth.as_ref()?;
        Some(if truth.moves() { self.field.get_or_init(|| truth.values_at(self.step).into()) } else { &truth.values })
    }

    /// The team's scores at this step: the means of [`Self::agent_scores`], and the total of the numbers sent.
    ///
    /// ```
    /// let mut simulation = lidgpr::Simulation::new(&lidgpr::Scenario::preset("opening")?);
    /// simulation.run()?;
    /// let scores = simulation.scores()?;
    /// assert!(scores.variance < scores.local_variance);
    /// # Ok::<(), lidgpr::Error>(())
    /// ```
    pub fn scores(&mut self) -> Result<Scores> {
        Ok(Scores::of_team(&self.agent_scores()?))
    }

    /// Each agent's scores at this step. It fails only if a [`CustomMethod`](crate::CustomMethod) has.
    ///
    /// Where only logs exist, each map is scored on the samples of the next step. The error is the mean over the earlier
    /// steps at which scores were asked for, so ask at every step from 0.
    pub fn agent_scores(&mut self) -> Result<Vec<Scores>> {
        let context = self.context.clone();
        let field = FieldNow::of(&context, self.step);
        let scorers = self.scoreboard.open(self.step, self.agents.len());
        let score = |((agent, scorer), &sent): ((&mut Agent, &mut AgentScorer), &u64)| {
            scorer.score(agent, &context, self.step, field.as_ref());
            let coverage = field.as_ref().map_or(f64::NAN, |field| coverage(agent.predict().fused, field));
            Scores::new(scorer.latest, coverage, sent)
        };
        let scores = self.agents.iter_mut().zip(scorers).zip(&self.sent).map(score).collect();
        self.check_method()?;
        Ok(scores)
    }

    /// What is amiss with the maps at this step, each in a sentence or two with its remedy. It makes every agent's maps.
    ///
    /// The published formulas of some methods can give means far beyond any reading. They are kept, and this says so.
    pub fn warnings(&mut self) -> Vec<String> {
        let prior = self.context.config.prior;
        let bar = WILD * self.farthest_reading.max(prior.kernel.signal_variance.sqrt());
        let mut wildest = prior.mean;
        for agent in &mut self.agents {
            let away = |mean: f64| (mean - prior.mean).abs();
            wildest = agent.predict().fused.mean.iter().fold(wildest, |a, &b| if away(b) > away(a) { b } else { a });
        }
        if (wildest - prior.mean).abs() <= bar {
            return Vec::new();
        }
        let [wildest, reach, centre] = [wildest, self.farthest_reading, prior.mean].map(|value| significant(value, 3));
        let remedy = self.agents[0].method().about().remedy_for_wild_means;
        vec![format!("A mean has reached {wildest}, though no reading is more than {reach} from {centre}. {remedy}")]
    }
}
