//! The contents of the playground's dialogs.

pub mod export;
pub mod gallery;
pub mod help;
mod recording;
pub mod share;
