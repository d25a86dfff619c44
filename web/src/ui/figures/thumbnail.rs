//! A small picture of a scenario part of the way through its run: the world, beside what its first agent has learned.

use super::{map_picture, world_picture::WorldPicture};
use crate::ui::{
    hooks::use_painter,
    paint::frame::Frame,
    services::player::{
        Painter, Player, PlayerOptions, Refresh,
        maps::{Map, Source},
    },
};
use lidgpr::Scenario;
use lidgpr_model::editor::{
    reducer::WorkState,
    snapshot::Snapshot,
    view::{Quantity, View},
};
use yew::prelude::*;

/// Later steps would keep a gallery waiting.
const LATEST_STEP: usize = 36;
const GAP: f64 = 3.0;

#[derive(Properties, PartialEq)]
pub struct ThumbnailProps {
    pub scenario: Scenario,
}

/// A canvas of class `thumbnail`, about twice as wide as high.
#[component]
pub fn Thumbnail(ThumbnailProps { scenario }: &ThumbnailProps) -> Html {
    let player = use_memo(scenario.clone(), |scenario| {
        let snapshot = Snapshot { scenario: scenario.clone(), step: LATEST_STEP, view: View::default() };
        Player::new(&WorkState::new(snapshot, false), PlayerOptions::MAPS)
    });
    let painter = Painter::new(Refresh::EachStep, |pen, state| {
        let half = [(pen.size[0] - GAP) / 2.0, pen.size[1]];
        pen.within([0.0; 2], half, |pen| WorldPicture::new(false).paint(pen, state))?;
        let frame = Frame::fitting([half[0] + GAP, 0.0], half, state.scenario().domain);
        map_picture::paint(pen, state, Map(Source::Together(0), Quantity::Learned), &frame)
    });
    let node = use_painter(&player, painter);
    html! { <canvas ref={node} class="thumbnail" aria-hidden="true" /> }
}
