//! What keeping the user's work needs of a browser.

/// Local storage, which all tabs share and a browser may block or let fill up.
pub trait LocalStore {
    fn read(&self, key: &str) -> Option<String>;
    fn write(&self, key: &str, text: &str) -> Result<(), StoreFault>;
    fn remove(&self, key: &str);
    /// Milliseconds since 1970.
    fn now(&self) -> u64;
    /// A number that no other tab will draw.
    fn fresh_id(&self) -> u64;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StoreFault {
    Blocked,
    Full,
}
