//! Where an agent is at each step.

use super::{Point, between, distance, grid::Domain, random::Stream};
use serde::{Deserialize, Serialize};
use std::{f64::consts::TAU, sync::Arc};

/// Speeds are distances a step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Path {
    /// The paper's z(t) = z(t−1) + 0.05 t (sin 0.5t, cos 0.5t), with the strides multiplied by `scale`.
    Spiral {
        start: Point,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        scale: Option<f64>,
    },
    Drawn {
        points: Vec<Point>,
        speed: f64,
        #[serde(default)]
        end: End,
    },
    /// Back and forth along x between two opposite corners, then home the same way.
    Lawnmower {
        from: Point,
        to: Point,
        lanes: usize,
        speed: f64,
    },
    RandomWalk {
        start: Point,
        speed: f64,
    },
    Parked {
        at: Point,
    },
    /// Heads for where its own fused variance is high.
    Explorer {
        start: Point,
        speed: f64,
    },
    /// One `[x, y, value]` or `null` a step, noise included.
    Log {
        samples: Arc<[Option<[f64; 3]>]>,
    },
    /// One `[x, y]` or `null` a step. The values come from the field.
    Track {
        positions: Arc<[Option<Point>]>,
    },
}

/// What an agent does at the end of a drawn path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum End {
    #[default]
    Stop,
    Loop,
    TurnBack,
}

impl Path {
    /// Where the agent is before its first step. `None` for a recording with nothing in it.
    pub fn start(&self) -> Option<Point> {
        match self {
            Self::Spiral { start, .. } | Self::RandomWalk { start, .. } | Self::Explorer { start, .. } => Some(*start),
            Self::Parked { at } | Self::Lawnmower { from: at, .. } => Some(*at),
            Self::Drawn { points, .. } => points.first().copied(),
            Self::Log { samples } => samples.iter().flatten().next().map(|s| [s[0], s[1]]),
            Self::Track { positions } => positions.iter().flatten().next().copied(),
        }
    }

    /// The most samples that the path yields in `steps` steps.
    pub fn sample_count(&self, steps: usize) -> usize {
        match self {
            Self::Log { samples } => samples.iter().take(steps).flatten().count(),
            Self::Track { positions } => positions.iter().take(steps).flatten().count(),
            _ => steps,
        }
    }

    /// The path for a robot that has no map to steer by.
    pub fn unguided(&self) -> Self {
        if let &Self::Explorer { start, speed } = self { Self::RandomWalk { start, speed } } else { self.clone() }
    }

    /// The line that a drawn or lawnmower path follows.
    pub fn route(&self) -> Option<Route> {
        match self {
            Self::Drawn { points, speed, end } => Some(Route::new(points.clone(), *speed, *end)),
            Self::Lawnmower { from, to, lanes, speed } => {
                let turns = (0..*lanes).flat_map(|lane| {
                    let y = from[1] + (to[1] - from[1]) * lane as f64 / (lanes - 1).max(1) as f64;
                    if lane % 2 == 0 { [[from[0], y], [to[0], y]] } else { [[to[0], y], [from[0], y]] }
                });
                Some(Route::new(turns.collect(), *speed, End::TurnBack))
            }
            _ => None,
        }
    }
}

/// A polyline walked at a constant speed.
#[derive(Clone, Debug)]
pub struct Route {
    pub points: Vec<Point>,
    /// The distance along the line to each point.
    marks: Vec<f64>,
    speed: f64,
    end: End,
}

impl Route {
    fn new(mut points: Vec<Point>, speed: f64, end: End) -> Self {
        if end == End::Loop {
            points.push(points[0]);
        }
        let mut marks = vec![0.0];
        for pair in points.windows(2) {
            marks.push(marks[marks.len() - 1] + distance(pair[0], pair[1]));
        }
        Self { points, marks, speed, end }
    }

    fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1]
    }

    /// The steps it takes to reach the end once.
    pub fn steps(&self) -> usize {
        ((self.length() / self.speed).ceil() as usize).saturating_add(1)
    }

    fn at(&self, step: usize) -> Point {
        let length = self.length();
        let walked = (step - 1) as f64 * self.speed;
        let along = match self.end {
            _ if length == 0.0 => 0.0,
            End::Stop => walked,
            End::Loop => walked % length,
            End::TurnBack => length - (walked % (2.0 * length) - length).abs(),
        };
        let next = self.marks.partition_point(|&mark| mark <= along);
        if next == self.marks.len() {
            return self.points[next - 1];
        }
        let share = (along - self.marks[next - 1]) / (self.marks[next] - self.marks[next - 1]);
        between(self.points[next - 1], self.points[next], share)
    }
}

/// What a step of a path gives to measure.
pub enum Reading {
    Nothing,
    Field,
    Recorded(f64),
}

/// One agent's progress along its path.
#[derive(Clone, Debug)]
pub struct Walker {
    pub position: Point,
    heading: f64,
    route: Option<Arc<Route>>,
    random: Stream,
}

impl Walker {
    pub fn new(path: &Path, domain: &Domain, mut random: Stream) -> Self {
        let position = path.start().unwrap_or(domain.at([0.5, 0.5]));
        Self { position, heading: TAU * random.uniform(), route: path.route().map(Arc::new), random }
    }

    /// Moves to the position of `step`, counted from 1. Only an explorer asks `goal`, given its position and heading.
    pub fn advance(
        &mut self,
        path: &Path,
        step: usize,
        domain: &Domain,
        goal: impl FnOnce(Point, f64) -> Point,
    ) -> Reading {
        let [x, y] = self.position;
        self.position = match path {
            Path::Spiral { scale, .. } => {
                let stride = 0.05 * step as f64 * scale.unwrap_or(1.0);
                let (sine, cosine) = libm::sincos(0.5 * step as f64);
                [x + stride * sine, y + stride * cosine]
            }
            Path::Drawn { .. } | Path::Lawnmower { .. } => self.route.as_ref().map_or([x, y], |route| route.at(step)),
            Path::RandomWalk { speed, .. } if step > 1 => self.wander(*speed, domain),
            Path::Explorer { speed, .. } if step > 1 => {
                let goal = goal([x, y], self.heading);
                self.heading = libm::atan2(goal[1] - y, goal[0] - x);
                between([x, y], goal, (speed / distance([x, y], goal)).min(1.0))
            }
            Path::RandomWalk { .. } | Path::Explorer { .. } | Path::Parked { .. } => [x, y],
            Path::Log { samples } => {
                let Some(&Some([x, y, value])) = samples.get(step - 1) else { return Reading::Nothing };
                self.position = [x, y];
                return Reading::Recorded(value);
            }
            Path::Track { positions } => {
                let Some(&Some(position)) = positions.get(step - 1) else { return Reading::Nothing };
                position
            }
        };
        Reading::Field
    }

    /// A stride along a drifting heading, mirrored at the domain's edges.
    fn wander(&mut self, speed: f64, domain: &Domain) -> Point {
        let (mut dy, mut dx) = libm::sincos(self.heading + 0.6 * self.random.normal());
        for (stride, place, [low, high]) in
            [(&mut dx, self.position[0], domain.x), (&mut dy, self.position[1], domain.y)]
        {
            if !(low..=high).contains(&(place + speed * *stride)) {
                *stride = -*stride;
            }
        }
        self.heading = libm::atan2(dy, dx);
        domain.clamp([self.position[0] + speed * dx, self.position[1] + speed * dy])
    }
}
