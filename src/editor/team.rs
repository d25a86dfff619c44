//! Edits to the agents and their paths.

use crate::{
    network::{Network, graph::Graph},
    scenario::{Member, Scenario, ScenarioSpec, limits},
    util::error::{Error, Result},
    util::words::rounded,
    world::{Point, distance, grid::Grid, path::Path},
};

/// A stride that samples about once a length scale, within what looks right on screen.
pub fn usual_speed(spec: &ScenarioSpec) -> f64 {
    let span = spec.domain.span();
    rounded((0.8 * spec.kernel.length_scale).clamp(span / 100.0, span / 25.0), 2)
}

/// Ids default to places in the list, so they are written down before those change.
fn pin_ids(spec: &mut ScenarioSpec) {
    spec.agents.iter_mut().zip(0..).for_each(|(agent, place)| agent.id = agent.id.or(Some(place)));
}

fn regraph(spec: &mut ScenarioSpec, before: usize, hears: impl Fn(&Graph, usize, usize) -> bool) {
    if !matches!(spec.network, Network::Range { .. } | Network::Recorded { .. }) {
        let graphs = spec
            .network
            .graphs(before)
            .into_iter()
            .map(|old| Graph::from_fn(spec.agents.len(), |i, j| hears(&old, i, j)));
        spec.network = Network::from_graphs(&graphs.collect::<Vec<_>>());
    }
}

/// A random walker in the emptiest place, linked to the last agent.
pub fn add(spec: &mut ScenarioSpec) {
    pin_ids(spec);
    let (count, starts) =
        (spec.agents.len(), spec.agents.iter().filter_map(|agent| agent.path.start()).collect::<Vec<_>>());
    let places =
        Grid::new(crate::world::grid::Domain::around([0.1, 0.9].map(|share| spec.domain.at([share; 2]))), [9, 9]);
    let room = |at: &Point| starts.iter().map(|&start| distance(start, *at)).fold(f64::MAX, f64::min);
    let start = places.points().max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default();
    let id = (0..).find(|&id| spec.agents.iter().all(|agent| agent.id != Some(id)));
    let (noise_variance, speed) = (spec.agents[count - 1].noise_variance, usual_speed(spec));
    spec.agents.push(Member { id, name: String::new(), noise_variance, path: Path::RandomWalk { start, speed } });
    regraph(spec, count, |old, i, j| if i.max(j) == count { i.min(j) == count - 1 } else { old.hears(i, j) });
}

/// Its links and events go with it. The others keep theirs, and their random streams.
pub fn remove(spec: &mut ScenarioSpec, agent: usize) {
    pin_ids(spec);
    spec.agents.remove(agent);
    spec.remove_from_records(agent);
    let before = |index: usize| index + usize::from(index >= agent);
    regraph(spec, spec.agents.len() + 1, |old, i, j| old.hears(before(i), before(j)));
    spec.events.retain_mut(|event| {
        let concerned = event.parts().1;
        let stays = !concerned.contains(&agent);
        concerned.iter_mut().for_each(|index| *index -= usize::from(*index > agent));
        stays
    });
}

pub fn reroute(scenario: &Scenario, agent: usize, path: Path) -> Result<Scenario> {
    let rerouted = scenario.with(|spec| spec.agents[agent].path = path)?;
    let needed = rerouted.agents[agent].path.route().map_or(0, |route| route.steps());
    rerouted.with(|spec| spec.steps = spec.steps.max(needed.min(limits::STEPS)))
}

pub fn shifted(path: &Path, by: Point) -> Result<Path> {
    let shift = |at: &mut Point| *at = [at[0] + by[0], at[1] + by[1]];
    let mut path = path.clone();
    match &mut path {
        Path::Spiral { start, .. }
        | Path::RandomWalk { start, .. }
        | Path::Explorer { start, .. }
        | Path::Parked { at: start } => shift(start),
        Path::Drawn { points, .. } => points.iter_mut().for_each(shift),
        Path::Lawnmower { from, to, .. } => [from, to].into_iter().for_each(shift),
        Path::Track { positions } => std::sync::Arc::make_mut(positions).iter_mut().flatten().for_each(shift),
        Path::Log { .. } => {
            return Err(Error::invalid("path", "a log cannot be moved, as its values belong where they were measured"));
        }
    }
    Ok(path)
}

/// A path of each kind that can be chosen from a list, starting where the agent starts now.
pub fn ready_paths(spec: &ScenarioSpec, agent: usize) -> [Path; 5] {
    let (domain, speed) = (spec.domain, usual_speed(spec));
    let start = spec.agents[agent].path.start().unwrap_or(domain.at([0.5, 0.5]));
    let corner =
        |side: f64| domain.clamp([start[0] + side * domain.width() / 5.0, start[1] + side * domain.height() / 5.0]);
    let scale = Some(rounded(domain.width().min(domain.height()) / 10.0, 2)).filter(|&scale| scale != 1.0);
    [
        Path::Spiral { start, scale },
        Path::Lawnmower { from: corner(-1.0), to: corner(1.0), lanes: 5, speed },
        Path::RandomWalk { start, speed },
        Path::Explorer { start, speed },
        Path::Parked { at: start },
    ]
}
