//! The Lessons tab: an article with live figures, its exercises in the playground, and the composer of new lessons.

mod article;
mod attempt;
mod book;
mod bookmark;
mod challenges;
mod commands;
mod composer;
mod consensus_plot;
mod controls;
mod draft;
mod figure;
mod index;
mod line_plot;
mod opening;
mod panels;
mod passage;
mod plot;
mod reading;
mod sample_marks;
mod screen;
mod session;
mod sight;
mod tab;

pub use draft::{add_passage, draft_title, finished_draft};
pub use figure::FigureView;
pub use opening::open_file;
pub use passage::paragraphs;
pub use tab::Lessons;
