//! Drawing that the command line and the page share. It goes through plotters, onto a canvas or into an SVG file.

pub mod axes;
pub mod colours;
pub mod comparison;
mod labels;
pub mod text;
