//! Asking the room: the dialog that starts a lesson or a question, and the screen that presents it.

mod dialog;
mod fitted;
mod poll;
mod remote;
mod screen;
mod typing;

pub use {
    dialog::AskDialog,
    remote::Remote,
    screen::{controls, slide},
};
