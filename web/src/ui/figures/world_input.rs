//! The pointer and the keyboard on the world, as actions.

use super::world_picture;
use crate::ui::{
    hooks::Workspace,
    platform::{appearance::Appearance, browser},
};
use lidgpr::unstable::world::Point;
use lidgpr_model::editor::{gesture::Targets, plume::Handle, reducer::Action, sensor, view::Tool};
use std::{cell::RefCell, rc::Rc};
use web_sys::{Element, KeyboardEvent, PointerEvent};
use yew::TargetCast;

/// How near counts as touching, in pixels.
const REACH: f64 = 20.0;
const FINGER_REACH: f64 = 24.0;
/// A key moves the cursor by this share of the domain.
const KEY_STRIDE: f64 = 0.025;

#[derive(Clone)]
pub struct WorldInput {
    pub workspace: Workspace,
    pub axes: bool,
    pub editable: bool,
    /// The picture as it was when the tip named a link or a sensor. Play moves on, and a click must still hit that one.
    pub promised: Rc<RefCell<Option<Targets>>>,
}

impl WorldInput {
    pub fn is_dragging(&self) -> bool {
        self.workspace.in_gesture()
    }

    /// The place under the pointer, and how near to it counts as touching.
    fn locate(&self, event: &PointerEvent) -> (Point, f64) {
        let (at, size) = browser::pointer_in(&event.target_unchecked_into(), event);
        let unit = Appearance::current().unit;
        let frame = self.workspace.player.with(|state| world_picture::frame(state, size, unit, self.axes));
        let reach =
            if event.pointer_type() == "touch" { FINGER_REACH } else { REACH.min(frame.size[0] / unit / 20.0) * unit };
        (frame.world_from_screen(at), reach / frame.scale())
    }

    fn press(&self, at: Point, reach: f64) {
        let player = &self.workspace.player;
        let is_promised = |targets: &Targets| {
            targets.context.scenario.is(self.workspace.scenario()) && player.with(|state| state.tip.is_some())
        };
        let promised = self.promised.take().filter(is_promised);
        let targets = promised.unwrap_or_else(|| player.with(|state| state.targets(reach)));
        self.workspace.dispatch(Action::Press(targets, self.workspace.scenario().domain.clamp(at)));
    }

    pub fn pointer_down(&self, event: &PointerEvent) {
        if self.editable && browser::is_main(event) {
            let _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
            let (at, reach) = self.locate(event);
            self.press(at, reach);
            self.workspace.player.hover(Some(self.workspace.scenario().domain.clamp(at)), None);
        }
    }

    pub fn pointer_move(&self, event: &PointerEvent) {
        let Self { workspace, .. } = self;
        let (at, reach) = self.locate(event);
        let inside = workspace.scenario().domain.clamp(at);
        if !event.is_primary() {
        } else if self.is_dragging() {
            workspace.player.hover((workspace.view().tool == Tool::Share).then_some(inside), None);
            workspace.dispatch(Action::Drag(inside));
        } else {
            let tip = self.tip(at, reach).filter(|_| event.pointer_type() != "touch");
            workspace.player.hover((inside == at).then_some(at), tip);
        }
    }

    /// What a press here would do, where the picture does not say so itself.
    fn tip(&self, at: Point, reach: f64) -> Option<String> {
        let tool = self.workspace.view().tool;
        let scenario = self.workspace.scenario();
        self.promised.take();
        if !self.editable || !matches!(tool, Tool::Auto | Tool::Link | Tool::Break) {
            return None;
        }
        let targets = self.workspace.player.with(|state| state.targets(reach));
        match (targets.agent_at(at), tool) {
            (_, Tool::Auto) if let Some(handle) = targets.handle_at(at) => Some(
                if handle == Handle::Source { "Drag to move the source" } else { "Drag to change the wind" }.into(),
            ),
            (Some(agent), _) if self.workspace.view().breaks_sensors() => {
                self.promised.replace(Some(targets.clone()));
                let is_broken = sensor::is_broken(scenario, agent, self.workspace.player.clock().step);
                let verb = if is_broken { "mend" } else { "break" };
                Some(format!("Click to {verb} {:.12}'s sensor", scenario.agent_name(agent)))
            }
            (None, Tool::Break) => None,
            (Some(_), Tool::Auto) => Some("Drag to move it, or onto another to link them".into()),
            (Some(_), _) => Some("Drag to another to link them".into()),
            (None, _) => targets.link_at(at).map(|link| {
                self.promised.replace(Some(targets.clone()));
                let [first, second] = link.map(|agent| scenario.agent_name(agent));
                format!("Click to cut {first:.12}–{second:.12}")
            }),
        }
    }

    pub fn finish(&self, action: Action) {
        if self.is_dragging() {
            self.workspace.dispatch(action);
        }
    }

    pub fn key(&self, event: &KeyboardEvent) {
        let Self { workspace, .. } = self;
        let key = event.key();
        let stride = match key.as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "ArrowLeft" => [-1.0, 0.0],
            "ArrowRight" => [1.0, 0.0],
            "ArrowDown" => [0.0, -1.0],
            "ArrowUp" => [0.0, 1.0],
            "Enter" | "n" | "N" => [0.0, 0.0],
            _ => return,
        };
        event.prevent_default();
        let domain = workspace.scenario().domain;
        let selected = workspace.view().agent;
        let (positions, hover) = workspace.player.with(|state| (state.run.main.shown.positions.clone(), state.hover));
        let from = hover.unwrap_or(positions[selected]);
        let length = KEY_STRIDE * domain.span() * if event.shift_key() { 4.0 } else { 1.0 };
        let mut at = [0, 1].map(|axis| from[axis] + length * stride[axis]);
        if key.eq_ignore_ascii_case("n") {
            let present = positions.iter().position(|&position| domain.clamp(position) == from);
            let next = (present.unwrap_or(selected) + 1) % positions.len();
            at = positions[next];
            if !self.is_dragging() {
                workspace.dispatch(Action::view(move |view| view.agent = next));
            }
        }
        at = domain.clamp(at);
        match (key == "Enter", self.is_dragging()) {
            (true, true) => workspace.dispatch(Action::Release),
            (true, false) => self.press(at, 1.5 * KEY_STRIDE * domain.span()),
            (false, true) => workspace.dispatch(Action::Drag(at)),
            (false, false) => {}
        }
        workspace.player.hover(Some(at), None);
    }
}
