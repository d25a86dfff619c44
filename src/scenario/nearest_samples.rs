//! How many of a run's samples are ever the nearest to a shared point. That bounds what relay's second model learns.

use super::ScenarioSpec;
use crate::world::{
    Point,
    grid::Grid,
    path::{Path, Reading, Walker},
    random::{Purpose, Stream},
    squared_distance,
};
use std::collections::VecDeque;

/// Beyond this many pairs of a sample and a shared point, counting would make a scenario slow to check.
const MOST_PAIRS: usize = 20_000_000;

/// Walks the paths without running the team. `None` if that would take long, or if explorers make them unknown.
pub fn count(spec: &ScenarioSpec) -> Option<usize> {
    let explores = spec.agents.iter().any(|agent| matches!(agent.path, Path::Explorer { .. }));
    if explores || (spec.steps * spec.agents.len()).saturating_mul(spec.shared.count(spec.grid)) > MOST_PAIRS {
        return None;
    }
    let grid = Grid::new(spec.domain, spec.grid);
    let shared: Vec<Point> = spec.shared.indices(&grid, |_| true).into_iter().map(|index| grid.point(index)).collect();
    let motion = |agent: usize| Stream::new(spec.seed, Purpose::Motion, [spec.agent_id(agent).into(), 0]);
    let walker = |agent: usize| Walker::new(&spec.agents[agent].path, &spec.domain, motion(agent));
    let mut walkers: Vec<Walker> = (0..spec.agents.len()).map(walker).collect();

    // A sample can be beaten only by those that have had time to cross the team, at about four agents a step.
    let delay = spec.agents.len().div_ceil(4);
    let mut on_the_way: VecDeque<Vec<Point>> = VecDeque::new();
    let mut least = vec![f64::INFINITY; shared.len()];
    let mut count = 0;
    for step in 1..=spec.steps {
        let mut samples = Vec::new();
        for (walker, agent) in walkers.iter_mut().zip(&spec.agents) {
            let reading = walker.advance(&agent.path, step, &spec.domain, |at, _| at);
            samples.extend((!matches!(reading, Reading::Nothing)).then_some(walker.position));
        }
        let wins =
            |at: &&Point| shared.iter().zip(&least).any(|(&point, &least)| squared_distance(point, **at) < least);
        count += samples.iter().filter(wins).count();
        on_the_way.push_back(samples);
        for at in on_the_way.pop_front_if(|_| step >= delay).unwrap_or_default() {
            least.iter_mut().zip(&shared).for_each(|(least, &point)| *least = least.min(squared_distance(point, at)));
        }
    }
    Some(count)
}
