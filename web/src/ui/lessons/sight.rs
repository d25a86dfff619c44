//! Tells a component whether it is on screen, so that a figure far down the article costs nothing.

use crate::ui::platform::observer::SightObserver;
use web_sys::Element;
use yew::prelude::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Sight {
    pub now: bool,
    pub ever: bool,
}

#[hook]
pub fn use_sight(node: &NodeRef) -> Sight {
    let now = use_state_eq(|| false);
    let ever = use_mut_ref(|| false);
    let setter = now.setter();
    use_effect_with(node.clone(), move |node| {
        let observer = node.cast::<Element>().and_then(|part| SightObserver::new(&part, move |seen| setter.set(seen)));
        move || drop(observer)
    });
    *ever.borrow_mut() |= *now;
    Sight { now: *now, ever: *ever.borrow() }
}
