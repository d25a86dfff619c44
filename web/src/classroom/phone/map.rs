//! The phone's own map, with its robot, its latest reading and the neighbours that it hears.

use super::state::PhoneState;
use crate::{
    classroom::parts,
    ui::{
        paint::{
            colours::{BLACK, WHITE, agent_colour},
            layer::Layer,
            marker,
            pen::Pen,
        },
        platform::browser,
    },
};
use lidgpr::unstable::world::{between, distance};

const TRAIL_STEPS: usize = 60;

#[derive(Default)]
pub struct MapPainter {
    learned: Layer<u64>,
}

impl MapPainter {
    /// Returns whether the picture is still moving.
    pub fn paint(&mut self, pen: &Pen, state: &mut PhoneState) -> bool {
        let (glide, at) = state.glide(if browser::prefers_reduced_motion() { f64::INFINITY } else { browser::now() });
        let version = state.version;
        let frame = parts::frame(pen);
        let Some((map, prior)) = state.map() else { return false };
        self.learned.lay(pen, version, |pen| parts::paint_learned(pen, map, prior));
        let Some(learner) = &state.learner else { return false };
        if state.view.wall {
            parts::paint_wall(pen);
        }
        let here = frame.screen_from_world(at);
        let colour = agent_colour(state.view.id);
        let trail = learner
            .samples
            .iter()
            .rev()
            .skip(1)
            .take(TRAIL_STEPS)
            .map(|(_, sample)| frame.screen_from_world(sample.at()));
        pen.begin().line([here].into_iter().chain(trail)).stroke(WHITE, 4.0, 0.7).stroke(colour, 2.2, 1.0);

        for &(id, there) in &state.neighbours {
            let there = frame.screen_from_world(there);
            pen.begin().line([there, here]).stroke(BLACK, 2.6, 0.25).stroke(WHITE, 1.2, 0.9);
            pen.begin().circle(between(there, here, glide), 3.5).fill(agent_colour(id), 1.0);
            marker::paint(pen, id, there, 5.5);
        }
        if let Some(goal) = state.goal.filter(|&goal| distance(goal, state.at) > 0.1) {
            let goal = frame.screen_from_world(goal);
            pen.begin().line([here, goal]).dashed(pen.theme.ink, 1.2, 0.6);
            pen.begin().circle(goal, 7.0).stroke_on_map(1.5);
        }
        marker::paint(pen, state.view.id, here, 11.0);
        if let Some((_, sample)) = learner.samples.last() {
            let text = format!("{:.1}", sample.value()).replace('-', "−");
            let rise = if here[1] < 45.0 { -28.0 } else { 28.0 };
            pen.tag(&text, frame.keep_inside([here[0], here[1] - rise], pen.tag_size(&text).map(|side| side / 2.0)));
        }
        glide < 1.0
    }
}
