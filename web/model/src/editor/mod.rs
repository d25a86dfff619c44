//! The user's work and every way to change it. Nothing here touches the browser.

pub mod advice;
pub mod controls;
pub mod edit;
pub mod gesture;
pub mod history;
pub mod link_toggle;
pub mod links;
pub mod plume;
pub mod reducer;
pub mod snapshot;
pub mod team;
#[cfg(test)]
mod tests;
pub mod view;
