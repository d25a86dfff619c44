//! Keys that work anywhere on the page.

use crate::ui::{
    hooks::Workspace,
    panels::workbench::{self, TOOLS},
    platform::{
        appearance::{self, Appearance},
        browser,
    },
    services::player::clock::Clock,
};
use lidgpr_model::editor::{
    controls::{Control, Hidden},
    reducer::Action,
    view::Mode,
};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};
use yew::Callback;

pub struct Keys {
    /// The playground's, while that is the tab in view.
    pub workspace: Option<Workspace>,
    pub hidden: Hidden,
    /// Whether the workbench is in view.
    pub has_tools: bool,
    pub help: Callback<()>,
    /// What Escape closes before it closes an enlarged map.
    pub close: Option<Callback<()>>,
}

impl Keys {
    pub fn press(&self, event: &KeyboardEvent) {
        let ignored = event.default_prevented() || event.alt_key() || browser::find("dialog[open]").is_some();
        if !ignored && self.act(event).is_some() {
            event.prevent_default();
        }
    }

    /// `None` if the key is not for the page.
    fn act(&self, event: &KeyboardEvent) -> Option<()> {
        let focus = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        let on = |selector: &str| focus.as_ref().is_some_and(|focus| focus.matches(selector).unwrap_or(false));
        let key = event.key();
        let command = event.ctrl_key() || event.meta_key();
        let workspace = |control| self.workspace.as_ref().filter(|_| self.hidden.shows(control));
        let control =
            |change: fn(&mut Clock)| workspace(Control::Play).map(|workspace| workspace.player.control(change));
        let act = |control, action| workspace(control).map(|workspace| workspace.dispatch(action));
        match key.as_str() {
            "PageDown" if !command => control(Clock::step_on),
            "PageUp" if !command => control(Clock::step_back),
            _ if on("input[type=text], input[type=number], textarea, .editor *") => None,
            "z" | "Z" if command && !event.shift_key() => {
                self.workspace.as_ref().map(|workspace| workspace.dispatch(Action::Undo))
            }
            "z" | "Z" | "y" if command => self.workspace.as_ref().map(|workspace| workspace.dispatch(Action::Redo)),
            _ if command || on("select") => None,
            "?" => {
                self.help.emit(());
                Some(())
            }
            "f" | "F" => {
                appearance::set_presenting(!Appearance::current().presenting);
                Some(())
            }
            "Escape" => self.back_out(),
            " " if !on("button, summary, input[type=checkbox], input[type=file], [role=button]") => {
                control(Clock::toggle)
            }
            "ArrowRight" if !on("input, .scrolls") => control(Clock::step_on),
            "ArrowLeft" if !on("input, .scrolls") => control(Clock::step_back),
            "Home" if !on("input") => control(Clock::restart),
            "t" | "T" => act(
                Control::Talking,
                Action::view(|view| view.mode = if view.mode == Mode::Alone { Mode::Together } else { Mode::Alone }),
            ),
            "e" | "E" => act(Control::Maps, Action::view(|view| view.enlarged ^= true)),
            "w" | "W" => act(Control::Settings, Action::view(|view| view.layout = view.layout.other())),
            digit => {
                let (tool, _) = *TOOLS.get(digit.parse::<usize>().ok()?)?;
                let is_offered = self.has_tools && workbench::offers(self.hidden, tool);
                let workspace = self.workspace.as_ref().filter(|_| is_offered);
                workspace.map(|workspace| workspace.dispatch(Action::view(move |view| view.tool = tool)))
            }
        }
    }

    fn back_out(&self) -> Option<()> {
        match (self.workspace.as_ref(), &self.close) {
            (Some(workspace), _) if workspace.work.gesture.is_some() => workspace.dispatch(Action::Abandon),
            (_, Some(close)) => close.emit(()),
            (workspace, None) => workspace?.dispatch(Action::view(|view| view.enlarged = false)),
        }
        Some(())
    }
}
