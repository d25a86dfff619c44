//! The list of the draft's passages, and the buttons that add, move and delete them.

use super::fields::Changes;
use crate::ui::{
    hooks::Workspace,
    lessons::{
        challenges,
        draft::{self, Desk},
    },
    widgets::{
        buttons::{button, icon_button, main_button, toggle},
        icon,
        inputs::check,
        text::hint,
    },
};
use lidgpr::unstable::challenge::{SHIPPED, Shipped};
use lidgpr_model::lesson::{compose::Change, passage::Passage};
use yew::prelude::*;

const UP: &str = "M10 16V4M5 9l5-5 5 5";
const DOWN: &str = "M10 4v12M5 11l5 5 5-5";
const COPY: &str = "M7.5 7.5h9v9h-9zM12.5 4.5v-1h-9v9h1";
/// More of a passage's words than its entry has room for.
const NAME_LENGTH: usize = 80;

/// Its question, or else its first words.
fn name(passage: &Passage) -> String {
    let question = passage.prediction.iter().map(|prediction| &prediction.question);
    let words = question.chain(&passage.text).find(|words| !words.trim().is_empty());
    words.map_or("New passage".into(), |words| words.replace("**", "").chars().take(NAME_LENGTH).collect())
}

pub fn view(desk: &Desk, playground: &Workspace, changes: &Changes) -> Html {
    let lesson = desk.draft.contents();
    let selected = desk.selected;
    let count = lesson.passages.len();
    let entries = lesson.passages.iter().enumerate().map(|(index, passage)| {
        let unfinished = desk.draft.words_problem(index).is_some();
        let content = html! {
            <><b class="number">{index + 1}</b>{" "}<span>{name(passage)}</span>if unfinished { <i>{" unfinished"}</i> }</>
        };
        html! { <li>{toggle(content, index == selected, (move |_| draft::act(|desk| desk.select(index))).into())}</li> }
    });
    let scene = playground.clone();
    let add = changes.on(move |_| Change::Add(scene.snapshot()));
    let exercises = lesson.exercises().len();
    let challenges = SHIPPED.iter().filter_map(|&Shipped { key, .. }| {
        let is_linked = lesson.challenges.iter().any(|linked| linked == key);
        Some(check(challenges::title(key)?, is_linked, changes.on(move |on| Change::Challenge(key, on))))
    });
    html! {
        <section class="outline" aria-label="Passages">
            {changes.line("Title", &lesson.title, "", Change::Title)}
            {changes.line("Summary", &lesson.about, "One line under the title", Change::About)}
            {if count == 0 { main_button("Add the playground’s scene", add) } else { button("Add the playground’s scene", add) }}
            <div class="heading">
                <h3>{"Passages"}</h3>
                <div class="tools">
                    <span data-repeats="">{icon_button("Move up", UP, selected > 0, changes.on(move |_| Change::MoveTo(selected.saturating_sub(1))))}</span>
                    <span data-repeats="">{icon_button("Move down", DOWN, selected + 1 < count, changes.on(move |_| Change::MoveTo(selected + 1)))}</span>
                    {icon_button("Duplicate the passage", COPY, count > 0, changes.on(|_| Change::Duplicate))}
                    {icon_button("Delete the passage", icon::CLOSE, count > 0, changes.on(|_| Change::Delete))}
                </div>
            </div>
            <ol>{for entries}</ol>
            if exercises > 0 {
                {hint(format!("The lesson ends with {exercises} exercise{}, which only its file can change.", if exercises == 1 { "" } else { "s" }))}
                {button("Remove the exercises", changes.on(|_| Change::RemoveExercises))}
            }
            <details><summary>{"Challenges to end with"}</summary>{for challenges}</details>
        </section>
    }
}
