//! The lecturer's page, which the whole room sees.

mod controls;
mod invitation;
mod lobby;
mod page;
mod question;
mod score;
mod screen;
mod settings;
mod state;
mod wall;
mod world;

pub use page::Projector;
