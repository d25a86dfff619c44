//! What an import would do: its map, its questions, its choices and its notes.

use super::{
    map::PreviewMap,
    settings::{self, Settings},
};
use crate::ui::widgets::{buttons::button, text::table};
use lidgpr::unstable::{
    chart::Table,
    files::import::{Change, Choices, MenuKind, Preview, Question, Selection},
    words::grouped,
};
use lidgpr_model::worker::import::Reading;
use std::rc::Rc;
use yew::prelude::*;

/// Text in which what stands between backticks comes from the file.
fn quoting(text: &str) -> Html {
    text.split('`')
        .enumerate()
        .map(|(place, part)| {
            if place % 2 == 1 {
                html! { <code>{part}</code> }
            } else {
                html! { {part} }
            }
        })
        .collect()
}

fn notes(notes: &[String]) -> Html {
    html! { <ul class="notes">{for notes.iter().map(|note| html! { <li>{quoting(note)}</li> })}</ul> }
}

fn answers(answers: &[(String, Change)], settings: &Settings) -> Html {
    let answer = |(label, change): &(String, Change)| {
        let change = *change;
        button(label.chars().take(48).collect::<String>(), settings.changing(move |choices, _| change.apply(choices)))
    };
    html! { <div class="row">{for answers.iter().map(answer)}</div> }
}

fn first_rows(Reading { columns, head, .. }: &Reading) -> Html {
    let shown = |cells: &[String]| cells.iter().take(24).map(|cell| cell.chars().take(40).collect()).collect();
    table(&Table {
        title: "First rows".into(),
        columns: shown(columns),
        rows: head.iter().map(|row| shown(row)).collect(),
    })
}

pub fn view(reading: &Reading, choose: &Callback<Choices>, onselect: &Callback<Selection>) -> Html {
    let Reading { menus, columns, choices, preview, .. } = reading;
    let settings = Settings { choices, choose };
    let is_table = !columns.is_empty();
    let unit = if is_table && !choices.matrix { "rows" } else { "cells" };
    let question = |Question { text, answers: given }: &Question| {
        html! { <li class="advice"><p>{quoting(text)}</p>{answers(given, &settings)}</li> }
    };
    let warning = |text: &String| html! { <li class="advice"><p>{quoting(text)}</p></li> };
    let verdict = match preview {
        Ok(Preview { read, skipped, summary, warnings, questions, .. }) => html! {
            <>
                <p role="status"><b>{format!("{} {unit} read, {} skipped.", grouped(*read as u64), grouped(*skipped as u64))}</b>{" "}{summary}</p>
                if !warnings.is_empty() { <ul class="questions" aria-label="Warnings">{for warnings.iter().map(warning)}</ul> }
                if !questions.is_empty() { <ul class="questions" aria-label="Questions">{for questions.iter().map(question)}</ul> }
            </>
        },
        Err(error) => html! {
            <div class="advice"><p role="alert">{quoting(error)}</p>{answers(&Question::answers_to(error), &settings)}</div>
        },
    };
    let roles = if is_table { settings.columns(columns) } else { Vec::new() };
    let preview = preview.as_ref().ok();
    html! {
        <div class="import">
            <div class="import-map">{preview.map(|preview| html! { <PreviewMap preview={Rc::new(preview.clone())} /> })}</div>
            <div class="import-choices">
                {verdict}
                <div class="choices">{for settings::menus(menus, onselect)}{for roles}</div>
                <div>{preview.map(|preview| notes(&preview.notes))}</div>
                if is_table || preview.is_some() || menus.is_empty() || matches!(menus[0].kind, MenuKind::Band | MenuKind::Variable) {
                    <details><summary>{"More choices"}</summary><div class="choices">{for settings.others(is_table)}</div></details>
                }
                if let Some(reasons) = preview.map(|preview| &preview.reasons).filter(|reasons| !reasons.is_empty()) {
                    <details><summary>{"Why it was read this way"}</summary>{notes(reasons)}</details>
                }
            </div>
            if is_table { <div class="import-rows">{first_rows(reading)}</div> }
        </div>
    }
}
