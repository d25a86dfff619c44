//! Floodset and maximum consensus, run round by round over a cycle of graphs.

use super::weights::Weights;
use std::sync::Arc;

/// What each agent ends with.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome<T> {
    pub values: Vec<T>,
    /// The rounds after which nothing changed any more.
    pub rounds: usize,
    /// Whether all agents agree. If not, the graph keeps them from it.
    pub finished: bool,
}

/// Each agent passes on all it has. The outcome says, for each agent, whose values it holds.
pub fn floodset(cycle: &[Arc<Weights>]) -> Outcome<Vec<bool>> {
    let agents = cycle[0].own.len();
    let own = (0..agents).map(|i| (0..agents).map(|j| i == j).collect()).collect();
    exchange(cycle, own, |mine: &mut Vec<bool>, theirs| mine.iter_mut().zip(theirs).for_each(|(a, b)| *a |= b))
}

/// Each agent keeps the largest value it has heard.
pub fn maximum(cycle: &[Arc<Weights>], values: Vec<f64>) -> Outcome<f64> {
    exchange(cycle, values, |mine, theirs| *mine = mine.max(*theirs))
}

/// Runs until a whole cycle changes nothing. `merge` must be monotone, so that this happens.
fn exchange<T: Clone + PartialEq>(
    cycle: &[Arc<Weights>],
    mut values: Vec<T>,
    merge: impl Fn(&mut T, &T),
) -> Outcome<T> {
    let mut rounds = 0;
    for (round, weights) in cycle.iter().cycle().enumerate() {
        if round >= rounds + cycle.len() {
            break;
        }
        let sent = values.clone();
        for (mine, heard) in values.iter_mut().zip(&weights.heard) {
            heard.iter().for_each(|&(speaker, _)| merge(mine, &sent[speaker]));
        }
        if values != sent {
            rounds = round + 1;
        }
    }
    Outcome { finished: values.iter().all(|value| *value == values[0]), values, rounds }
}
