//! Keeps the browser from reading gestures into a finger's drag.
//!
//! Even with `touch-action: none`, Chromium follows a brisk drag with an unseen fling, and the next tap only stops that
//! fling. Cancelling the moves prevents it, but Yew's own touch listeners are passive and cannot cancel.

use crate::ui::browser;
use gloo_events::{EventListener, EventListenerOptions};
use web_sys::Element;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct Props {
    selector: &'static str,
    markup: Html,
}

struct Grip(Option<EventListener>);

/// `selector` finds the part of `markup` that is dragged on.
pub fn grip(selector: &'static str, markup: Html) -> Html {
    html! { <Grip {selector} {markup} /> }
}

impl Component for Grip {
    type Message = ();
    type Properties = Props;

    fn create(_: &Context<Self>) -> Self {
        Self(None)
    }

    fn view(&self, context: &Context<Self>) -> Html {
        context.props().markup.clone()
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        let active = EventListenerOptions::enable_prevent_default();
        let hold = |part: Element| {
            EventListener::new_with_options(&part, "touchmove", active, |event| event.prevent_default())
        };
        self.0 = self.0.take().or_else(|| browser::find(context.props().selector).map(hold));
    }
}
