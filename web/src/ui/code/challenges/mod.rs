//! Challenges in the Code tab: choosing one, doing it, setting one, and marking a class's answers.

mod brief;
mod examiner;
mod list;
mod marker;
mod marking;
mod setting;
mod sketch;
mod view;

pub use list::{Errand, List};
pub use marker::use_marker;
pub use marking::Marking;
pub use setting::Setting;
pub use view::ChallengeView;
