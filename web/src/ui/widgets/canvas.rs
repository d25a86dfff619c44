//! A canvas for pictures that need no player. It is painted after each render, resize and change of theme.

use crate::ui::{
    hooks::{use_appearance, use_size},
    paint::pen::Pen,
};
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct CanvasProps {
    /// It gets a wiped canvas of the size that the style sheets give.
    pub paint: Callback<Pen>,
    /// Without one, screen readers skip the canvas.
    #[prop_or_default]
    pub label: Option<AttrValue>,
    #[prop_or_default]
    pub class: Classes,
}

#[component]
pub fn Canvas(CanvasProps { paint, label, class }: &CanvasProps) -> Html {
    let node = use_node_ref();
    let size = use_size(&node);
    let look = use_appearance();
    use_effect_with((node.clone(), paint.clone(), size, look), |(node, paint, size, look)| {
        let pen = node.cast::<HtmlCanvasElement>().and_then(|canvas| Pen::on(&canvas));
        if let Some((mut pen, size)) = pen.zip(size.filter(|size| size.iter().all(|&side| side >= 1.0))) {
            pen.prepare(size, look.ratio, look.dark, look.unit);
            paint.emit(pen);
        }
    });
    let (role, hidden) = if label.is_some() { (Some("img"), None) } else { (None, Some("true")) };
    html! { <canvas ref={node} class={class.clone()} {role} aria-label={label} aria-hidden={hidden} /> }
}
