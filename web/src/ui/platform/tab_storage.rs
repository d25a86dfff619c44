//! Storage that lasts through a reload, and belongs to one tab. A browser may block it.

use super::browser::window;

pub fn read(key: &str) -> Option<String> {
    window().session_storage().ok()??.get_item(key).ok()?
}

/// Returns whether it was stored.
pub fn write(key: &str, text: &str) -> bool {
    window().session_storage().ok().flatten().is_some_and(|storage| storage.set_item(key, text).is_ok())
}
