//! Storage that belongs to one tab.

pub use crate::ui::platform::tab_storage::{read, write};
