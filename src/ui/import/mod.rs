//! Opening a scenario or a data file, and fitting a prior. Nothing leaves the browser.

mod dialog;
mod fit;
mod read;

pub use dialog::OpenFiles;
pub use fit::FitButton;
