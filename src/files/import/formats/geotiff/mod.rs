//! TIFF and GeoTIFF (OGC 19-008).

mod band;
mod page;
mod read;

pub use read::read;
