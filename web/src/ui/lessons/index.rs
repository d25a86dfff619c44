//! The index: a picture for each lesson, computed from one of its own figures.

use super::{
    book::{Book, Destination},
    panels,
    sight::use_sight,
};
use crate::ui::{hooks::use_workspace, services::player::PlayerOptions, widgets::text::prose};
use lidgpr_model::{
    editor::{reducer::WorkState, snapshot::Snapshot, view::View},
    lesson::passage::Passage,
};
use std::sync::Arc;
use yew::prelude::*;

/// A figure whose answer comes later than this would keep the index waiting, so it is shown as it starts.
const LATEST_STEP: usize = 40;

#[derive(Properties, PartialEq)]
pub struct IndexProps {
    pub book: Book,
    pub finished: Vec<usize>,
}

#[component]
pub fn Index(IndexProps { book, finished }: &IndexProps) -> Html {
    let cards = book.lessons.iter().enumerate().map(|(index, lesson)| {
        html! {
            <li>
                <a href={book.href(Destination::Lesson(index))}>
                    <Cover passage={lesson.passages[lesson.cover].clone()} />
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
    passage: Arc<Passage>,
}

#[component]
fn Cover(CoverProps { passage }: &CoverProps) -> Html {
    let node = use_node_ref();
    let seen = use_sight(&node).ever;
    let pictured = || passage.after().ok().filter(|after| after.step <= LATEST_STEP).or_else(|| passage.before().ok());
    let snapshot = use_memo(seen, |seen| seen.then(pictured).flatten());
    html! {
        <div ref={node} class="cover" aria-hidden="true">
            if let Some(snapshot) = &*snapshot { <CoverPicture passage={passage.clone()} snapshot={snapshot.clone()} /> }
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct PictureProps {
    passage: Arc<Passage>,
    snapshot: Snapshot,
}

#[component]
fn CoverPicture(PictureProps { passage, snapshot }: &PictureProps) -> Html {
    // Only the selected agent's map has words on it, and these pictures have no room for any.
    let view = View { agent: usize::MAX, ..snapshot.view.clone() };
    let workspace = use_workspace(PlayerOptions::MAPS, || WorkState::new(Snapshot { view, ..snapshot.clone() }, false));
    passage.figure.panels.iter().map(|panel| panels::picture(panel, &workspace, false, false)).collect()
}
