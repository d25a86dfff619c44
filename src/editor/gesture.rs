//! Turns a drag on the world into edits. Mouse, finger and keyboard all come through here.

use super::{
    Editor,
    edit::Edit,
    links, team,
    view::{Panel, Tool},
};
use crate::{
    network::graph::Graph,
    scenario::{Scenario, limits},
    simulation::context::RunContext,
    util::error::Result,
    world::{
        Point, between, distance,
        path::{End, Path},
    },
};

/// The brush's radius, as a share of the domain's longer side.
pub const BRUSH: f64 = 0.07;

/// What is on screen when a drag starts.
pub struct Scene<'a> {
    pub context: &'a RunContext,
    pub positions: Vec<Point>,
    pub links: Graph,
    /// How near counts as touching, in the world's units.
    pub reach: f64,
}

pub struct Gesture {
    /// The scenario as the drag found it. Each move edits that afresh.
    base: Scenario,
    pub tool: Tool,
    /// The agent that it started on.
    pub agent: Option<usize>,
    pub stroke: Vec<Point>,
    positions: Vec<Point>,
    links: Graph,
    reach: f64,
    shared: Vec<bool>,
}

fn nearest_within(reach: f64, distances: impl Iterator<Item = f64>) -> Option<usize> {
    distances.enumerate().filter(|(_, away)| *away <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

fn distance_to_segment(at: Point, a: Point, b: Point) -> f64 {
    let along = ((at[0] - a[0]) * (b[0] - a[0]) + (at[1] - a[1]) * (b[1] - a[1])) / distance(a, b).powi(2);
    distance(at, if along > 0.0 { between(a, b, along.min(1.0)) } else { a })
}

impl Gesture {
    pub fn press(editor: &mut Editor, scene: Scene, at: Point) -> Result<Self> {
        let Scene { context, positions, links, reach } = scene;
        let mut shared = vec![false; context.grid().len()];
        context.config.shared.iter().for_each(|&index| shared[index] = true);
        let (base, tool) = (editor.scenario.clone(), editor.view.tool);
        let mut gesture = Self { base, tool, agent: None, stroke: vec![at], positions, links, reach, shared };
        gesture.agent = gesture.agent_at(at);
        if let (Some(agent), Tool::Move | Tool::Draw | Tool::Link) = (gesture.agent, tool) {
            editor.view.agent = agent;
        }
        editor.end_gesture();
        if matches!(tool, Tool::Share | Tool::Probe) {
            gesture.act(editor, context, [at, at])?;
        }
        Ok(gesture)
    }

    fn agent_at(&self, at: Point) -> Option<usize> {
        nearest_within(self.reach, self.positions.iter().map(|&position| distance(position, at)))
    }

    pub fn drag(&mut self, editor: &mut Editor, context: &RunContext, at: Point) -> Result<()> {
        let (first, last) = (self.stroke[0], self.stroke[self.stroke.len() - 1]);
        // A click that wobbles is still a click.
        let least = self.reach / if self.stroke.len() == 1 { 4.0 } else { 8.0 };
        if distance(last, at) < least || self.stroke.len() >= limits::SHAPE_POINTS {
            return Ok(());
        }
        self.stroke.push(at);
        self.act(editor, context, if self.tool == Tool::Share { [last, at] } else { [first, at] })
    }

    fn act(&mut self, editor: &mut Editor, context: &RunContext, [from, to]: [Point; 2]) -> Result<()> {
        let (domain, view) = (self.base.domain, &mut editor.view);
        // Positions are rounded to a thousandth of the domain or finer, which keeps files and links short.
        let digits = (3.0 - domain.span().log10()).ceil().max(0.0) as usize;
        let tidy = |at: Point| at.map(|place| format!("{place:.digits$}").parse().unwrap_or(place));
        let edit = match (self.tool, self.agent) {
            (Tool::Draw, _) => {
                let (speed, end) = match self.base.agents[view.agent].path {
                    Path::Drawn { speed, end, .. } => (speed, end),
                    _ => (team::usual_speed(&self.base), End::Stop),
                };
                Edit::Path(
                    view.agent,
                    Path::Drawn { points: self.stroke.iter().copied().map(tidy).collect(), speed, end },
                )
            }
            (Tool::Move, Some(agent)) => Edit::Shift(agent, tidy([to[0] - from[0], to[1] - from[1]])),
            (Tool::Share, _) => {
                let radius = (BRUSH * domain.span()).max(0.75 * context.grid().pitch().into_iter().fold(0.0, f64::max));
                let touched = self
                    .shared
                    .iter_mut()
                    .zip(context.grid().points())
                    .filter(|(_, at)| distance_to_segment(*at, from, to) <= radius);
                touched.for_each(|(shared, _)| *shared = !view.erase);
                Edit::SharedPoints((0..self.shared.len()).filter(|&index| self.shared[index]).collect())
            }
            (Tool::Probe, _) => {
                (view.probe, view.panel) = (Some(context.grid().nearest(to)), Panel::Probe);
                return Ok(());
            }
            (Tool::Slice, _) => {
                (view.slice, view.panel) = (Some([from, to].map(|end| domain.clamp(end))), Panel::Slice);
                return Ok(());
            }
            (Tool::Move | Tool::Link, _) => return Ok(()),
        };
        editor.continue_gesture(edit.apply(&self.base)?);
        Ok(())
    }

    pub fn release(self, editor: &mut Editor) -> Result<()> {
        editor.end_gesture();
        let (at, positions) = (self.stroke[self.stroke.len() - 1], &self.positions);
        let (link, up) = match (self.tool, self.agent, self.agent_at(at)) {
            (Tool::Link, Some(from), Some(to)) if from != to => ([from, to], true),
            (Tool::Link, None, None) => {
                let edges: Vec<_> = self.links.edges().collect();
                let distances = edges.iter().map(|&(i, j)| distance_to_segment(at, positions[i], positions[j]));
                let Some(touched) = nearest_within(self.reach / 2.0, distances) else { return Ok(()) };
                (edges[touched].into(), false)
            }
            _ => return Ok(()),
        };
        editor.edit(links::toggle(&editor.scenario, &editor.view, editor.step, link, up))
    }
}
