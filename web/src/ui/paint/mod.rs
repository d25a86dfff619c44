//! Painters. Each draws plain data on a canvas, and knows nothing of simulations or of the page.

pub mod axes;
pub mod chart;
pub mod colour_bar;
pub mod frame;
pub mod heatmap;
pub mod layer;
pub mod marker;
pub mod outline;
pub mod pen;
pub mod slide;
pub mod team;

pub use lidgpr::unstable::plot::{colours, scale};
