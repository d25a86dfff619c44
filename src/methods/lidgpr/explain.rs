//! The numbers behind one test point of a LiDGPR map, read from the state that made the map.

use super::{
    fusion::{Fusion, Verdict, thirds},
    tables::Tables,
};
use crate::{
    methods::explain::{Explanation, Question, estimate, formula, text},
    world::{Point, distance},
};

pub struct Explainer<'a> {
    pub tables: &'a Tables,
    pub fusion: &'a Fusion,
    pub states: &'a [f64],
    pub gain: f64,
    pub question: &'a Question<'a>,
}

/// The mean and the variance at a shared point: the agent's own, and the team's.
struct SharedPoint {
    place: usize,
    at: Point,
    local: (f64, f64),
    team: (f64, f64),
    lambda: f64,
    verdict: Verdict,
}

fn reason(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Usable => "both are below its own variance there",
        Verdict::NoPrecision => "ξ is not positive",
        Verdict::NoSurer => "the team is no surer there than it is",
        Verdict::OthersKnowLess => "the average variance λ is not below its own",
    }
}

impl Explainer<'_> {
    pub fn add_to(&self, explanation: &mut Explanation) {
        let Question { point, at, local, fused, .. } = *self.question;
        let Some((place, correlation, offer)) = self.fusion.anchor(self.tables, point) else {
            if let Some(nearest) = self.nearest_within(f64::INFINITY) {
                self.consensus(&nearest, None, explanation);
            }
            let lines = [text("No shared point is usable, so it is the local one."), estimate(fused)];
            return explanation.section("Fused estimate", lines);
        };
        let from = self.shared_point(place);
        let weight = offer.weight(correlation, local.1);
        self.consensus(&from, self.nearest_within(distance(at, from.at) * (1.0 - 1e-9)), explanation);
        let trust = formula(
            "v = gain · ρ · [ min ( var , var ( a ) ) / var ( a ) ] = ! · # · [ # / # ] = !",
            &[self.gain, correlation, local.1.min(from.local.1), from.local.1, weight],
        );
        explanation.section("How far to trust it", [text("ρ is the correlation with a."), trust]);
        let lines = [
            text("Local, plus v (or v²) times what the team adds at a."),
            formula("mean = ! + # · ( # − # ) = !", &[local.0, weight, from.team.0, from.local.0, fused.0]),
            formula("var = ! + #² · ( # − # ) = !", &[local.1, weight, from.team.1, from.local.1, fused.1]),
        ];
        explanation.section("Fused estimate", lines);
        explanation.shared_point = Some(from.at);
    }

    fn nearest_within(&self, reach: f64) -> Option<SharedPoint> {
        let distances =
            self.tables.shared.iter().map(|&index| distance(self.question.at, self.tables.grid.point(index)));
        let nearest = distances.enumerate().filter(|(_, away)| *away < reach).min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.map(|(place, _)| self.shared_point(place))
    }

    fn shared_point(&self, place: usize) -> SharedPoint {
        let states @ [theta, xi, lambda] = thirds(self.states).map(|part| part[place]);
        let local = self.fusion.local.get(place);
        let at = self.tables.grid.point(self.tables.shared[place]);
        let verdict = Verdict::of(states, local.1);
        SharedPoint { place, at, local, team: (theta / xi, 1.0 / xi), lambda, verdict }
    }

    /// `nearer` is a shared point that would have been used if it were usable.
    fn consensus(&self, shared: &SharedPoint, nearer: Option<SharedPoint>, explanation: &mut Explanation) {
        let question = self.question;
        let count = self.tables.shared.len();
        let lead = format!(
            "At the shared point a = {}, from what was sent an exchange ago. θ, ξ and λ track the team's mean/var, 1/var and var.",
            question.place(shared.at)
        );
        let states = [("θ", shared.place), ("ξ", count + shared.place), ("λ", 2 * count + shared.place)];
        explanation.section("Consensus", [text(lead)].into_iter().chain(question.consensus(self.states, &states)));
        let usable = if shared.verdict == Verdict::Usable { "Usable" } else { "Not usable" };
        let lines = [
            formula("mean_team = [ θ / ξ ] = ! , var_team = [ 1 / ξ ] = !", &[shared.team.0, shared.team.1]),
            formula("λ = ! , var ( a ) = !", &[shared.lambda, shared.local.1]),
            text(format!("{usable}: {}.", reason(shared.verdict))),
        ];
        let nearer = nearer
            .map(|nearer| text(format!("{} is nearer, but {}.", question.place(nearer.at), reason(nearer.verdict))));
        explanation.section("Is it usable?", lines.into_iter().chain(nearer));
    }
}
