//! Decodes a file into a table or a grid. Its first bytes say which format it has, never its name.

pub mod archive;
pub mod decode;
mod esri;
mod geojson;
mod geotiff;
mod gpx;
mod guard;
mod netcdf;
mod npy;
mod ods_size;
pub mod opening;
mod picture;
mod sheet_text;
pub mod sidecars;
mod storage;
mod surfer;
mod system;
mod workbook;
