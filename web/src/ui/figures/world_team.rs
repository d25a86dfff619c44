//! A run's robots and links at the step shown, as the team painter takes them.

use crate::ui::{
    paint::team::{Link, Robot, SMALL_TEAM},
    services::player::PlayerState,
};
use lidgpr::{Agent, unstable::world::Point};
use lidgpr_model::editor::{sensor, view::Tool};
use std::ops::Range;

/// Budgets that keep a frame's drawing bounded, however long the run and large the team.
const TRAIL_SEGMENTS: usize = 640;
const SAMPLE_DOTS: usize = 120;
/// Longer trails would hide a field that moves.
const TAIL_STEPS: usize = 6;
/// Trails grow on a kept layer, by this many steps at a time.
const SETTLING_STEPS: usize = 8;

/// The steps of the trails: those that seldom change, which are worth keeping on a layer, and then the rest.
pub fn trail_steps(state: &PlayerState) -> [Range<usize>; 2] {
    let step = state.run.main.shown.step();
    let count = state.scenario().agents.len();
    let moves = state.run.context().truth.as_ref().is_some_and(|truth| truth.moves());
    if moves || count > SMALL_TEAM || state.scenario().field.is_none() {
        return [0..0, step.saturating_sub(if moves { TAIL_STEPS } else { TRAIL_SEGMENTS / count })..step];
    }
    let settled = step.saturating_sub(1) / SETTLING_STEPS * SETTLING_STEPS;
    [settled.saturating_sub(TRAIL_SEGMENTS / count)..settled, settled..step]
}

/// The robots at `positions`, each with its trail over `steps`.
pub fn robots(state: &PlayerState, steps: Range<usize>, positions: Vec<Point>) -> Vec<Robot> {
    let scenario = state.scenario();
    let history = &state.run.main.history;
    let step = state.run.main.shown.step();
    let count = scenario.agents.len();
    let silent = state.run.context().schedule.silent(step);
    let dotted = scenario.steps * count <= SAMPLE_DOTS && count <= SMALL_TEAM;
    let mut suspected = vec![false; count];
    if state.run.own.is_none() {
        state.run.main.shown.agents.iter().flat_map(Agent::suspects).for_each(|&agent| suspected[agent] = true);
    }
    let robot = |(agent, at)| {
        let sampled = steps.clone().filter(|&step| dotted && history.value(step, agent).is_some());
        Robot {
            id: scenario.agent_id(agent),
            name: scenario.agent_name(agent),
            at,
            trail: corners(steps.clone().map(|step| history.position(step, agent))),
            samples: sampled.map(|step| history.position(step, agent)).collect(),
            selected: agent == state.view.agent && count > 1,
            silent: silent[agent],
            broken: sensor::is_broken(scenario, agent, step),
            suspected: suspected[agent],
        }
    };
    positions.into_iter().enumerate().map(robot).collect()
}

/// A line without the points that lie straight between their neighbours, which only cost time to draw.
fn corners(points: impl Iterator<Item = Point>) -> Vec<Point> {
    points.fold(Vec::new(), |mut kept: Vec<Point>, next| {
        if let [.., before, last] = kept[..] {
            let [[a, b], [c, d]] = [[before, last], [last, next]].map(|[p, q]| [q[0] - p[0], q[1] - p[1]]);
            if (a * d - b * c).abs() <= 1e-6 * (a * c + b * d) {
                kept.pop();
            }
        }
        kept.push(next);
        kept
    })
}

pub fn links(state: &PlayerState) -> Vec<Link> {
    if !state.shows_links() {
        return Vec::new();
    }
    let shown = &state.run.main.shown;
    let graph = state.links_in_view();
    // A link that has only now come up has carried nothing yet, which is no loss.
    let shows_loss = state.scenario().radio.loss > 0.0 && state.view.tool != Tool::Link;
    let lossy = shown.weights.as_ref().filter(|_| shows_loss).map(|weights| {
        let before = shown.step().saturating_sub(1);
        let schedule = &shown.context.schedule;
        let positions: Vec<Point> =
            (0..graph.agents()).map(|agent| state.run.main.history.position(before, agent)).collect();
        (weights, schedule.attempted(schedule.phase(before), before, &positions))
    });
    let is_lost = |i, j| lossy.as_ref().is_some_and(|(weights, sent)| sent.hears(i, j) && weights.get(i, j) == 0.0);
    let link = |(listener, speaker)| Link {
        speaker,
        listener,
        two_way: graph.hears(speaker, listener),
        lost: is_lost(listener, speaker),
    };
    graph.edges().map(link).collect()
}
