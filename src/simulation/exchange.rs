//! Carries messages between the agents, over the links that are up and within their budgets.

use crate::{
    agent::Agent,
    methods::message::Message,
    network::{
        budget::LinkBudgets,
        graph::Graph,
        radio::{Recent, Schedule},
        weights::Weights,
    },
    world::Point,
};
use std::sync::Arc;

#[derive(Clone)]
pub struct Exchange {
    pub recent: Recent,
    budgets: Option<LinkBudgets>,
    /// Scratch: how many listeners each agent has, and the agents' messages while they are being read.
    audiences: Vec<usize>,
    outbox: Vec<Message>,
}

/// The links of one step, which all its exchanges use.
#[derive(Clone)]
pub struct StepLinks {
    weights: Arc<Weights>,
    /// The links that are tried, lost messages included. Only budgets need them.
    attempted: Option<Graph>,
}

/// The size of each agent's message, with the numbers that a caller from `outside` sends beside it.
pub fn message_sizes(agents: &[Agent], outside: &[usize]) -> Vec<usize> {
    let outside = outside.iter().chain(std::iter::repeat(&0));
    agents.iter().zip(outside).map(|(agent, more)| agent.message().numbers() + more).collect()
}

impl Exchange {
    pub fn new(agents: usize, budget: Option<usize>) -> Self {
        let budgets = budget.map(|numbers| LinkBudgets::new(numbers, agents));
        Self { recent: Recent::new(), budgets, audiences: vec![0; agents], outbox: vec![Message::empty(0); agents] }
    }

    /// The links for the messages made at `step`.
    pub fn open(&mut self, schedule: &Schedule, step: usize, positions: &[Point], sizes: &[usize]) -> StepLinks {
        let weights = schedule.weights(schedule.phase(step), step, positions, &mut self.recent);
        schedule.audiences(step, positions, &weights, &mut self.audiences);
        let attempted = self.budgets.as_mut().map(|budgets| {
            budgets.refill(sizes);
            schedule.attempted(schedule.phase(step), step, positions)
        });
        StepLinks { weights, attempted }
    }

    /// Takes every agent's message, and adds to the numbers that each has `sent`. Returns the weights to hear them by.
    pub fn collect(
        &mut self,
        links: &StepLinks,
        agents: &mut [Agent],
        sizes: &[usize],
        sent: &mut [u64],
    ) -> Arc<Weights> {
        let weights = match (&mut self.budgets, &links.attempted) {
            (Some(budgets), Some(attempted)) => {
                let affordable = budgets.spend(attempted, sizes);
                self.audiences.fill(0);
                affordable.edges().for_each(|(_, speaker)| self.audiences[speaker] += 1);
                Arc::new(links.weights.only(&affordable))
            }
            _ => links.weights.clone(),
        };
        for (speaker, agent) in agents.iter_mut().enumerate() {
            agent.swap_message(&mut self.outbox[speaker]);
            sent[speaker] += self.audiences[speaker] as u64 * sizes[speaker] as u64;
        }
        weights
    }

    /// Has one agent hear the messages that were collected from its neighbours.
    pub fn deliver(&self, weights: &Weights, listener: usize, agent: &mut Agent) {
        let heard = weights.heard[listener].iter().map(|&(speaker, weight)| (&self.outbox[speaker], weight));
        agent.hear(heard, (&self.outbox[listener], weights.own[listener]));
    }

    /// Gives an agent its message back, once all have heard it.
    pub fn give_back(&mut self, speaker: usize, agent: &mut Agent) {
        agent.swap_message(&mut self.outbox[speaker]);
    }
}
