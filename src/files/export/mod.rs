//! Results as CSV and GeoTIFF, in the user's own coordinates and units.

mod degrees;
mod geotiff;
mod sheet;
mod tables;

pub use degrees::projection_of;
pub use geotiff::geotiff;
pub(super) use sheet::GUARDED;
pub use tables::{chart, curves, maps, samples, table};
