//! NetCDF, classic and HDF5, by the CF conventions.

mod coordinates;
mod curved;
mod dataset;
mod grid;
mod read;
mod records;
mod variable;

pub use read::read;
