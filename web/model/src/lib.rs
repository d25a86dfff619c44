//! What the page knows and does, apart from the browser: the editor, the lessons, the player and the workers' jobs.
//!
//! Nothing here touches a browser, so all of it is tested natively.

pub mod editor;
pub mod lesson;
pub mod player;
pub mod worker;
