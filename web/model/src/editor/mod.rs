//! The user's work and every way to change it. Nothing here touches the browser.

pub mod advice;
pub mod autosave;
pub mod controls;
pub mod earlier;
pub mod edit;
pub mod fixed_links;
pub mod gesture;
pub mod history;
pub mod link_toggle;
pub mod links;
pub mod local_store;
pub mod mismatch;
pub mod plume;
pub mod reducer;
pub mod refusal;
pub mod sensor;
pub mod snapshot;
pub mod switches;
pub mod team;
#[cfg(test)]
mod tests;
pub mod view;
