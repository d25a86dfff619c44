//! Robots on a map, with their trails, their links and the messages on those. Places are in the world's units.

use super::{
    colours::{BLACK, Colour, WHITE, agent_colour},
    frame::Frame,
    marker,
    pen::Pen,
};
use lidgpr::unstable::{
    plot::labels::{Rectangle, around, overlap},
    words::shortened,
    world::{Point, between, distance},
};

/// A larger team is drawn with small marks and no names.
pub const SMALL_TEAM: usize = 8;
/// The most characters of a name that a label on a map shows.
pub const NAME_LETTERS: usize = 12;
/// More links than this are drawn faintly, without arrows or messages.
const DETAILED_LINKS: usize = 200;
const ENVELOPE_LINKS: usize = 16;
/// Of what marks a broken or suspected sensor. It lies on maps, so it is the same in both themes.
pub const ALARM: Colour = [0xb3, 0x26, 0x1e];
/// A lightning bolt within a circle of unit radius.
const BOLT: [Point; 6] = [[0.25, -0.8], [-0.5, 0.15], [-0.05, 0.15], [-0.25, 0.8], [0.5, -0.15], [0.05, -0.15]];

#[derive(Clone, Default)]
pub struct Robot {
    /// Gives its colour and shape.
    pub id: u32,
    pub name: String,
    pub at: Point,
    /// Where it has been, oldest first.
    pub trail: Vec<Point>,
    /// Where it took samples.
    pub samples: Vec<Point>,
    pub selected: bool,
    pub silent: bool,
    /// Whether its sensor is broken, and whether any robot thinks so.
    pub broken: bool,
    pub suspected: bool,
}

/// One direction of a link, between places in the list of robots.
#[derive(Clone, Copy)]
pub struct Link {
    pub speaker: usize,
    pub listener: usize,
    pub two_way: bool,
    pub lost: bool,
}

pub struct Team<'a> {
    pub robots: &'a [Robot],
    pub links: &'a [Link],
    /// How far messages have come along the links, from 0 to 1. `None` shows none.
    pub messages: Option<f64>,
}

/// Marks shrink on a small map.
fn zoom(pen: &Pen, frame: &Frame) -> f64 {
    (0.3 + frame.size[0].max(frame.size[1]) / pen.unit / 650.0).clamp(0.5, 1.1)
}

impl Team<'_> {
    pub fn paint(&self, pen: &Pen, frame: &Frame) {
        frame.clipped(pen, || {
            self.robots.iter().for_each(|robot| robot.paint_trail(pen, frame, self.robots.len() > SMALL_TEAM));
            self.paint_links(pen, frame);
        });
        self.robots.iter().for_each(|robot| robot.paint(pen, frame, self.robots.len() > SMALL_TEAM));
        self.paint_labels(pen, frame);
    }

    /// A label that would cover another takes its second place, or is left out. The selected robot's comes first.
    fn paint_labels(&self, pen: &Pen, frame: &Frame) {
        let with = |selected: bool| self.robots.iter().filter(move |robot| robot.selected == selected);
        let mut taken: Vec<Rectangle> = Vec::new();
        for robot in with(true).chain(with(false)) {
            let Some((label, places)) = robot.label(pen, frame, self.robots.len() > SMALL_TEAM) else { continue };
            let size = pen.tag_size(&label);
            let is_free = |&at: &Point| taken.iter().all(|other| overlap(&around(at, size), other) == 0.0);
            if let Some(at) = places.into_iter().find(is_free) {
                pen.tag(&label, at);
                taken.push(around(at, size));
            }
        }
    }

    fn paint_links(&self, pen: &Pen, frame: &Frame) {
        let ends =
            |link: &Link| [link.speaker, link.listener].map(|robot| frame.screen_from_world(self.robots[robot].at));
        let detailed = self.links.len() <= DETAILED_LINKS;
        let few = self.links.len() <= ENVELOPE_LINKS;
        let zoom = zoom(pen, frame);
        for lost in [true, false] {
            pen.begin();
            for link in self.links.iter().filter(|link| link.lost == lost) {
                // A link that lost a message one way is drawn half by half.
                let [from, to] = ends(link);
                pen.line([from, if link.two_way { between(from, to, 0.5) } else { to }]);
                if !link.two_way && detailed {
                    arrow_head(pen, from, to);
                }
            }
            match (lost, few) {
                (true, _) => pen.dashed(WHITE, 1.2, 0.8),
                (false, true) => drop(pen.stroke(BLACK, 4.0 * zoom, 0.3).stroke(WHITE, 2.0 * zoom, 1.0)),
                (false, false) => drop(pen.stroke(WHITE, 0.9, if detailed { 0.7 } else { 0.3 })),
            }
        }
        let Some(along) = self.messages.filter(|_| detailed) else { return };
        // A lost message gets half way.
        for link in self.links.iter().filter(|link| along < 0.5 || !link.lost) {
            let [from, to] = ends(link);
            let colour = agent_colour(self.robots[link.speaker].id);
            let [x, y] = between(from, to, along);
            if few && zoom > 0.6 {
                let [across, down] = [8.0, 5.5].map(|half| half * pen.unit * zoom);
                pen.begin().plate([x, y], [2.0 * across, 2.0 * down], 1.5).fill(colour, 1.0);
                pen.line([[x - across, y - down], [x, y + 0.2 * down], [x + across, y - down]]).stroke(
                    WHITE,
                    1.2 * zoom,
                    1.0,
                );
            } else {
                pen.dots([[x, y]].into_iter(), 1.8 * pen.unit, colour, 1.0);
            }
        }
    }
}

fn arrow_head(pen: &Pen, from: Point, to: Point) {
    let [x, y] = between(from, to, 0.62);
    let length = distance(from, to).max(1.0) / pen.unit;
    let [dx, dy] = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
    pen.line([
        [x - 9.0 * dx - 5.0 * dy, y - 9.0 * dy + 5.0 * dx],
        [x, y],
        [x - 9.0 * dx + 5.0 * dy, y - 9.0 * dy - 5.0 * dx],
    ]);
}

impl Robot {
    pub fn paint_trail(&self, pen: &Pen, frame: &Frame, crowded: bool) {
        let colour = agent_colour(self.id);
        let zoom = zoom(pen, frame);
        pen.begin().line(self.trail.iter().chain([&self.at]).map(|&at| frame.screen_from_world(at)));
        if crowded {
            // A line of at most one pixel is drawn several times as quickly, and a canvas may be stretched a little.
            pen.stroke(colour, 0.97 / pen.unit, 1.0);
        } else {
            pen.stroke(WHITE, 4.6 * zoom, 0.7).stroke(colour, 2.6 * zoom, 1.0);
        }
        for &at in &self.samples {
            pen.begin().circle(frame.screen_from_world(at), 2.7 * zoom * pen.unit).fill(colour, 1.0);
        }
    }

    /// Its mark's centre, radius and letter. A robot that has left the domain waits at its edge.
    fn mark(&self, pen: &Pen, frame: &Frame, crowded: bool) -> (Point, f64, Option<char>) {
        let radius = if crowded { 6.0 } else { 12.5 } * zoom(pen, frame);
        let mut letters = self.name.chars();
        let letter = letters.next().filter(|_| letters.next().is_none() && radius >= 7.5);
        (frame.keep_inside(frame.screen_from_world(self.at), [0.0; 2]), radius, letter)
    }

    pub fn paint(&self, pen: &Pen, frame: &Frame, crowded: bool) {
        let (at, radius, letter) = self.mark(pen, frame, crowded);
        if self.selected {
            pen.begin().circle(pen.snapped(at), (1.35 * radius + 3.5) * pen.unit).stroke(WHITE, 1.5, 0.95);
        }
        let has_left = distance(at, frame.screen_from_world(self.at)) > 1.0;
        pen.context.set_global_alpha(if self.silent || has_left { 0.55 } else { 1.0 });
        marker::lettered(pen, self.id, at, radius, letter);
        pen.context.set_global_alpha(1.0);
        if self.suspected {
            pen.begin().circle(at, (1.35 * radius + 7.5) * pen.unit).stroke(WHITE, 4.6, 1.0).dashed(ALARM, 3.0, 1.0);
        }
        if self.broken {
            let size = (0.62 * radius).max(5.0) * pen.unit;
            let centre = [at[0] + radius * pen.unit, at[1] - radius * pen.unit];
            pen.begin().circle(centre, size).stroke(WHITE, 2.4, 1.0).fill(ALARM, 1.0);
            pen.begin().line(BOLT.map(|[x, y]| [centre[0] + size * x, centre[1] + size * y])).fill(WHITE, 1.0);
        }
    }

    /// The words that go with its mark, if any do, and their first and second place.
    fn label(&self, pen: &Pen, frame: &Frame, crowded: bool) -> Option<(String, [Point; 2])> {
        let (at, radius, letter) = self.mark(pen, frame, crowded);
        let is_roomy = zoom(pen, frame) > 0.6 && (self.selected || !crowded);
        let label = match letter {
            _ if self.silent => format!("{} is silent", shortened(&self.name, NAME_LETTERS)),
            _ if is_roomy && (self.broken || self.suspected) => {
                let trouble = match (self.broken, self.suspected) {
                    (true, true) => "broken, and suspected",
                    (true, false) => "broken sensor",
                    (false, _) => "suspected",
                };
                format!("{}: {trouble}", shortened(&self.name, NAME_LETTERS))
            }
            None if is_roomy && !self.name.is_empty() => shortened(&self.name, NAME_LETTERS),
            _ => return None,
        };
        let half = pen.tag_size(&label).map(|side| side / 2.0);
        let rise = (1.4 * radius + if self.broken || self.suspected { 20.0 } else { 13.0 }) * pen.unit;
        let above = if at[1] - rise - half[1] < frame.corner[1] { at[1] + rise } else { at[1] - rise };
        let below = if at[1] + rise + half[1] > frame.corner[1] + frame.size[1] { above } else { at[1] + rise };
        Some((label, [above, below].map(|y| frame.keep_inside([at[0], y], half))))
    }
}
