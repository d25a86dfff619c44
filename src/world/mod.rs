//! The plane: its grid of test points, the field on it and the paths across it.

pub mod field;
pub mod frontier;
pub mod grid;
pub mod path;
pub mod random;
mod scattered;
pub mod shared;
#[cfg(test)]
mod tests;
pub mod tiles;

/// A position, `[x, y]`.
pub type Point = [f64; 2];

/// The ranges allowed for numbers, which keep every square and product far from overflow.
pub const COORDINATES: [f64; 2] = [-1e12, 1e12];
pub const VALUES: [f64; 2] = [-1e15, 1e15];
pub const VARIANCES: [f64; 2] = [0.0, 1e30];

/// The squared distance, from coordinate differences so that map coordinates keep their precision.
pub fn squared_distance(a: Point, b: Point) -> f64 {
    let (dx, dy) = (a[0] - b[0], a[1] - b[1]);
    dx * dx + dy * dy
}

pub fn distance(a: Point, b: Point) -> f64 {
    squared_distance(a, b).sqrt()
}

/// The point a share `t` of the way from `a` to `b`.
pub fn between(a: Point, b: Point, t: f64) -> Point {
    [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]
}
