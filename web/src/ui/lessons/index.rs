//! The index: a picture for each lesson, computed from one of its own figures.

use super::{
    panels,
    reading::{Destination, Place},
    sight::use_sight,
};
use crate::ui::{hooks::use_workspace, services::player::PlayerOptions, widgets::text::prose};
use lidgpr_model::{
    editor::{reducer::WorkState, snapshot::Snapshot, view::View},
    lesson::catalogue::LESSONS,
};
use yew::prelude::*;

/// A figure whose answer comes later than this would keep the index waiting, so it is shown as it starts.
const LATEST_STEP: usize = 40;

#[derive(Properties, PartialEq)]
pub struct IndexProps {
    pub finished: Vec<usize>,
}

#[component]
pub fn Index(IndexProps { finished }: &IndexProps) -> Html {
    let cards = LESSONS.iter().enumerate().map(|(index, lesson)| {
        html! {
            <li>
                <a href={Destination::Lesson(index).href()}>
                    <Cover place={Place(index, lesson.cover)} />
                    <b><span class="number">{index + 1}</span>{" "}{prose(&lesson.title)}</b>
                    <span class="hint">{if finished.contains(&index) { "✓ Finished".into() } else { prose(&lesson.about) }}</span>
                </a>
            </li>
        }
    });
    html! { <ol class="index" aria-label="Lessons">{for cards}</ol> }
}

#[derive(Properties, PartialEq)]
struct CoverProps {
    place: Place,
}

#[component]
fn Cover(&CoverProps { place }: &CoverProps) -> Html {
    let node = use_node_ref();
    let seen = use_sight(&node).ever;
    let pictured = || {
        place.passage().after().ok().filter(|after| after.step <= LATEST_STEP).or_else(|| place.passage().before().ok())
    };
    let snapshot = use_memo(seen, |seen| seen.then(pictured).flatten());
    html! {
        <div ref={node} class="cover" aria-hidden="true">
            if let Some(snapshot) = &*snapshot { <CoverPicture {place} snapshot={snapshot.clone()} /> }
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct PictureProps {
    place: Place,
    snapshot: Snapshot,
}

#[component]
fn CoverPicture(PictureProps { place, snapshot }: &PictureProps) -> Html {
    // Only the selected agent's map has words on it, and these pictures have no room for any.
    let view = View { agent: usize::MAX, ..snapshot.view.clone() };
    let workspace = use_workspace(PlayerOptions::MAPS, || WorkState::new(Snapshot { view, ..snapshot.clone() }, false));
    place.passage().figure.panels.iter().map(|panel| panels::picture(panel, &workspace, false, false)).collect()
}
