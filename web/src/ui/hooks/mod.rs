//! Yew hooks that tie components to a workspace, a player and the browser.

mod browser;
mod notices;
mod player;
mod workspace;

pub use browser::{use_appearance, use_size, use_touch_drag, use_window_event};
pub use notices::{Notice, Notifier, use_notifier};
pub use player::{use_clock, use_painter, use_results};
pub use workspace::{Workspace, use_workspace};
