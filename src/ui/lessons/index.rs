//! The index: a picture for each lesson, computed from one of its own figures.

use super::{
    panels,
    reading::{Destination, Place},
    sight::use_sight,
};
use crate::{
    editor::{lesson::catalogue::LESSONS, reducer::WorkState, snapshot::Snapshot},
    ui::{hooks::use_workspace, services::player::PlayerOptions, widgets::text::prose},
};
use yew::prelude::*;

/// Later steps would keep the index waiting.
const LATEST_STEP: usize = 60;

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
    let snapshot = use_memo(seen, |seen| seen.then(|| place.passage().after().ok()).flatten());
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
    let first = || WorkState::new(Snapshot { step: snapshot.step.min(LATEST_STEP), ..snapshot.clone() }, false);
    let workspace = use_workspace(PlayerOptions::MAPS, first);
    place.passage().figure.panels.iter().map(|panel| panels::picture(panel, &workspace, false, false)).collect()
}
