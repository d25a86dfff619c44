//! Opening a scenario or data files, and fitting a prior. Nothing leaves the browser.

mod dialog;
mod fit;
mod map;
mod preview;
mod read;
mod recording;
mod settings;

pub use dialog::OpenFiles;
pub use fit::FitButton;
