//! Outlines on a 20 by 20 grid.

use yew::prelude::*;

pub const BACK: &str = "M12 4.5L6.5 10l5.5 5.5";
pub const CLOSE: &str = "M5 5l10 10M15 5L5 15";
pub const MESSAGE: &str = "M3 5h14v10H3zM3 5l7 6 7-6";
pub const MINUS: &str = "M5 10h10";
pub const OPEN: &str = "M3 15.5v-11h5l1.5 2H17v9z";
pub const PAUSE: &str = "M6 4.5h2v11H6zM12 4.5h2v11h-2z";
pub const PLAY: &str = "M6 4l10 6-10 6z";
pub const PLUS: &str = "M5 10h10M10 5v10";
pub const REDO: &str = "M12.5 4l4 4-4 4M16 8H8a4 4 0 0 0 0 8h3";
pub const RESTART: &str = "M5 4.5v11M15.5 4.5v11L8 10z";
pub const SCENES: &str = "M3.5 3.5h5v5h-5zM11.5 3.5h5v5h-5zM3.5 11.5h5v5h-5zM11.5 11.5h5v5h-5z";
pub const SETTINGS: &str =
    "M3 6h7M14 6h3M3 14h3M10 14h7M10 6a2 2 0 1 0 4 0 2 2 0 1 0-4 0M6 14a2 2 0 1 0 4 0 2 2 0 1 0-4 0";
pub const SHARE: &str = "M10 12.5V3M6.5 6.5L10 3l3.5 3.5M4 10.5v6h12v-6";
pub const UNDO: &str = "M7.5 4l-4 4 4 4M4 8h8a4 4 0 0 1 0 8H9";
pub const WORKBENCH: &str = "M3 4h14v12H3zM8 4v12M8 10.5h9";

pub fn draw(outline: &'static str) -> Html {
    html! { <svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d={outline} /></svg> }
}
