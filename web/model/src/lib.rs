//! What the page knows and does, apart from the browser: the editor, the lessons, the player, programs and jobs.
//!
//! Nothing here touches a browser, so all of it is tested natively.

pub mod challenge;
pub mod code;
pub mod editor;
pub mod lesson;
pub mod player;
pub mod presentation;
pub mod worker;
