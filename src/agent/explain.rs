//! The numbers behind one test point of an agent's map, read from the state that made the map.

use super::{Agent, Talk, consensus::thirds, fusion::Verdict};
use crate::{
    gp::{Prediction, Sample},
    world::{Point, distance},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    pub variance: f64,
}

impl Estimate {
    fn at(prediction: &Prediction, point: usize) -> Self {
        Self { mean: prediction.mean[point], variance: prediction.variance[point] }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Explanation {
    pub at: Point,
    pub signal_variance: f64,
    /// The local model's samples here, nearest first.
    pub evidence: Vec<Evidence>,
    pub local: Estimate,
    /// LiDGPR: the nearest shared point, if it is not usable.
    pub passed_over: Option<SharedPoint>,
    /// LiDGPR: the nearest usable shared point.
    pub borrowed: Option<Borrowed>,
    /// Relay: the second model's samples, nearest first, and its estimate.
    pub relayed: Option<(Vec<Evidence>, Estimate)>,
    pub fused: Estimate,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evidence {
    pub sample: Sample,
    pub distance: f64,
    /// k = κ(distance)
    pub covariance: f64,
    /// σᵢ² after the floor.
    pub noise: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SharedPoint {
    /// Its place in the list of shared points.
    pub place: usize,
    pub at: Point,
    /// θ, ξ and λ.
    pub states: [f64; 3],
    pub local: Estimate,
    pub distributed: Estimate,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Borrowed {
    pub from: SharedPoint,
    pub gain: f64,
    pub correlation: f64,
    /// v
    pub weight: f64,
}

impl Agent {
    pub(crate) fn explain(&mut self, point: usize) -> Explanation {
        let beliefs = self.predict();
        let (local, fused) = (Estimate::at(beliefs.local, point), Estimate::at(beliefs.fused, point));
        let (grid, at) = (&self.config.grid, self.config.grid.point(point));
        let weigh = |samples: Vec<Sample>| {
            let weighed = samples.into_iter().map(|sample| Evidence {
                sample,
                distance: distance(at, sample.at),
                covariance: self.prior.kernel.covariance(at, sample.at),
                noise: self.prior.floored(sample.noise),
            });
            let mut evidence: Vec<Evidence> = weighed.collect();
            evidence.sort_by(|a, b| a.distance.total_cmp(&b.distance));
            evidence
        };
        let (mut passed_over, mut borrowed, mut relayed) = (None, None, None);
        if let Talk::Relay(relay) = &self.talk {
            relayed = Some((weigh(relay.model.evidence(point)), Estimate::at(relay.model.prediction(), point)));
        } else {
            borrowed = self.derived.fusion.anchor(&self.config, point).map(|(place, correlation, offer)| Borrowed {
                from: self.shared_point(place),
                gain: self.gain(),
                correlation,
                weight: offer.weight(correlation, local.variance),
            });
            let reach = borrowed.map_or(f64::INFINITY, |borrowed| distance(at, borrowed.from.at) * (1.0 - 1e-9));
            let distances = self.config.shared.iter().map(|&index| distance(at, grid.point(index))).enumerate();
            let nearest = distances.filter(|(_, away)| *away < reach).min_by(|a, b| a.1.total_cmp(&b.1));
            passed_over = nearest.map(|(place, _)| self.shared_point(place));
        }
        let (evidence, signal_variance) = (weigh(self.local.evidence(point)), self.signal_variance());
        Explanation { at, signal_variance, evidence, local, passed_over, borrowed, relayed, fused }
    }

    fn shared_point(&self, place: usize) -> SharedPoint {
        let (index, states) = (self.config.shared[place], thirds(&self.message.states).map(|part| part[place]));
        let local = Estimate::at(self.local.prediction(), index);
        let distributed = Estimate { mean: states[0] / states[1], variance: 1.0 / states[1] };
        let verdict = Verdict::of(states, local.variance);
        SharedPoint { place, at: self.config.grid.point(index), states, local, distributed, verdict }
    }

    /// θ, ξ and λ at one shared point as it sent them a step ago.
    pub(crate) fn sent_before(&self, place: usize) -> Option<[f64; 3]> {
        let Talk::Lidgpr(consensus, _) = &self.talk else { return None };
        Some(thirds(consensus.previous()).map(|part| part[place]))
    }
}
