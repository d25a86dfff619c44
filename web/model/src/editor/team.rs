//! Edits to the agents and their paths.

use lidgpr::{
    Error, Scenario,
    unstable::{
        error::Result,
        scenario::{ScenarioSpec, limits},
        words::rounded,
        world::{Point, path::Path},
    },
};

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
    let domain = spec.domain;
    let speed = spec.usual_speed();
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
