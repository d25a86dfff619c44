//! GeoJSON (RFC 7946).

mod read;
mod rows;

pub use read::read;
