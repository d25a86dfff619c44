//! One map of a run, kept up to date.

use super::map_picture;
use crate::ui::{
    hooks::use_painter,
    paint::frame::Frame,
    platform::browser,
    services::player::{Painter, Player, Refresh, maps::Map},
};
use lidgpr::unstable::world::Point;
use web_sys::Element;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct MapViewProps {
    pub player: Player,
    pub map: Map,
    /// It gets the place that was clicked.
    #[prop_or_default]
    pub onclick: Callback<Point>,
}

/// A canvas of class `map`, to which the style sheets must give the domain's aspect.
#[component]
pub fn MapView(MapViewProps { player, map, onclick }: &MapViewProps) -> Html {
    let map = *map;
    let painter = Painter::new(Refresh::EachStep, move |pen, state| {
        map_picture::paint(pen, state, map, &Frame::filling(pen.size, state.scenario().domain))
    });
    let node = use_painter(player, painter.described(move |state| map_picture::describe(state, map)));
    // The player writes the whole label once it has the map's values.
    let title = use_memo(map, |map| player.with(|state| map.title(state.scenario())));
    let [clicked, moved, left] = [(); 3].map(|()| player.clone());
    let onclick = onclick.reform(move |event: MouseEvent| locate(&clicked, &event));
    let onpointermove = move |event: PointerEvent| moved.hover(Some(locate(&moved, &event)), None);
    let onpointerleave = move |_| left.hover(None, None);
    html! { <canvas ref={node} class="map" role="img" aria-label={title.to_string()} {onclick} {onpointermove} {onpointerleave} /> }
}

pub fn locate(player: &Player, event: &MouseEvent) -> Point {
    let ([x, y], [width, height]) = browser::pointer_in(&event.target_unchecked_into::<Element>(), event);
    player.with(|state| state.scenario().domain.at([x / width, 1.0 - y / height].map(|share| share.clamp(0.0, 1.0))))
}
