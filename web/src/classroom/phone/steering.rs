//! Steering with a thumb: on a pad, or on the map itself. The arrow keys work too.

use crate::ui::platform::browser;
use gloo_events::{EventListener, EventListenerOptions};
use lidgpr::unstable::{
    protocol::{arena::DOMAIN, phone::FromPhone},
    world::Point,
};
use std::{cell::Cell, rc::Rc};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

/// The share of the pad's radius at which the robot has its top speed.
const FULL_SPEED: f64 = 0.6;
const ARROWS: [&str; 4] = ["ArrowRight", "ArrowLeft", "ArrowUp", "ArrowDown"];

/// Follows a pointer that went down on `node`. `moved` gets its place as shares of the width and height, with y up.
fn drag(node: &NodeRef, moved: Callback<Point>) -> Callback<PointerEvent> {
    let node = node.clone();
    Callback::from(move |event: PointerEvent| {
        let Some(element) = node.cast::<Element>() else { return };
        if event.type_() == "pointerdown" {
            let _ = element.set_pointer_capture(event.pointer_id());
        } else if !element.has_pointer_capture(event.pointer_id()) {
            return;
        }
        let ([x, y], [width, height]) = browser::pointer_in(&element, &event);
        moved.emit([x / width.max(1.0), 1.0 - y / height.max(1.0)]);
    })
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_steer: Callback<FromPhone>,
    #[prop_or_default]
    pub children: Html,
}

/// A touch sends the robot to that place on the map inside.
#[component]
pub fn Destination(props: &Props) -> Html {
    let node = use_node_ref();
    let follow = drag(&node, props.on_steer.reform(|shares| FromPhone::GoTo(DOMAIN.clamp(DOMAIN.at(shares)))));
    html! {
        <div ref={node} class="class-map class-touch" onpointerdown={&follow} onpointermove={&follow}>
            {props.children.clone()}
        </div>
    }
}

#[component]
pub fn Joystick(props: &Props) -> Html {
    let node = use_node_ref();
    let tilt = use_state_eq(|| [0.0; 2]);
    let set_tilt = tilt.setter();
    let on_steer = props.on_steer.clone();
    let pushed = use_mut_ref(|| false);
    let is_pushed = pushed.clone();
    let steer = Callback::from(move |[x, y]: Point| {
        let velocity = [x, y].map(|part| (100.0 * part / x.hypot(y).max(1.0)).round() / 100.0);
        set_tilt.set(velocity);
        pushed.replace(velocity != [0.0; 2]);
        on_steer.emit(FromPhone::Steer(velocity));
    });
    let by_keys = steer.clone();
    let on_steer = props.on_steer.clone();
    use_effect_with((), move |()| {
        let listeners = listen_to_arrows(&by_keys);
        // A pad that is taken away while it is held never hears its release.
        move || {
            drop(listeners);
            if is_pushed.take() {
                on_steer.emit(FromPhone::Steer([0.0; 2]));
            }
        }
    });
    let follow = drag(&node, steer.reform(|shares: Point| shares.map(|share| (2.0 * share - 1.0) / FULL_SPEED)));
    let release = steer.reform(|_: PointerEvent| [0.0; 2]);
    let [left, top] = [tilt[0], -tilt[1]].map(|part| 50.0 + 50.0 * FULL_SPEED * part);
    html! {
        <div ref={node} class="class-pad class-touch" role="application" tabindex="0"
            aria-label="Steering pad. Drag it, or hold the arrow keys."
            onpointerdown={&follow} onpointermove={&follow} onpointerup={&release} onpointercancel={&release}
            onlostpointercapture={&release}>
            <svg viewBox="-10 -10 20 20" aria-hidden="true"><path d="M-1-7l1-1 1 1M-1 7l1 1 1-1M-7-1l-1 1 1 1M7-1l1 1-1 1" /></svg>
            <i style={format!("left:{left}%;top:{top}%")} />
        </div>
    }
}

fn listen_to_arrows(steer: &Callback<Point>) -> [EventListener; 3] {
    let held = Rc::new(Cell::new([0.0; 4]));
    ["keydown", "keyup", "blur"].map(|kind| {
        let held = held.clone();
        let steer = steer.clone();
        EventListener::new_with_options(
            &browser::window(),
            kind,
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                let mut keys = if kind == "blur" { [0.0; 4] } else { held.get() };
                let key = event.dyn_ref::<KeyboardEvent>().map(KeyboardEvent::key);
                if let Some(arrow) = ARROWS.iter().position(|arrow| key.as_deref() == Some(arrow)) {
                    event.prevent_default();
                    keys[arrow] = f64::from(kind == "keydown");
                }
                if held.replace(keys) != keys {
                    steer.emit([keys[0] - keys[1], keys[2] - keys[3]]);
                }
            },
        )
    })
}
