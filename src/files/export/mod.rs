//! Results as CSV and GeoTIFF, in the user's own coordinates and units.

mod degrees;
mod geotiff;
mod results;
mod sheet;
mod tables;

pub use degrees::projection_of;
pub use geotiff::geotiff;
pub use results::{comparison_curves, comparisons, rows};
pub(super) use sheet::GUARDED;
#[cfg(any(feature = "cli", feature = "page"))]
pub(crate) use sheet::Sheet;
pub use tables::{Links, chart, curves, maps, samples, table};
