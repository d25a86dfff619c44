//! Gaussian process regression on the test points, one sample at a time.

mod anywhere;
mod batch;
pub mod chain;
pub mod changes;
pub mod factor;
#[cfg(feature = "formats")]
pub mod fit;
mod footprint;
pub mod frontier;
pub mod full;
pub mod kernel;
mod large_batch;
pub mod learning;
pub mod likelihood;
mod model;
mod nearest;
mod neighbours;
pub mod npae;
mod pairs;
pub mod screening;
mod separable;
mod sites;
mod solver;
#[cfg(test)]
mod tests;
pub mod tiled;
pub mod tiles;
mod types;
pub mod voronoi;

pub use model::{Local, Model};
pub use types::{Prediction, Prior, Sample};
