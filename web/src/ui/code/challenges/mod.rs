//! Challenges in the Code tab: choosing one, doing it, setting one, and marking a class's answers.

mod brief;
mod examiner;
mod host;
mod list;
mod marker;
mod marking;
mod setting;
mod sketch;
mod view;

pub use host::Challenges;
pub use list::ListButton;
