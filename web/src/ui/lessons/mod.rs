//! The Lessons tab: an article with live figures, and its exercises in the playground.

mod article;
mod attempt;
mod bookmark;
mod consensus_plot;
mod controls;
mod figure;
mod index;
mod line_plot;
mod panels;
mod passage;
mod plot;
mod reading;
mod sample_marks;
mod session;
mod sight;
mod tab;

pub use tab::Lessons;
