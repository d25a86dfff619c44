//! An agent's maps, which are worked out only when asked for, and the views into them.

use super::state::Agent;
use crate::{
    error::{Error, Result, each, within},
    gp::Prediction,
    methods::{
        explain::{Explanation, Question, formula, text},
        external::External,
        fuser::Learned,
    },
    scoring::Scoring,
    words::grouped,
    world::{COORDINATES, Point},
};
use serde::Serialize;
use std::any::Any;

/// An agent's two maps.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Beliefs<'a> {
    /// From its own samples alone.
    pub local: &'a Prediction,
    /// With what it has heard.
    pub fused: &'a Prediction,
}

impl Agent {
    /// Its maps, which are worked out only when asked for.
    pub fn predict(&mut self) -> Beliefs<'_> {
        if !std::mem::replace(&mut self.fused.fresh, true) {
            self.local.model.predict();
            self.fuser.predict(&mut self.local, &self.message, None, &mut self.fused.map);
            self.roughen_maps();
        }
        self.beliefs()
    }

    /// The variance of the field's detail that the kernel leaves out. The methods work without it, and it is added to
    /// the maps that they give.
    pub(super) fn roughness(&self) -> f64 {
        self.reviewer.as_ref().map_or(0.0, |reviewer| reviewer.roughness)
    }

    fn roughen_maps(&mut self) {
        let roughness = self.roughness();
        if roughness > 0.0 {
            self.fused.rough_local.copy(self.local.model.prediction());
            self.fused.rough_local.widen(roughness);
            self.fused.map.widen(roughness);
        }
    }

    fn beliefs(&self) -> Beliefs<'_> {
        let local = if self.roughness() > 0.0 { &self.fused.rough_local } else { self.local.model.prediction() };
        Beliefs { local, fused: &self.fused.map }
    }

    /// Its local and then its fused estimates at any positions, in their order.
    ///
    /// They are the method's own formulas, and equal the maps at the test points. The `nearest` and `neighbours` models
    /// use only the samples that some test point has needed. Committee and custom methods know the test points alone, so
    /// their fused map is interpolated bilinearly, and a position outside the domain is refused.
    pub fn predict_at_points(&mut self, positions: &[[f64; 2]]) -> Result<[Prediction; 2]> {
        each("positions", positions, |at| at.iter().try_for_each(|&coordinate| within("", coordinate, COORDINATES)))?;
        self.predict();
        self.check_method()?;
        let mut local = Prediction::collect(positions.iter().map(|&at| self.local.model.estimate_at(at)));
        let mut fused = match self.fuser.estimates_at(&self.local, &self.message, positions, &local) {
            Some(mut fused) => {
                fused.widen(self.roughness());
                fused
            }
            None => self.interpolated(positions)?,
        };
        local.widen(self.roughness());
        // Equally near samples or shared points must be told apart as the maps do it.
        let grid = &self.local.config.grid;
        for (place, &at) in positions.iter().enumerate() {
            let point = grid.nearest(at);
            if grid.point(point) == at {
                local.set(place, self.beliefs().local.get(point));
                fused.set(place, self.fused.map.get(point));
            }
        }
        Ok([local, fused])
    }

    fn interpolated(&self, positions: &[Point]) -> Result<Prediction> {
        let grid = &self.local.config.grid;
        let outside = || Error::invalid("", format!("is outside the domain, where {} has no map", self.method));
        each("positions", positions, |&at| if grid.domain.clamp(at) == at { Ok(()) } else { Err(outside()) })?;
        let Prediction { mean, variance } = &self.fused.map;
        Ok(Prediction::collect(
            positions.iter().map(|&at| (grid.interpolate(mean, at), grid.interpolate(variance, at))),
        ))
    }

    /// Its maps, which may be wrong except at `points`.
    pub(crate) fn predict_at(&mut self, points: &[usize]) -> Beliefs<'_> {
        if !self.fused.fresh {
            self.local.model.predict_where(Some(points));
            self.fuser.predict(&mut self.local, &self.message, Some(points), &mut self.fused.map);
            self.roughen_maps();
        }
        self.beliefs()
    }

    /// Does one short piece of the work for [`Self::predict`], if that would otherwise be long. Returns whether it did.
    pub(crate) fn work_ahead(&mut self) -> bool {
        self.local.model.work_ahead() || self.fuser.work_ahead()
    }

    pub(crate) fn local_map(&mut self) -> &Prediction {
        if self.roughness() > 0.0 { self.predict().local } else { self.local.model.predict() }
    }

    pub(crate) fn scoring(&mut self) -> Scoring<'_> {
        let roughness = self.roughness();
        Scoring {
            kept: &mut self.kept_sums,
            local: &mut self.local,
            fuser: &mut *self.fuser,
            sent: &self.message,
            roughness,
        }
    }

    pub(crate) fn set_map(&mut self, map: Prediction) -> Result<()> {
        let Some(external) = (&mut *self.fuser as &mut dyn Any).downcast_mut::<External>() else {
            return Err(Error::invalid("method", format!("{} makes its own maps; use Method::external", self.method)));
        };
        external.map = Some(map);
        self.fused.fresh = false;
        Ok(())
    }

    /// The fused map, for a passing look. Agents whose maps nobody keeps take turns with `scratch`, which stays in the
    /// processor's cache.
    pub(crate) fn glance<'a>(&'a mut self, scratch: &'a mut Prediction) -> &'a Prediction {
        if !self.fused.map.mean.is_empty() {
            return self.predict().fused;
        }
        self.fuser.predict(&mut self.local, &self.message, None, scratch);
        scratch.widen(self.roughness());
        scratch
    }

    /// For each shared point, whether fusion may use it. Empty unless its method tells them apart.
    #[doc(hidden)]
    pub fn usable(&mut self) -> &[bool] {
        self.predict();
        self.fuser.details(&self.local).usable
    }

    /// Other agents' samples that its method has brought it.
    #[doc(hidden)]
    pub fn learned(&self) -> &[Learned] {
        self.fuser.details(&self.local).learned
    }

    /// The share of a correction that its method applies.
    #[doc(hidden)]
    pub fn gain(&self) -> f64 {
        self.fuser.details(&self.local).gain.unwrap_or(1.0)
    }

    /// The states that it sent in the exchange before, if its method keeps them.
    pub(crate) fn sent_before(&self) -> &[f64] {
        self.fuser.sent_before()
    }

    /// The arithmetic behind one test point of the maps that it last predicted.
    pub(crate) fn explain(&self, question: &Question) -> Explanation {
        let local = &self.local;
        let roughness = self.roughness();
        let smooth = |(mean, variance): (f64, f64)| (mean, variance - roughness);
        let question = &Question { local: smooth(question.local), fused: smooth(question.fused), ..*question };
        let mut explanation = Explanation::default();
        explanation.local(
            (&local.prior, local.config.local, local.step),
            question,
            local.model.evidence(question.point),
        );
        self.fuser.explain(local, &self.message, question, &mut explanation);
        if roughness > 0.0 {
            let why = text("It has found detail that is too fine for its kernel, and adds that to every variance.");
            let sum = formula("var = # + # = !", &[question.fused.1, roughness, question.fused.1 + roughness]);
            explanation.section("Roughness", [why, sum]);
        }
        let size = format!("It is sending {} numbers to each listener.", grouped(self.message.numbers() as u64));
        explanation.section("Its message", [text(size), text(self.method.about().message)]);
        explanation
    }

    /// Takes over another agent's room for a fused map, to save allocating it again.
    pub(crate) fn inherit_memory(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.fused, &mut other.fused);
        self.fused.fresh = false;
        other.fused.fresh = false;
    }
}
