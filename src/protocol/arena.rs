//! The square that every class maps, and its robots' sensors.

use crate::world::{
    Point,
    grid::{Domain, Grid},
};
use serde::{Deserialize, Serialize};

pub const SIDE: f64 = 10.0;
pub const DOMAIN: Domain = Domain { x: [0.0, SIDE], y: [0.0, SIDE] };
/// Test points along each side.
pub const GRID_SIDE: usize = 32;
pub const POINTS: usize = GRID_SIDE * GRID_SIDE;
/// Shared points lie on every second row and column.
pub const SHARED_EVERY: usize = 2;
/// The prior that the field is drawn from.
pub const SIGNAL_VARIANCE: f64 = 1.0;
pub const LENGTH_SCALE: f64 = 0.9;
pub const NOISE_VARIANCE: f64 = 0.02;
/// The colours span this far either side of zero. It is fixed, since a scale fitted to the field would give it away.
pub const COLOUR_REACH: f64 = 2.8;
/// The farthest that a robot moves in a step.
pub const STRIDE: f64 = 0.12;
/// Where the wall stands when the room is cut in two.
pub const WALL_X: f64 = SIDE / 2.0;
/// The weight of every message. Equal weights on two-way links are doubly stochastic, as consensus needs.
pub const WEIGHT: f64 = 1.0 / (super::limits::NEIGHBOURS + 1) as f64;

pub fn grid() -> Grid {
    Grid::new(DOMAIN, [GRID_SIDE; 2])
}

pub fn on_one_side(here: Point, there: Point) -> bool {
    (here[0] < WALL_X) == (there[0] < WALL_X)
}

/// A position in thousandths. Whole numbers keep frames and saved classes short, and exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Position(pub u16, pub u16);

impl Position {
    pub fn of([x, y]: Point) -> Self {
        Self((x * 1e3).round() as u16, (y * 1e3).round() as u16)
    }

    pub fn point(self) -> Point {
        [self.0, self.1].map(|place| f64::from(place) / 1e3)
    }
}

/// A sample: where it was taken, and its noisy value in thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading(pub Position, pub i16);

impl Reading {
    pub fn new(at: Position, value: f64) -> Self {
        Self(at, (value * 1e3).round() as i16)
    }

    pub fn at(self) -> Point {
        self.0.point()
    }

    pub fn value(self) -> f64 {
        f64::from(self.1) / 1e3
    }
}
