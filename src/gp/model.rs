//! One interface to the regressions, whichever samples they use.

use super::{Prediction, Prior, Sample, full::Full, nearest::Nearest, neighbours::Neighbours, tiled::Tiled};
use crate::{
    gp::changes::Span,
    world::{Point, grid::Grid},
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Which samples a prediction uses. Where the field changes, the nearest are those most correlated with it now.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Local {
    /// The nearest sample alone, as in the paper.
    Nearest {},
    /// Exact regression on the nearest few.
    Neighbours {
        /// How many.
        count: usize,
    },
    /// Exact regression on all of them.
    Full {},
}

impl Local {
    /// The most samples that one test point uses, unless it uses all.
    pub fn count(self) -> Option<usize> {
        match self {
            Self::Nearest {} => Some(1),
            Self::Neighbours { count } => Some(count),
            Self::Full {} => None,
        }
    }
}

/// A regression. Its prediction depends on its samples and the step alone, not on when it was last asked.
#[derive(Clone, Debug)]
pub enum Model {
    Nearest(Nearest),
    Neighbours(Box<Neighbours>),
    /// Either of those two, for a changing field.
    Tiled(Tiled),
    Full(Full),
}

impl Model {
    pub fn new(kind: Local, grid: &Arc<Grid>, prior: Prior) -> Self {
        match (kind, kind.count()) {
            (_, None) => Self::Full(Full::new(grid.clone(), prior)),
            (_, Some(count)) if prior.kernel.time_scale.is_some() => {
                Self::Tiled(Tiled::new(grid.clone(), prior, count))
            }
            (Local::Nearest {}, _) => Self::Nearest(Nearest::new(grid.clone(), prior)),
            (_, Some(count)) => Self::Neighbours(Box::new(Neighbours::new(grid.clone(), prior, count))),
        }
    }

    /// Returns the spans outside which the prediction is as it was, or `None` if it may have changed anywhere.
    pub fn learn(&mut self, sample: Sample) -> Option<&[Span]> {
        match self {
            Self::Nearest(model) => return Some(model.learn(sample)),
            Self::Neighbours(model) => return Some(model.learn(sample)),
            Self::Tiled(model) => model.learn(sample),
            Self::Full(model) => model.learn(sample),
        }
        None
    }

    /// Predicts from now on for the field at this step, which no sample may follow.
    pub fn set_step(&mut self, step: u32) {
        match self {
            Self::Nearest(_) | Self::Neighbours(_) => {}
            Self::Tiled(model) => model.set_step(step),
            Self::Full(model) => model.set_step(step),
        }
    }

    /// A copy for a checkpoint, which is of no use until [`Self::unpack`].
    pub fn packed(&self) -> Self {
        if let Self::Nearest(model) = self { Self::Nearest(model.packed()) } else { self.clone() }
    }

    pub fn unpack(&mut self) {
        if let Self::Nearest(model) = self {
            model.unpack();
        }
    }

    /// Predicts from now on as if σ_f² had always been `signal_variance`.
    pub fn retune(&mut self, signal_variance: f64) {
        match self {
            Self::Nearest(model) => model.retune(signal_variance),
            Self::Neighbours(model) => model.retune(signal_variance),
            Self::Tiled(model) => model.retune(signal_variance),
            Self::Full(model) => model.retune(signal_variance),
        }
    }

    /// Does one short piece of the work for a prediction, if it would otherwise be long. Returns whether it did.
    pub fn work_ahead(&mut self) -> bool {
        if let Self::Full(model) = self { model.work_ahead() } else { false }
    }

    /// The prediction, up to date at `points` and possibly stale elsewhere.
    pub fn predict_at(&mut self, points: impl Iterator<Item = usize> + Clone) -> &Prediction {
        match self {
            Self::Nearest(_) => {}
            Self::Neighbours(model) => model.refresh(points),
            Self::Tiled(model) => model.refresh(points),
            Self::Full(model) => _ = model.predict(),
        }
        self.prediction()
    }

    /// [`Self::predict_at`] the given points, or else everywhere.
    pub fn predict_where(&mut self, points: Option<&[usize]>) -> &Prediction {
        if let Some(points) = points { self.predict_at(points.iter().copied()) } else { self.predict() }
    }

    pub fn predict(&mut self) -> &Prediction {
        match self {
            Self::Nearest(_) => {}
            Self::Neighbours(model) => model.refresh(0..model.len()),
            Self::Tiled(model) => _ = model.predict(),
            Self::Full(model) => _ = model.predict(),
        }
        self.prediction()
    }

    /// The prediction as last worked out, which [`Self::predict`] brings up to date.
    pub fn prediction(&self) -> &Prediction {
        match self {
            Self::Nearest(model) => model.prediction(),
            Self::Neighbours(model) => model.prediction(),
            Self::Tiled(model) => model.prediction(),
            Self::Full(model) => model.prediction(),
        }
    }

    /// The estimate at any position, just after [`Self::predict`]. All but the full model have forgotten the samples
    /// that no test point needs.
    pub fn estimate_at(&self, at: Point) -> (f64, f64) {
        match self {
            Self::Nearest(model) => model.estimate_at(at),
            Self::Neighbours(model) => model.estimate_at(at),
            Self::Tiled(model) => model.estimate_at(at),
            Self::Full(model) => model.estimate_at(at),
        }
    }

    /// The samples behind the last prediction at one test point. Averaged repeats count as one.
    pub fn evidence(&self, point: usize) -> Vec<Sample> {
        match self {
            Self::Nearest(model) => model.evidence(point).into_iter().collect(),
            Self::Neighbours(model) => model.evidence(point),
            Self::Tiled(model) => model.evidence(point),
            Self::Full(model) => model.samples().to_vec(),
        }
    }
}
