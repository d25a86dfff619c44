//! A box whose contents shrink until they fit, since a remote cannot scroll.

use crate::ui::hooks::{use_appearance, use_size};
use web_sys::HtmlElement;
use yew::prelude::*;

/// In percent. What is too long even at the least size scrolls.
const LEAST: usize = 40;
const STEP: usize = 4;

#[derive(Properties, PartialEq)]
pub struct Props {
    /// Its styles scale the contents by `--fit`.
    pub class: &'static str,
    pub children: Html,
}

/// It measures when it appears and when its size changes, so other contents need another `key`.
#[component]
pub fn Fitted(Props { class, children }: &Props) -> Html {
    let node = use_node_ref();
    let size = use_size(&node);
    let unit = use_appearance().unit;
    use_effect_with((node.clone(), size, unit), |(node, ..)| {
        let Some(element) = node.cast::<HtmlElement>() else { return };
        for percent in (LEAST..=100).rev().step_by(STEP) {
            let _ = element.style().set_property("--fit", &(percent as f64 / 100.0).to_string());
            if element.scroll_height() <= element.client_height() {
                break;
            }
        }
    });
    html! { <div ref={node} class={classes!("class-fitted", *class)}>{children.clone()}</div> }
}
