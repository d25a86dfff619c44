//! Readings whose author is known, and the model of a method that learns them.

use super::local::LocalState;
use crate::{
    gp::{Prior, Sample},
    world::{between, squared_distance},
};

/// One sample, or the mean of several from one small patch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    /// At their centre, with the noise of their mean and the step of the last.
    pub sample: Sample,
    /// Their mean squared distance from the centre.
    pub spread: f64,
    pub count: f64,
    /// The place among the shared points of the nearest one, if a method has found it already.
    pub cell: Option<u32>,
}

impl Observation {
    pub fn of(sample: Sample) -> Self {
        Self { sample, spread: 0.0, count: 1.0, cell: None }
    }

    /// With more noise variance in each of its readings.
    pub fn roughened(self, roughness: f64) -> Self {
        Self { sample: Sample { noise: self.sample.noise + roughness / self.count, ..self.sample }, ..self }
    }

    /// As one sample, whose noise allows for the field's curve within the patch.
    pub fn as_sample(&self, prior: &Prior) -> Sample {
        Sample { noise: self.sample.noise + prior.patch_noise(self.spread), ..self.sample }
    }

    /// The mean of both, for a static field. It passes for the `later` one.
    pub fn merged(&self, later: &Self, prior: &Prior) -> Self {
        let [first, second] = [self, later].map(|observation| prior.floored(observation.sample.noise));
        let share = first / (first + second);
        let mix = |a: f64, b: f64| a + share * (b - a);
        let apart = squared_distance(self.sample.at, later.sample.at);
        let at = between(self.sample.at, later.sample.at, share);
        let value = mix(self.sample.value, later.sample.value);
        Self {
            sample: Sample { at, value, noise: share * second, ..later.sample },
            spread: mix(self.spread, later.spread) + share * (1.0 - share) * apart,
            count: self.count + later.count,
            cell: None,
        }
    }
}

/// The regression of a method that passes on who measured what.
///
/// Where agents [review](super::config::Reviews) what they hold, such a method sends readings as they were taken and
/// learns none by itself. The agent takes its news, and teaches it what is to be believed.
pub trait TeamModel {
    /// The other agents' observations that have arrived since it was last asked.
    fn take_news(&mut self) -> Vec<Observation>;

    fn teach(&mut self, local: &LocalState, observation: &Observation);

    /// Each of `authors` is of little use from the step beside it. `recent` has the latest samples of all.
    fn discredit(&mut self, _local: &LocalState, _authors: &[(u32, u32)], _recent: &[Sample]) {}
}
