//! Values on a lattice, from a grid, a matrix or a picture.

pub mod axis;
pub mod lattice;
pub mod matrix;
pub mod raster;
