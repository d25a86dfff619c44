//! The composer, in which a teacher writes a lesson without touching its JSON.

mod fields;
mod figure_form;
mod form;
mod outline;
mod page;
mod staging;

pub use page::Composer;
