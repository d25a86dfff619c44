//! Keys that work anywhere on the page.

use super::{
    state::{self, Page, Section},
    view::{dialogs::Dialog, world::TOOLS},
};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

pub const HELP: [(&str, &str); 9] = [
    ("Space", "Play or pause"),
    ("→  ←", "One step on, or back"),
    ("Home", "Back to the start"),
    ("1 to 6", "Choose a tool"),
    ("Ctrl+Z  Ctrl+Y", "Undo, redo"),
    ("PageDown  PageUp", "Through a lesson, or through time"),
    ("F", "Present: full screen, large type"),
    ("?", "This help"),
    ("Esc", "Take back a drag, or close the enlarged view"),
];

pub fn press(event: &KeyboardEvent) {
    let focus = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let on = |selector: &str| focus.as_ref().is_some_and(|focus| focus.matches(selector).unwrap_or(false));
    let typing = on("input[type=text], input[type=number], textarea");
    let (section, in_dialog) = state::with(|page| (page.section, page.dialog.is_some()));
    if event.default_prevented() || event.alt_key() || in_dialog {
        return;
    }
    let (key, control, running) = (event.key(), event.ctrl_key() || event.meta_key(), section != Section::Experiment);
    let tool = key.parse::<usize>().ok().and_then(|digit| TOOLS.get(digit.checked_sub(1)?));
    let action: &dyn Fn(&mut Page) = match key.as_str() {
        "PageDown" if running && !control => &Page::forwards,
        "PageUp" if running && !control => &Page::backwards,
        _ if typing => return,
        "z" | "Z" if control && !event.shift_key() => &Page::undo,
        "z" | "Z" | "y" if control => &Page::redo,
        _ if control || on("select") => return,
        "?" => &|page| page.ask(Dialog::Help),
        "f" | "F" => &Page::toggle_presenting,
        _ if !running => return,
        "Escape" => &Page::back_out,
        " " if !on("button, summary, input[type=checkbox], input[type=file], [role=button]") => &Page::toggle_play,
        "ArrowRight" if !on("input") => &Page::step_on,
        "ArrowLeft" if !on("input") => &Page::step_back,
        "Home" if !on("input") => &Page::restart,
        _ if tool.is_some() => &|page| page.view().tool = tool.map(|tool| tool.0).unwrap_or_default(),
        _ => return,
    };
    event.prevent_default();
    state::act(action);
}

impl Page {
    fn back_out(&mut self) {
        if self.gesture.is_some() {
            self.abandon();
        } else if self.wiring.from.take().is_none() && self.notice.take().is_none() {
            self.view().enlarged = false;
        }
    }
}
