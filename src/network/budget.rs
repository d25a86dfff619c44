//! Links that carry only so many numbers a step. A longer message has to wait until its link has saved up for it.

use super::graph::Graph;

/// What each link has saved, by listener and then speaker.
#[derive(Clone, Debug)]
pub struct LinkBudgets {
    a_step: usize,
    saved: Vec<usize>,
}

impl LinkBudgets {
    pub fn new(numbers_a_step: usize, agents: usize) -> Self {
        Self { a_step: numbers_a_step, saved: vec![0; agents * agents] }
    }

    /// Starts a step, given the size of each agent's message. A link saves up for one message at most, so an idle link
    /// has no burst in store.
    pub fn refill(&mut self, sizes: &[usize]) {
        for (saved, &size) in self.saved.iter_mut().zip(sizes.iter().cycle()) {
            *saved = (*saved + self.a_step).min(size.max(self.a_step));
        }
    }

    /// Pays for each `attempted` message that its link can afford, and returns those links.
    pub fn spend(&mut self, attempted: &Graph, sizes: &[usize]) -> Graph {
        Graph::from_fn(sizes.len(), |listener, speaker| {
            let saved = &mut self.saved[listener * sizes.len() + speaker];
            let affordable = attempted.hears(listener, speaker) && *saved >= sizes[speaker];
            *saved -= if affordable { sizes[speaker] } else { 0 };
            affordable
        })
    }
}
