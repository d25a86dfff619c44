//! The plane: its grid of test points, the field on it and the paths across it.

pub mod fault;
pub mod field;
pub mod grid;
pub mod path;
mod point;
pub mod random;
mod raster;
mod scattered;
mod shapes;
#[cfg(test)]
mod tests;
pub mod truth;
mod waves;

pub use point::{
    COORDINATES, Point, VALUES, VARIANCES, between, check_interval, check_point, distance, squared_distance,
};
