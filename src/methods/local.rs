//! What an agent knows on its own, whichever way it talks.

use super::config::TeamConfig;
use crate::gp::{Model, Prediction, Prior, Sample, changes::Changes};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct LocalState {
    pub config: Arc<TeamConfig>,
    /// The agent's place in the team.
    pub index: usize,
    /// The configured prior, with σ_f² as tuned, or the learned one.
    pub prior: Prior,
    /// The step that its maps describe.
    pub step: u32,
    /// The regression on its own samples.
    pub model: Model,
    /// Where that model's prediction has changed.
    pub changes: Changes,
}

impl LocalState {
    pub fn new(config: &Arc<TeamConfig>, index: usize) -> Self {
        let model = Model::new(config.local, &config.grid, config.prior);
        let changes = Changes::new(&config.grid);
        Self { config: config.clone(), index, prior: config.prior, step: 0, model, changes }
    }

    pub fn set_step(&mut self, step: u32) {
        if std::mem::replace(&mut self.step, step) != step && self.prior.kernel.time_scale.is_some() {
            self.model.set_step(step);
            self.changes.note(&self.config.grid, None);
        }
    }

    pub fn learn(&mut self, sample: Sample) {
        self.changes.note(&self.config.grid, self.model.learn(sample));
    }

    pub fn retune(&mut self, signal_variance: f64) {
        self.prior.kernel.signal_variance = signal_variance;
        self.model.retune(signal_variance);
        self.changes.note(&self.config.grid, None);
    }

    /// Empties the model, which goes on under `prior`.
    pub fn forget(&mut self, prior: Prior) {
        self.prior = prior;
        self.model = Model::new(self.config.local, &self.config.grid, prior);
        self.model.set_step(self.step);
        self.changes.note(&self.config.grid, None);
    }

    /// The team's configuration, with the prior that this agent is using.
    pub fn config_in_use(&self) -> TeamConfig {
        TeamConfig { prior: self.prior, ..TeamConfig::clone(&self.config) }
    }

    /// A copy whose model is packed.
    pub fn packed(&self) -> Self {
        let config = self.config.clone();
        let changes = self.changes.clone();
        Self { config, model: self.model.packed(), changes, ..*self }
    }
}

/// Of two means and variances, those with the lower variance. On a tie the second wins.
#[inline(always)]
fn surer(ours: (f64, f64), theirs: (f64, f64)) -> (f64, f64) {
    let pick = |a: f64, b: f64| if ours.1 < theirs.1 { a } else { b };
    (pick(ours.0, theirs.0), pick(ours.1, theirs.1))
}

/// The surer, at each of some positions, of the local estimate there and a second one.
pub fn surer_of(alone: &Prediction, second: impl Iterator<Item = (f64, f64)>) -> Prediction {
    Prediction::collect(second.enumerate().map(|(place, theirs)| surer(alone.get(place), theirs)))
}

/// Makes `fused` the surer of two predictions at each test point, or at each of `points`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn keep_surer(local: &Prediction, second: &Prediction, points: Option<&[usize]>, fused: &mut Prediction) {
    if let Some(points) = points {
        fused.resize(local.mean.len());
        return points.iter().for_each(|&point| fused.set(point, surer(local.get(point), second.get(point))));
    }
    fused.resize(local.mean.len());
    let [ours, theirs] = [local, second].map(|map| map.mean.iter().copied().zip(map.variance.iter().copied()));
    for ((ours, theirs), (mean, variance)) in ours.zip(theirs).zip(fused.mean.iter_mut().zip(&mut fused.variance)) {
        (*mean, *variance) = surer(ours, theirs);
    }
}
