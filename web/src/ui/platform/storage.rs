//! Local storage, which a browser may block or let fill up.

use super::browser::window;
use lidgpr_model::editor::local_store::{LocalStore, StoreFault};
use web_sys::Storage;

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

pub fn is_blocked() -> bool {
    storage().is_none()
}

pub fn read(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

pub fn write(key: &str, text: &str) -> Result<(), StoreFault> {
    storage().ok_or(StoreFault::Blocked)?.set_item(key, text).map_err(|_| StoreFault::Full)
}

pub fn remove(key: &str) {
    let _ = storage().map(|storage| storage.remove_item(key));
}

pub struct LocalStorage;

impl LocalStore for LocalStorage {
    fn read(&self, key: &str) -> Option<String> {
        read(key)
    }

    fn write(&self, key: &str, text: &str) -> Result<(), StoreFault> {
        write(key, text)
    }

    fn remove(&self, key: &str) {
        remove(key);
    }

    fn now(&self) -> u64 {
        js_sys::Date::now() as u64
    }

    /// Small enough for every JSON reader to hold exactly.
    fn fresh_id(&self) -> u64 {
        getrandom::u64().map_or_else(|_| self.now(), |bits| bits >> 11)
    }
}
