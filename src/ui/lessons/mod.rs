//! The Lessons tab.

mod session;

pub use session::Lessons;
