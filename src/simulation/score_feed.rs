//! Scores a run apart from the copy that is shown, so that a worker can keep that copy's curves ahead of its play.

use super::{
    Simulation,
    context::RunContext,
    metrics::{AgentScore, Score},
    record::Curves,
};
use crate::{
    scenario::{Scenario, limits},
    world::{field::Field, path::Path},
};
use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, Serialize};

/// A run is fed only if a second copy of it is no larger than this, and its scenario lists no more numbers than this.
/// Writing more out for the worker would stall the page.
const MOST_BYTES: f64 = 300e6;
const MOST_NUMBERS: usize = 100_000;

/// The scores of some consecutive steps.
#[derive(Serialize, Deserialize)]
pub struct ScoreBatch {
    first: usize,
    /// For each step: every agent's two scores, and the central nearest baseline's. Base64 keeps all their bits.
    scores: String,
}

pub struct ScoreFeed {
    simulation: Simulation,
    curves: Curves,
    /// The steps that it has handed over.
    given: usize,
}

impl ScoreFeed {
    /// Without a true field each score builds on those before it, so they must all come from one copy.
    pub fn suits(context: &RunContext) -> bool {
        let scenario = &context.scenario;
        context.truth.is_some()
            && listed_numbers(scenario) <= MOST_NUMBERS
            && limits::state_bytes(scenario) <= MOST_BYTES
    }

    pub fn new(scenario: &Scenario) -> Self {
        let mut simulation = Simulation::new(scenario).with_central_nearest();
        let mut curves = Curves::new(&simulation.context);
        curves.note(&mut simulation);
        Self { simulation, curves, given: 0 }
    }

    /// The next steps, as far as `last` or until time is up.
    pub fn next_batch(&mut self, last: usize, has_time: impl Fn() -> bool) -> ScoreBatch {
        while self.simulation.step < last && self.curves.advance(&mut self.simulation) && has_time() {}
        let first = std::mem::replace(&mut self.given, self.curves.len());
        let scores = (first..self.given).flat_map(|step| {
            let agents = self.curves.at(step).iter().flat_map(|score| [score.alone, score.fused]);
            agents.chain([self.curves.central_nearest[step]])
        });
        let bytes: Vec<u8> =
            scores.flat_map(|score| [score.error, score.variance]).flat_map(f64::to_le_bytes).collect();
        ScoreBatch { first, scores: STANDARD.encode(bytes) }
    }
}

impl ScoreBatch {
    /// Adds the steps that come next in the curves of the same run, with so many agents.
    pub fn add_to(&self, curves: &mut Curves, agents: usize) {
        let bytes = STANDARD.decode(&self.scores).unwrap_or_default();
        let numbers = bytes.as_chunks::<8>().0.as_chunks::<2>().0.iter().map(|pair| pair.map(f64::from_le_bytes));
        let scores: Vec<Score> = numbers.map(|[error, variance]| Score { error, variance }).collect();
        for (step, scores) in (self.first..).zip(scores.chunks_exact(2 * agents + 1)) {
            let (pairs, central) = scores.as_chunks::<2>();
            if step == curves.len() {
                curves.push(pairs.iter().map(|&[alone, fused]| AgentScore { alone, fused }), Some(central[0]));
            }
        }
    }
}

/// About how many numbers the field and the paths take to write down.
fn listed_numbers(scenario: &Scenario) -> usize {
    let cells = |rows: &[Vec<Option<f64>>]| rows.iter().map(Vec::len).sum::<usize>();
    let field = match &scenario.field {
        Some(Field::Points { points }) => 3 * points.len(),
        Some(Field::Raster { rows, .. }) => cells(rows),
        Some(Field::Frames { frames, .. }) => frames.iter().map(|rows| cells(rows)).sum(),
        _ => 0,
    };
    let paths = scenario.agents.iter().map(|agent| match &agent.path {
        Path::Log { samples } => 3 * samples.len(),
        Path::Track { positions } => 2 * positions.len(),
        _ => 0,
    });
    field + paths.sum::<usize>()
}
