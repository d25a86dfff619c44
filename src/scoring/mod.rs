//! Adds up a map's squared error and variance against the true field. It reads the methods, which never see that field.
//!
//! On a static field a step changes little of a map, so only what changed is added up again.

mod anchored;
mod pieces;
mod sums;

use crate::{
    gp::changes::{Moment, Span},
    methods::{fuser::Fuser, lidgpr::Lidgpr, local::LocalState, message::Message},
    world::truth::Truth,
};
use anchored::AnchorSums;
use std::any::Any;
pub use sums::score_sums;

/// The sums from one agent's earlier steps. A copy starts empty, as do the caches of a copied method.
#[derive(Debug, Default)]
pub struct KeptSums {
    /// For each row of the local map, and when they were worked out.
    rows: Vec<[f64; 2]>,
    rows_seen: Moment,
    anchors: AnchorSums,
}

impl Clone for KeptSums {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// One agent, lent out to be scored. The truth must be static, and the same in every call.
pub struct Scoring<'a> {
    pub kept: &'a mut KeptSums,
    pub local: &'a mut LocalState,
    pub fuser: &'a mut dyn Fuser,
    pub sent: &'a Message,
    /// What the agent adds to every variance.
    pub roughness: f64,
}

fn roughened([errors, variances]: [f64; 2], roughness: f64, truth: &Truth) -> [f64; 2] {
    [errors, variances + roughness * truth.scored as f64]
}

impl Scoring<'_> {
    /// The sums of squared error and of variance over its local map.
    pub fn local(&mut self, truth: &Truth) -> [f64; 2] {
        let LocalState { config, model, changes, .. } = &mut *self.local;
        let KeptSums { rows, rows_seen, .. } = &mut *self.kept;
        let map = model.predict();
        rows.resize(config.grid.ny(), [0.0; 2]);
        for row in changes.rows_since(std::mem::replace(rows_seen, changes.now())) {
            let points = Span::whole(&config.grid, row).points(&config.grid);
            let [mean, variance, values] = [&map.mean, &map.variance, &truth.values].map(|map| &map[points.clone()]);
            rows[row] = score_sums(mean, variance, values, truth.is_masked());
        }
        roughened(sums::total(rows.iter().copied()), self.roughness, truth)
    }

    /// The sums for the local map and then the fused one, if they can be had without making the fused map.
    pub fn both(&mut self, truth: &Truth) -> Option<[[f64; 2]; 2]> {
        // Where samples age, every test point changes at every step, and making the map is quicker.
        if self.local.prior.kernel.time_scale.is_some() {
            return None;
        }
        let lidgpr: &mut Lidgpr = (&mut *self.fuser as &mut dyn Any).downcast_mut()?;
        match lidgpr.parts(self.local, self.sent) {
            Some(parts) => self
                .kept
                .anchors
                .score(parts, truth)
                .map(|both| both.map(|sums| roughened(sums, self.roughness, truth))),
            None => Some([self.local(truth); 2]),
        }
    }
}
