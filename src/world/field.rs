//! The kinds of true field, η, that a scenario can ask for.

use super::{Point, raster::Rows};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Field {
    /// The paper's ten random sines, scaled so that the mean of η² is `snr` times the mean noise variance.
    Sines {
        snr: f64,
    },
    /// η = Σ a sin(w1 x + w2 y) over the terms `[a, w1, w2]`.
    Waves {
        terms: Vec<[f64; 3]>,
    },
    /// A draw from a Gaussian process prior, which changes if the kernel has a time scale.
    Prior(OwnPrior),
    Peaks {
        amplitude: f64,
    },
    Front {
        amplitude: f64,
    },
    Plume {
        amplitude: f64,
    },
    /// Scattered `[x, y, value]`, masked outside their hull.
    Points {
        points: Arc<[[f64; 3]]>,
    },
    /// A lattice whose first and last nodes lie on `x` and `y`. `rows[0]` is at the lowest y; `null` is masked.
    Raster {
        x: [f64; 2],
        y: [f64; 2],
        rows: Arc<[Vec<Option<f64>>]>,
    },
    /// A draw from the prior that changes with this time scale, whatever the agents assume.
    ChangingPrior {
        time_scale: f64,
    },
    /// `wind` is a distance a step.
    DriftingPlume {
        amplitude: f64,
        source: Point,
        wind: Point,
    },
    /// The peaks, going round once in `period` steps.
    Swirl {
        amplitude: f64,
        period: f64,
    },
    /// A raster for each of `steps`, which rise.
    Frames {
        x: [f64; 2],
        y: [f64; 2],
        steps: Vec<f64>,
        frames: Arc<[Rows]>,
    },
}

/// Where the prior that a field is drawn from differs from the one that the agents are given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OwnPrior {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length_scale: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub signal_variance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean: Option<f64>,
}

impl OwnPrior {
    /// The agents' ingredients, with these in their place.
    pub fn over(&self, agents: Ingredients) -> Ingredients {
        Ingredients {
            length_scale: self.length_scale.unwrap_or(agents.length_scale),
            signal_variance: self.signal_variance.unwrap_or(agents.signal_variance),
            prior_mean: self.mean.unwrap_or(agents.prior_mean),
            ..agents
        }
    }
}

/// What a field depends on besides its own parameters and the grid.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ingredients {
    pub seed: u64,
    pub mean_noise: f64,
    pub prior_mean: f64,
    pub signal_variance: f64,
    pub length_scale: f64,
    /// 2ν of a Matérn kernel; `None` for the squared exponential.
    pub spectral_freedom: Option<usize>,
    pub time_scale: Option<f64>,
}

impl Field {
    /// A draw from the very prior that the agents are given.
    pub fn prior() -> Self {
        Self::Prior(OwnPrior::default())
    }

    /// `all` without what this field ignores, so that equal ingredients mean an equal field.
    pub fn uses(&self, all: Ingredients) -> Ingredients {
        let seeded = Ingredients { seed: all.seed, ..Ingredients::default() };
        match self {
            Self::Prior(own) => Ingredients { mean_noise: 0.0, ..own.over(all) },
            Self::ChangingPrior { time_scale } => Ingredients { mean_noise: 0.0, time_scale: Some(*time_scale), ..all },
            Self::Sines { .. } => Ingredients { mean_noise: all.mean_noise, ..seeded },
            Self::Peaks { .. } | Self::Front { .. } | Self::Plume { .. } => seeded,
            Self::DriftingPlume { .. } | Self::Swirl { .. } => seeded,
            Self::Waves { .. } | Self::Points { .. } | Self::Raster { .. } | Self::Frames { .. } => {
                Ingredients::default()
            }
        }
    }

    /// The static field that is most like this one.
    pub fn at_rest(&self) -> Self {
        match *self {
            Self::ChangingPrior { .. } => Self::prior(),
            Self::DriftingPlume { amplitude, .. } => Self::Plume { amplitude },
            Self::Swirl { amplitude, .. } => Self::Peaks { amplitude },
            Self::Frames { x, y, ref frames, .. } => Self::Raster { x, y, rows: frames[0][..].into() },
            _ => self.clone(),
        }
    }
}
