//! Local storage, which a browser may block or let fill up.

use super::browser::window;
use web_sys::Storage;

pub const BLOCKED: &str = "blocks storage";

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

pub fn is_blocked() -> bool {
    storage().is_none()
}

pub fn read(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

/// A refusal completes the sentence "This browser …".
pub fn write(key: &str, text: &str) -> Result<(), &'static str> {
    storage().ok_or(BLOCKED)?.set_item(key, text).map_err(|_| "has no room left in its storage")
}

pub fn remove(key: &str) {
    let _ = storage().map(|storage| storage.remove_item(key));
}
