//! What all authors' records say of each cell, and the regression on that.

use super::{
    pieces::{self, Piece},
    summary::Summary,
};
use crate::{
    gp::{Prediction, Prior, Sample, full::Full, tiled::Tiled},
    methods::config::TeamConfig,
    world::{Point, squared_distance},
};
use std::sync::Arc;

const UNSEEN: u32 = u32::MAX;

#[derive(Clone, Debug)]
enum Regression {
    /// `nearest` or `neighbours`, on one observation a cell. With it, each cell's place among those observations.
    Near(Tiled, Vec<u32>),
    /// `full`, on one observation for each piece. News is mostly single samples, so this is close to having every
    /// sample, and between merges it only ever adds a row to the model.
    Full(Box<Full>, Vec<Piece>),
}

#[derive(Clone, Debug)]
pub struct Cells {
    /// The shared points. A cell is the places nearest to one of them.
    origins: Arc<[Point]>,
    merged: Vec<Summary>,
    regression: Regression,
}

fn worth(prior: &Prior, before: &Summary, after: &Summary) -> f64 {
    (before.doubt(prior, after.step) - after.doubt(prior, after.step)).max(0.0)
}

impl Cells {
    pub fn new(config: &TeamConfig) -> Self {
        let grid = config.grid.clone();
        let cells = config.shared.len();
        let regression = match config.local.count() {
            Some(count) => Regression::Near(Tiled::new(grid, config.prior, count), vec![UNSEEN; cells]),
            None => Regression::Full(Box::new(Full::new(grid, config.prior)), Vec::new()),
        };
        Self { origins: config.shared_positions(), merged: vec![Summary::default(); cells], regression }
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// The cell that a position lies in, and its shared point. There is none without shared points.
    pub fn containing(&self, at: Point) -> Option<(usize, Point)> {
        let distances = self.origins.iter().map(|&origin| squared_distance(origin, at)).enumerate();
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(cell, _)| (cell, self.origins[cell]))
    }

    pub fn get(&self, cell: usize) -> (&Summary, Point) {
        (&self.merged[cell], self.origins[cell])
    }

    /// Merges news into a cell, and returns how much it lowers the doubt there. `agent` is whose map this is.
    pub fn add(&mut self, prior: &Prior, cell: usize, news: &Summary, agent: usize) -> f64 {
        let before = self.merged[cell];
        let cells = self.len();
        self.merged[cell] = before.merged(news, prior);
        match &mut self.regression {
            Regression::Near(model, places) => {
                let observation = self.merged[cell].observation(prior, cell, self.origins[cell]);
                match places[cell] {
                    UNSEEN => places[cell] = model.push(observation) as u32,
                    place => model.replace(place as usize, observation),
                }
            }
            Regression::Full(model, pieces) => {
                model.learn_mean(news.observation(prior, cell, self.origins[cell]), news.spread);
                pieces.push(Piece { cell, summary: *news });
                // Agents merge at different steps, so that the page never has to solve all their models in one frame.
                let [fewest, most] = pieces::limits(cells);
                if pieces.len() >= most - agent % 8 * (most - fewest) / 16 {
                    pieces::merge_down(pieces, fewest, prior);
                    self.observe_afresh(prior);
                }
            }
        }
        worth(prior, &before, &self.merged[cell])
    }

    /// What [`Self::add`] would return.
    pub fn worth_of(&self, prior: &Prior, cell: usize, news: &Summary) -> f64 {
        worth(prior, &self.merged[cell], &self.merged[cell].merged(news, prior))
    }

    /// Gives the model all its observations again.
    fn observe_afresh(&mut self, prior: &Prior) {
        let observation = |cell: usize, summary: &Summary| summary.observation(prior, cell, self.origins[cell]);
        match &mut self.regression {
            Regression::Near(model, places) => {
                let seen = places.iter().enumerate().filter(|(_, place)| **place != UNSEEN);
                seen.for_each(|(cell, &place)| model.replace(place as usize, observation(cell, &self.merged[cell])));
            }
            Regression::Full(model, pieces) => {
                model.truncate(0);
                pieces
                    .iter()
                    .for_each(|Piece { cell, summary }| model.learn_mean(observation(*cell, summary), summary.spread));
            }
        }
    }

    pub fn retune(&mut self, prior: &Prior) {
        match &mut self.regression {
            Regression::Near(model, _) => model.retune(prior.kernel.signal_variance),
            Regression::Full(model, _) => model.retune(prior.kernel.signal_variance),
        }
        self.observe_afresh(prior);
    }

    /// The prediction for `step`, up to date at `points` or else everywhere.
    pub fn predict(&mut self, step: u32, points: Option<&[usize]>) -> &Prediction {
        match &mut self.regression {
            Regression::Near(model, _) => {
                model.set_step(step);
                match points {
                    Some(points) => model.refresh(points.iter().copied()),
                    None => _ = model.predict(),
                }
                model.prediction()
            }
            Regression::Full(model, _) => {
                model.set_step(step);
                model.predict()
            }
        }
    }

    /// The estimate at any position, as of the last prediction.
    pub fn estimate_at(&self, at: Point) -> (f64, f64) {
        match &self.regression {
            Regression::Near(model, _) => model.estimate_at(at),
            Regression::Full(model, _) => model.estimate_at(at),
        }
    }

    /// The estimate at a test point in the last prediction, and the observations behind it.
    pub fn evidence(&self, point: usize) -> ((f64, f64), Vec<Sample>) {
        match &self.regression {
            Regression::Near(model, _) => (model.prediction().get(point), model.evidence(point)),
            Regression::Full(model, _) => (model.prediction().get(point), model.samples().to_vec()),
        }
    }

    pub fn work_ahead(&mut self) -> bool {
        if let Regression::Full(model, _) = &mut self.regression { model.work_ahead() } else { false }
    }

    /// A small copy, with its model unsolved.
    pub fn packed(&self) -> Self {
        let regression = match &self.regression {
            Regression::Full(model, pieces) => Regression::Full(Box::new(model.unsolved()), pieces.clone()),
            near => near.clone(),
        };
        Self { origins: self.origins.clone(), merged: self.merged.clone(), regression }
    }
}
