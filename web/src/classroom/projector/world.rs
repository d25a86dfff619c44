//! The world from above: robots, links and messages, over darkness until the field is revealed.

use super::state::ProjectorState;
use crate::{
    classroom::parts,
    ui::{
        paint::{
            colours::{WHITE, hex},
            layer::Layer,
            pen::Pen,
            team::{Link, Robot, Team},
        },
        platform::browser,
    },
};
use lidgpr::unstable::{
    protocol::arena::SIDE,
    world::{Point, between},
};
use std::collections::BTreeMap;

/// How quickly a robot's mark follows its position, which comes twenty times a second.
const EASING_MS: f64 = 40.0;
/// Messages are drawn slower than they go, so that the eye can follow them.
const CROSSING_MS: f64 = 900.0;

#[derive(Default)]
pub struct WorldPainter {
    /// By the landscape and whether it is revealed.
    ground: Layer<(u32, bool)>,
    shown: BTreeMap<u32, Point>,
    painted: f64,
    /// Whether it has asked for another frame.
    pub animated: bool,
}

impl WorldPainter {
    pub fn paint(&mut self, pen: &Pen, state: &ProjectorState) -> bool {
        let view = &state.view;
        let now = browser::now();
        self.animated = !view.settings.paused && !state.tracks.is_empty() && !browser::prefers_reduced_motion();
        let follow = if self.animated { 1.0 - ((self.painted - now) / EASING_MS).exp() } else { 1.0 };
        let eased = |id, at| self.shown.get(id).map_or(at, |&shown| between(shown, at, follow));
        self.shown = state.tracks.iter().map(|(id, track)| (*id, eased(id, track.at))).collect();
        self.painted = now;

        self.ground.lay(pen, (state.landscape(), view.field.is_some()), |pen| match &view.field {
            Some(field) => parts::paint_field(pen, field),
            None => paint_darkness(pen),
        });
        if view.settings.wall {
            parts::paint_wall(pen);
        }
        let robots: Vec<Robot> = (view.robots.iter().filter(|robot| robot.connected))
            .filter_map(|robot| {
                let id = robot.id;
                let name = robot.name.clone();
                let at = *self.shown.get(&robot.id)?;
                // The newest point of the trail can be ahead of the mark.
                let trail = &state.tracks.get(&id)?.trail;
                let trail = trail.iter().take(trail.len().saturating_sub(1)).copied().collect();
                Some(Robot { id, name, at, trail, ..Robot::default() })
            })
            .collect();
        // Once the field shows and the clock stands, links would only hide it.
        let quiet = !view.settings.talking || (view.settings.paused && view.field.is_some());
        let links = if quiet { Vec::new() } else { links(state, &robots) };
        let messages = Some(if self.animated { (now / CROSSING_MS).fract() } else { 0.3 });
        Team { robots: &robots, links: &links, messages }.paint(pen, &parts::frame(pen));
        view.field.iter().for_each(|field| parts::paint_peak(pen, field));
        self.animated
    }
}

fn links(state: &ProjectorState, robots: &[Robot]) -> Vec<Link> {
    let Some(progress) = &state.progress else { return Vec::new() };
    let place = |id| robots.iter().position(|robot| robot.id == id);
    let all = progress.delivered.iter().map(|ends| (ends, false)).chain(progress.lost.iter().map(|ends| (ends, true)));
    all.filter_map(|(&[speaker, listener], lost)| {
        Some(Link { speaker: place(speaker)?, listener: place(listener)?, two_way: true, lost })
    })
    .collect()
}

fn paint_darkness(pen: &Pen) {
    pen.block([0.0; 2], pen.size, hex(0x1b2338), 1.0);
    pen.begin();
    for line in (1..SIDE as u32).map(f64::from) {
        let [x, y] = pen.snapped(parts::frame(pen).screen_from_world([line, line]));
        pen.line([[x, 0.0], [x, pen.size[1]]]).line([[0.0, y], [pen.size[0], y]]);
    }
    pen.stroke(WHITE, 1.0, 0.05);
}
