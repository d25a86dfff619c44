//! The world of a workspace, on which paths are drawn and links are made and cut.

use super::{
    world_input::WorldInput,
    world_picture::{WorldPicture, field_name},
};
use crate::ui::{
    hooks::{Notice, Workspace, use_notifier, use_painter, use_touch_drag},
    services::player::{Painter, Refresh},
};
use lidgpr::Scenario;
use lidgpr_model::{
    editor::{reducer::Action, view::Tool},
    player::findings::names,
};
use std::cell::RefCell;
use yew::prelude::*;

pub const KEYS: &str = "Arrows move, Enter starts and ends a drag, N goes to the next agent.";

#[derive(Properties, PartialEq)]
pub struct WorldProps {
    pub workspace: Workspace,
    /// Whether it has axes and a colour bar around it.
    #[prop_or_default]
    pub axes: bool,
    #[prop_or(true)]
    pub editable: bool,
}

/// A style that sets `--aspect` to the domain's width over its height.
pub fn aspect_style(scenario: &Scenario) -> String {
    format!("--aspect:{}", (scenario.domain.width() / scenario.domain.height()).clamp(0.02, 50.0))
}

fn describe(scenario: &Scenario) -> String {
    let faulty: Vec<usize> = (0..scenario.agents.len()).filter(|&k| scenario.agents[k].fault.is_some()).collect();
    let world = format!("The world: {}, and the agents on it.", field_name(scenario));
    if faulty.is_empty() { world } else { format!("{world} Sensors that break: {}.", names(scenario, &faulty)) }
}

/// A canvas of class `world-map`, which shows the world as large as fits.
#[component]
pub fn World(WorldProps { workspace, axes, editable }: &WorldProps) -> Html {
    let picture = use_memo(*axes, |&axes| RefCell::new(WorldPicture::new(axes)));
    let painter = Painter::new(Refresh::EachFrame, move |pen, state| picture.borrow_mut().paint(pen, state));
    let node = use_painter(&workspace.player, painter);
    let notifier = use_notifier();
    let warned = use_mut_ref(|| false);
    use_touch_drag(&node, *editable);
    let promised = use_mut_ref(|| None);
    let input = WorldInput { workspace: workspace.clone(), axes: *axes, editable: *editable, promised };
    let [down, moved, up, cancel, leave, key, blur] = [(); 7].map(|()| input.clone());
    let onpointermove = move |event| moved.pointer_move(&event);
    let onpointerleave = move |_| leave.workspace.player.hover(None, None);
    let label = describe(workspace.scenario());
    let style = aspect_style(workspace.scenario());
    if !editable {
        return html! { <canvas ref={node} class="world-map" {style} role="img" aria-label={label} {onpointermove} {onpointerleave} /> };
    }
    let onpointerup = move |event: PointerEvent| {
        let work = up.workspace.latest().work;
        let drew =
            work.gesture.as_ref().is_some_and(|gesture| gesture.tool() == Tool::Draw) && work.editor.in_gesture();
        if event.is_primary() {
            up.finish(Action::Release);
        }
        // A finger that drew may have meant to scroll.
        if drew && event.pointer_type() == "touch" && !warned.replace(true) {
            let offer = Some(("Take it back", up.workspace.on(|()| Action::Undo)));
            notifier.show(Notice {
                text: "You drew a path. To scroll, swipe outside the world.".into(),
                alert: false,
                offer,
            });
        }
    };
    let onblur = move |_| {
        blur.finish(Action::Release);
        blur.workspace.player.hover(None, None);
    };
    html! {
        <canvas ref={node} class="world-map" {style} role="application" tabindex="0" aria-label={format!("{label} {KEYS}")}
            onpointerdown={move |event| down.pointer_down(&event)} {onpointermove} {onpointerup} {onpointerleave}
            onpointercancel={move |_| cancel.finish(Action::Abandon)} onkeydown={move |event| key.key(&event)} {onblur} />
    }
}
