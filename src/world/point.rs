//! Positions in the plane, and the ranges allowed for numbers.

use crate::error::{Error, Result, each, within};

/// A position, `[x, y]`.
pub type Point = [f64; 2];

/// These ranges keep every square and product far from overflow.
pub const COORDINATES: [f64; 2] = [-1e12, 1e12];
pub const VALUES: [f64; 2] = [-1e15, 1e15];
pub const VARIANCES: [f64; 2] = [0.0, 1e30];

/// The squared distance, from coordinate differences so that map coordinates keep their precision.
#[inline]
pub fn squared_distance(a: Point, b: Point) -> f64 {
    let dx = a[0] - b[0];
    let dy = a[1] - b[1];
    dx * dx + dy * dy
}

pub fn distance(a: Point, b: Point) -> f64 {
    squared_distance(a, b).sqrt()
}

/// The point a share `t` of the way from `a` to `b`.
pub fn between(a: Point, b: Point, t: f64) -> Point {
    [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]
}

pub fn check_point(key: &str, at: &[f64]) -> Result<()> {
    each(key, at, |&place| within("", place, COORDINATES))
}

pub fn check_interval(key: &str, [low, high]: [f64; 2]) -> Result<()> {
    check_point(key, &[low, high])?;
    // Any narrower, and neighbouring test points would round to the same position.
    if high - low < (1e-11 * low.abs()).max(1e-9) {
        return Err(Error::invalid(key, format!("must rise by a measurable amount, and runs from {low} to {high}")));
    }
    Ok(())
}
