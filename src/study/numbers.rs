//! Small sums over lists of figures.

use crate::scenario::Scenario;

/// The steps that curves show: at most 300, and fewer for a large team, which has a chart for each agent.
pub fn marks(scenario: &Scenario) -> Vec<usize> {
    let count = (1200 / scenario.agents.len()).clamp(12, 300).min(scenario.steps);
    (0..count).map(|k| scenario.steps - (count - 1 - k) * (scenario.steps - 1) / (count - 1).max(1)).collect()
}

pub fn floats(counts: &[usize]) -> Vec<f64> {
    counts.iter().map(|&count| count as f64).collect()
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// The place of the least value, the first on a tie. NaN never wins.
pub fn least(values: &[f64]) -> Option<usize> {
    (0..values.len()).filter(|&k| !values[k].is_nan()).min_by(|&a, &b| values[a].total_cmp(&values[b]))
}
