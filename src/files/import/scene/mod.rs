//! Builds a scenario around imported data, so that its first picture is a good one, and fits it.

mod blank;
pub mod build;
mod daylight_saving;
mod field;
pub mod fitting;
mod links;
pub mod logs;
mod pacing;
mod places;
mod repeats;
mod replay;
mod restart;
mod survey;
mod thinning;
pub mod verdict;
