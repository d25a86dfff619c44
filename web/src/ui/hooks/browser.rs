//! Hooks on the window and on single elements.

use crate::ui::platform::{
    appearance::{self, Appearance},
    browser,
    observer::SizeObserver,
};
use gloo_events::{EventListener, EventListenerOptions};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

/// Renders again when the theme, the size of type or the layout changes.
#[hook]
pub fn use_appearance() -> Appearance {
    let current = use_state_eq(Appearance::current);
    let setter = current.setter();
    use_memo((), move |()| appearance::watch(move || setter.set(Appearance::current())));
    *current
}

/// The element's size, once it is known.
#[hook]
pub fn use_size(node: &NodeRef) -> Option<[f64; 2]> {
    let size = use_state_eq(|| None);
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let resized = move |size| setter.set(Some(size));
        let observer = node.cast::<Element>().and_then(|element| SizeObserver::new(&element, resized));
        move || drop(observer)
    });
    *size
}

/// Gives each of the window's events of one name to the `handler` of the latest render, which may cancel it.
#[hook]
pub fn use_window_event<E: JsCast + 'static>(name: &'static str, handler: Callback<E>) {
    let latest: Rc<RefCell<Callback<E>>> = use_mut_ref(Callback::noop);
    latest.replace(handler);
    use_memo(name, move |&name| {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&browser::window(), name, options, move |event| {
            let handler = latest.borrow().clone();
            handler.emit(event.clone().unchecked_into());
        })
    });
}

/// Keeps the browser from reading gestures into a finger's drag on an element.
///
/// Even with `touch-action: none`, Chromium follows a brisk drag with an unseen fling, and the next tap only stops that
/// fling. Cancelling the moves prevents it, but Yew's own touch listeners are passive and cannot cancel.
#[hook]
pub fn use_touch_drag(node: &NodeRef, enabled: bool) {
    use_effect_with((node.clone(), enabled), |(node, enabled)| {
        let options = EventListenerOptions::enable_prevent_default();
        let hold = |part: Element| {
            EventListener::new_with_options(&part, "touchmove", options, |event| event.prevent_default())
        };
        let listener = node.cast::<Element>().filter(|_| *enabled).map(hold);
        move || drop(listener)
    });
}
