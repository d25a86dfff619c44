//! The browser's own dialog, which holds the focus and gives it back.

use super::{buttons::icon_button, icon};
use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ModalProps {
    pub title: AttrValue,
    pub onclose: Callback<()>,
    #[prop_or_default]
    pub class: Classes,
    pub children: Html,
}

#[component]
pub fn Modal(ModalProps { title, onclose, class, children }: &ModalProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let dialog = node.cast::<HtmlDialogElement>().inspect(|dialog| _ = dialog.show_modal());
        move || dialog.iter().for_each(HtmlDialogElement::close)
    });
    html! {
        <dialog ref={node} class={class.clone()} aria-label={title} onclose={onclose.reform(drop)}>
            <div class="heading"><h2>{title}</h2>{icon_button("Close", icon::CLOSE, true, onclose.reform(drop))}</div>
            {children.clone()}
        </dialog>
    }
}
