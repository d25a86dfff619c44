//! Who hears whom, with what weights, and whether that meets the paper's assumptions.

pub mod assumptions;
pub mod budget;
pub mod flooding;
pub mod graph;
mod plan;
pub mod radio;
#[cfg(test)]
mod tests;
pub mod weights;

pub use graph::Links;
pub use plan::Network;
