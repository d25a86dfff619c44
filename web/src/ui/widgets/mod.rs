//! Controls and small pieces of markup. They take values and callbacks, and know nothing of a workspace.

pub mod buttons;
pub mod canvas;
pub mod chart;
pub mod icon;
pub mod inputs;
pub mod legend;
pub mod link;
pub mod maths;
pub mod modal;
pub mod slider;
pub mod text;
