//! Drawing that the command line and the page share. It goes through plotters, onto a canvas or into an SVG file.

pub mod axes;
pub mod colours;
pub mod comparison;
pub mod labels;
#[cfg(feature = "page")]
pub mod raster;
#[cfg(feature = "page")]
pub mod scale;
pub mod text;
