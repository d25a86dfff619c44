//! Edits to the agents and their paths.

use crate::{
    error::{Error, Result},
    network::{Network, graph::Graph},
    scenario::{Draft, Member, Scenario, limits},
    words::rounded,
    world::{Point, distance, grid::Grid, path::Path},
};

/// A stride that samples about once a length scale, within what looks right on screen.
pub fn usual_speed(draft: &Draft) -> f64 {
    let span = draft.domain.span();
    rounded((0.8 * draft.kernel.length_scale).clamp(span / 100.0, span / 25.0), 2)
}

/// Ids default to places in the list, so they are written down before those change.
fn pin_ids(draft: &mut Draft) {
    draft.agents.iter_mut().zip(0..).for_each(|(agent, place)| agent.id = agent.id.or(Some(place)));
}

fn regraph(draft: &mut Draft, before: usize, hears: impl Fn(&Graph, usize, usize) -> bool) {
    if !matches!(draft.network, Network::Range { .. }) {
        let graphs = draft
            .network
            .graphs(before)
            .into_iter()
            .map(|old| Graph::from_fn(draft.agents.len(), |i, j| hears(&old, i, j)));
        draft.network = Network::from_graphs(&graphs.collect::<Vec<_>>());
    }
}

/// A random walker in the emptiest place, linked to the last agent.
pub fn add(draft: &mut Draft) {
    pin_ids(draft);
    let (count, starts) =
        (draft.agents.len(), draft.agents.iter().filter_map(|agent| agent.path.start()).collect::<Vec<_>>());
    let places =
        Grid::new(crate::world::grid::Domain::around([0.1, 0.9].map(|share| draft.domain.at([share; 2]))), [9, 9]);
    let room = |at: &Point| starts.iter().map(|&start| distance(start, *at)).fold(f64::MAX, f64::min);
    let start = places.points().max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default();
    let id = (0..).find(|&id| draft.agents.iter().all(|agent| agent.id != Some(id)));
    let (noise_variance, speed) = (draft.agents[count - 1].noise_variance, usual_speed(draft));
    draft.agents.push(Member { id, name: String::new(), noise_variance, path: Path::RandomWalk { start, speed } });
    regraph(draft, count, |old, i, j| if i.max(j) == count { i.min(j) == count - 1 } else { old.hears(i, j) });
}

/// Its links and events go with it. The others keep theirs, and their random streams.
pub fn remove(draft: &mut Draft, agent: usize) {
    pin_ids(draft);
    draft.agents.remove(agent);
    let before = |index: usize| index + usize::from(index >= agent);
    regraph(draft, draft.agents.len() + 1, |old, i, j| old.hears(before(i), before(j)));
    draft.events.retain_mut(|event| {
        let concerned = event.parts().1;
        let stays = !concerned.contains(&agent);
        concerned.iter_mut().for_each(|index| *index -= usize::from(*index > agent));
        stays
    });
}

pub fn reroute(scenario: &Scenario, agent: usize, path: Path) -> Result<Scenario> {
    let rerouted = scenario.with(|draft| draft.agents[agent].path = path)?;
    let needed = rerouted.agents[agent].path.route().map_or(0, |route| route.steps());
    rerouted.with(|draft| draft.steps = draft.steps.max(needed.min(limits::STEPS)))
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
pub fn ready_paths(draft: &Draft, agent: usize) -> [Path; 5] {
    let (domain, speed) = (draft.domain, usual_speed(draft));
    let start = draft.agents[agent].path.start().unwrap_or(domain.at([0.5, 0.5]));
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
