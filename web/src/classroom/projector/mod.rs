//! The lecturer's page, which the whole room sees.

mod consent;
mod controls;
mod header;
mod invitation;
mod lobby;
mod page;
mod presenter;
mod score;
mod screen;
mod settings;
mod slides;
mod state;
mod wall;
mod world;

pub use {lobby::HostingGuide, page::Projector};
