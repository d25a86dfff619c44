//! Asking the room, in a live class: the lecturer's way through the slides, a typed question, and a phone's own votes.

pub mod own_votes;
pub mod pasted;
pub mod slides;
#[cfg(test)]
mod tests;
pub mod typed;
