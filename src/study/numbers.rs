//! Small sums over lists of figures.

pub use crate::experiment::play::mean;
use crate::scenario::Scenario;

/// The steps that curves show: at most 300, and fewer for a large team, which has a chart for each agent.
pub fn marks(scenario: &Scenario) -> Vec<usize> {
    spread(scenario.steps, (1200 / scenario.agents.len()).clamp(12, 300))
}

/// At most `most` of the steps from 1 to `last`, evenly spaced and ending with `last`.
pub fn spread(last: usize, most: usize) -> Vec<usize> {
    let count = most.min(last);
    (0..count).map(|k| last - (count - 1 - k) * (last - 1) / (count - 1).max(1)).collect()
}

pub fn floats(counts: &[usize]) -> Vec<f64> {
    counts.iter().map(|&count| count as f64).collect()
}

/// The place of the least value, the first on a tie. NaN never wins.
pub fn least(values: &[f64]) -> Option<usize> {
    (0..values.len()).filter(|&k| !values[k].is_nan()).min_by(|&a, &b| values[a].total_cmp(&values[b]))
}
