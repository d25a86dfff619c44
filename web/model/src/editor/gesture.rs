//! Turns a drag on the world into edits. Mouse, finger and keyboard all come through here.

use super::{
    edit::Edit,
    history::Editor,
    link_toggle,
    plume::{self, Handle},
    sensor,
    view::{Panel, Tool},
};
use lidgpr::{
    Scenario,
    unstable::{
        error::Result,
        network::graph::Graph,
        scenario::limits,
        simulation::context::RunContext,
        world::{
            Point, between, distance,
            path::{End, Path},
        },
    },
};
use std::sync::Arc;

/// The brush's radius, as a share of the domain's longer side.
pub const BRUSH: f64 = 0.07;

/// What is on screen to be touched.
#[derive(Clone)]
pub struct Targets {
    pub context: Arc<RunContext>,
    pub positions: Vec<Point>,
    pub links: Graph,
    /// How near counts as touching, in the world's units.
    pub reach: f64,
}

fn nearest_within(reach: f64, distances: impl Iterator<Item = f64>) -> Option<usize> {
    distances.enumerate().filter(|(_, away)| *away <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

fn distance_to_segment(at: Point, a: Point, b: Point) -> f64 {
    let along = ((at[0] - a[0]) * (b[0] - a[0]) + (at[1] - a[1]) * (b[1] - a[1])) / distance(a, b).powi(2);
    distance(at, if along > 0.0 { between(a, b, along.min(1.0)) } else { a })
}

impl Targets {
    pub fn agent_at(&self, at: Point) -> Option<usize> {
        nearest_within(self.reach, self.positions.iter().map(|&position| distance(position, at)))
    }

    /// An agent that is nearer takes the press instead.
    pub fn handle_at(&self, at: Point) -> Option<Handle> {
        let handles = plume::handles(&self.context.scenario)?;
        let places = handles.iter().map(|(_, place)| place).chain(&self.positions);
        handles.get(nearest_within(self.reach, places.map(|&place| distance(place, at)))?).map(|(handle, _)| *handle)
    }

    pub fn link_at(&self, at: Point) -> Option<[usize; 2]> {
        let edges: Vec<_> = self.links.edges().collect();
        let distances = edges.iter().map(|&(i, j)| distance_to_segment(at, self.positions[i], self.positions[j]));
        nearest_within(self.reach / 2.0, distances).map(|touched| edges[touched].into())
    }
}

#[derive(Clone)]
pub struct Gesture {
    /// The scenario as the drag found it. Each move edits that afresh.
    base: Scenario,
    targets: Targets,
    tool: Tool,
    /// The agent that it started on.
    agent: Option<usize>,
    /// The part of a plume that it started on.
    handle: Option<Handle>,
    stroke: Vec<Point>,
    shared: Vec<bool>,
}

impl Gesture {
    pub fn press(editor: &mut Editor, targets: Targets, at: Point) -> Result<Self> {
        let mut shared = vec![false; targets.context.grid().len()];
        targets.context.config.shared.iter().for_each(|&index| shared[index] = true);
        let base = editor.scenario.clone();
        let tool = editor.view.tool;
        let handle = targets.handle_at(at).filter(|_| matches!(tool, Tool::Auto | Tool::Move));
        let agent = targets.agent_at(at).filter(|&agent| handle.is_none() && agent < base.agents.len());
        let mut gesture = Self { base, targets, tool, agent, handle, stroke: vec![at], shared };
        if let (Some(agent), Tool::Auto | Tool::Move | Tool::Draw | Tool::Link | Tool::Break) = (agent, tool) {
            editor.view.agent = agent;
        }
        editor.end_gesture();
        if matches!(tool, Tool::Share | Tool::Probe) {
            gesture.act(editor, [at, at])?;
        }
        Ok(gesture)
    }

    fn end(&self) -> Point {
        self.stroke[self.stroke.len() - 1]
    }

    /// The other agent that the drag has reached.
    fn partner(&self) -> Option<usize> {
        self.targets.agent_at(self.end()).filter(|&other| self.agent.is_some_and(|agent| agent != other))
    }

    /// The agent that was pressed, if nothing was dragged.
    fn clicked_agent(&self) -> Option<usize> {
        let is_on_it = self.tool == Tool::Break && self.targets.agent_at(self.end()) == self.agent;
        self.agent.filter(|_| self.stroke.len() == 1 || is_on_it)
    }

    /// The tool that the drag amounts to so far.
    pub fn tool(&self) -> Tool {
        match (self.tool, self.agent) {
            _ if self.handle.is_some() => Tool::Move,
            (Tool::Auto, None) if self.stroke.len() > 1 => Tool::Draw,
            // A log cannot be moved, so a drag from one can only be meant to link it.
            (Tool::Auto, Some(agent))
                if self.partner().is_none() && !matches!(self.base.agents[agent].path, Path::Log { .. }) =>
            {
                Tool::Move
            }
            (Tool::Auto, _) => Tool::Link,
            (tool, _) => tool,
        }
    }

    /// The ends of the link that is being made.
    pub fn pending_link(&self) -> Option<[Point; 2]> {
        let from = self.targets.positions[self.agent.filter(|_| self.tool() == Tool::Link)?];
        Some([from, self.partner().map_or(self.end(), |partner| self.targets.positions[partner])])
    }

    pub fn drag(&mut self, editor: &mut Editor, at: Point) -> Result<()> {
        let first = self.stroke[0];
        let last = self.end();
        // A click that wobbles is still a click.
        let least = self.targets.reach / if self.stroke.len() == 1 { 4.0 } else { 8.0 };
        if distance(last, at) < least || self.stroke.len() >= limits::SHAPE_POINTS {
            return Ok(());
        }
        self.stroke.push(at);
        self.act(editor, if self.tool == Tool::Share { [last, at] } else { [first, at] })
    }

    fn act(&mut self, editor: &mut Editor, [from, to]: [Point; 2]) -> Result<()> {
        let tool = self.tool();
        let domain = self.base.domain;
        let grid = self.targets.context.grid();
        let view = &mut editor.view;
        // Positions are rounded to a thousandth of the domain or finer, which keeps files and links short.
        let digits = (3.0 - domain.span().log10()).ceil().max(0.0) as usize;
        let tidy = |at: Point| at.map(|place| format!("{place:.digits$}").parse().unwrap_or(place));
        let moved_plume = self.handle.and_then(|handle| plume::drag(&self.base, handle, tidy(to)));
        let edit = match (tool, self.agent) {
            _ if let Some(edit) = moved_plume => edit,
            (Tool::Draw, _) => {
                let (speed, end) = match self.base.agents[view.agent].path {
                    Path::Drawn { speed, end, .. } => (speed, end),
                    _ => (self.base.usual_speed(), End::Stop),
                };
                let points = self.stroke.iter().copied().map(tidy).collect();
                Edit::Path(view.agent, Path::Drawn { points, speed, end })
            }
            (Tool::Move, Some(agent)) => Edit::Shift(agent, tidy([to[0] - from[0], to[1] - from[1]])),
            (Tool::Share, _) => {
                let radius = (BRUSH * domain.span()).max(0.75 * grid.pitch().into_iter().fold(0.0, f64::max));
                let places = self.shared.iter_mut().zip(grid.points());
                let touched = places.filter(|(_, at)| distance_to_segment(*at, from, to) <= radius);
                touched.for_each(|(shared, _)| *shared = !view.erase);
                Edit::SharedPoints((0..self.shared.len()).filter(|&index| self.shared[index]).collect())
            }
            (Tool::Probe, _) => {
                view.probe = Some(grid.nearest(to));
                view.panel = Panel::Probe;
                return Ok(());
            }
            (Tool::Slice, _) => {
                view.slice = Some([from, to].map(|end| domain.clamp(end)));
                view.panel = Panel::Slice;
                return Ok(());
            }
            (Tool::Auto | Tool::Move | Tool::Link | Tool::Break, _) => {
                // A robot that is dropped on another goes back to where it was.
                editor.cancel_gesture();
                return Ok(());
            }
        };
        editor.continue_gesture(edit.apply(&self.base)?);
        Ok(())
    }

    pub fn release(self, editor: &mut Editor) -> Result<()> {
        editor.end_gesture();
        if let Some(agent) = self.clicked_agent().filter(|_| editor.view.breaks_sensors()) {
            return editor.edit(sensor::toggle(&editor.scenario, agent, editor.step));
        }
        let on_no_agent = self.agent.is_none() && self.targets.agent_at(self.end()).is_none();
        let (link, up) = match (self.tool(), self.agent.zip(self.partner()), self.targets.link_at(self.end())) {
            (Tool::Link, Some(ends), _) => (ends.into(), true),
            (Tool::Link, None, Some(link)) if on_no_agent => (link, false),
            _ => return Ok(()),
        };
        let edit = link_toggle::toggle(&editor.scenario, &editor.view, editor.step, link, up)?;
        // In play the world shows each phase in turn, so a link is only gone from it when no phase has it.
        editor.edit(if let Edit::Cut { link, .. } = edit { Edit::Unlink(link) } else { edit })
    }
}
