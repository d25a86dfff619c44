//! How far consensus on the precision, ξ, is from what it should track.

use super::Simulation;

/// Both are summed over the shared points, as shares of the true average precision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    /// Between the agents' mean ξ and their true average precision. Balanced weights keep it at zero.
    pub drift: f64,
    /// Between the highest ξ and the lowest.
    pub disagreement: f64,
}

impl Gap {
    /// `None` under a method other than LiDGPR, or with no shared points.
    pub fn of(simulation: &mut Simulation) -> Option<Self> {
        let shared = &simulation.context.config.shared;
        let count = simulation.agents.len() as f64;
        let mut total = 0.0;
        let mut excess = vec![0.0; shared.len()];
        let mut ranges = vec![[f64::INFINITY, f64::NEG_INFINITY]; shared.len()];
        for agent in &mut simulation.agents {
            let distributed = agent.distributed()?;
            let local = agent.predict().local;
            for (k, &point) in shared.iter().enumerate() {
                let xi = 1.0 / distributed.variance[k];
                let precision = 1.0 / local.variance[point];
                total += precision;
                excess[k] += xi - precision;
                ranges[k] = [ranges[k][0].min(xi), ranges[k][1].max(xi)];
            }
        }
        (total > 0.0).then(|| Self {
            drift: excess.iter().map(|excess| excess.abs()).sum::<f64>() / total,
            disagreement: ranges.iter().map(|[low, high]| high - low).sum::<f64>() * count / total,
        })
    }
}
