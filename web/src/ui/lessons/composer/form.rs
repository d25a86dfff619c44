//! The words of the passage in hand: its text, its question and what the answer shows.

use super::{fields::Changes, staging::Moment};
use crate::ui::{
    lessons::draft::Desk,
    widgets::{
        buttons::{button, icon_button},
        icon,
        inputs::{check, list},
    },
};
use lidgpr_model::{
    editor::view::Mode,
    lesson::{
        compose::{Change, Reveal},
        limits::CHOICES,
        passage::{Passage, Prediction},
    },
};
use yew::prelude::*;

pub fn view(desk: &Desk, passage: &Passage, changes: &Changes, stage: &Callback<Moment>) -> Html {
    let scene = passage.before().map_or("It cannot be shown".into(), |before| {
        let name = if before.scenario.name.is_empty() { "Untitled" } else { &before.scenario.name };
        format!("{name}, step {}, talking {}", before.step, if before.view.mode == Mode::Alone { "off" } else { "on" })
    });
    html! {
        <section class="passage-form" aria-label={format!("Passage {}", desk.selected + 1)}>
            {changes.paragraphs("Text", &passage.text, "What the reader sees in the figure. Put **two stars** around a term to set it in bold.", Change::Text)}
            <div class="stacked">
                <span>{"Scene"}</span>
                <div class="beside"><p class="aside">{scene}</p>{button("Set up the scene", stage.reform(|_| Moment::Before))}</div>
            </div>
            {check("Ask for a prediction", passage.prediction.is_some(), changes.on(Change::Ask))}
            if let Some(prediction) = &passage.prediction {
                {changes.line("Question", &prediction.question, "What will happen when…?", Change::Question)}
                {choices(prediction, changes)}
                {reveal(desk, passage, changes, stage)}
                {changes.paragraphs("Explanation", &prediction.outcome, "Shown with the answer.", Change::Outcome)}
            }
        </section>
    }
}

fn choices(Prediction { choices, answer, .. }: &Prediction, changes: &Changes) -> Html {
    let rows = choices.iter().enumerate().map(|(place, choice)| {
        let name = format!("Choice {}", place + 1);
        let remove = changes.on(move |_| Change::RemoveChoice(place));
        html! {
            <div class="beside">
                <input type="radio" name="answer" aria-label={format!("{name} is right")} title="The right answer" checked={place == *answer}
                    onchange={changes.on(move |_| Change::Answer(place))} />
                {changes.input(name, choice, "", move |words| Change::Choice(place, words))}
                {icon_button(format!("Remove choice {}", place + 1), icon::MINUS, choices.len() > CHOICES[0], remove)}
            </div>
        }
    });
    html! {
        <div class="stacked" role="group" aria-label="Choices">
            <div class="beside">
                <p>{"Choices"}<span class="aside">{", with a dot by the right one"}</span></p>
                {icon_button("Add a choice", icon::PLUS, choices.len() < CHOICES[1], changes.on(|_| Change::AddChoice))}
            </div>
            {for rows}
        </div>
    }
}

fn reveal(desk: &Desk, passage: &Passage, changes: &Changes, stage: &Callback<Moment>) -> Html {
    let chosen = desk.draft.contents().file().reveal(desk.selected, passage);
    let before = passage.before().ok();
    let at_end = before.as_ref().is_some_and(|before| before.step == before.scenario.steps);
    let silent = before.is_some_and(|before| before.view.mode == Mode::Alone);
    let name = |reveal| match reveal {
        Reveal::Play if at_end => "The run plays again",
        Reveal::Play => "The run plays to its end",
        Reveal::Talking if silent => "Talking goes on",
        Reveal::Talking => "Talking goes off",
        Reveal::Nothing => "The figure stays as it is",
    };
    let options =
        Reveal::ALL.into_iter().map(|reveal| (Some(reveal), name(reveal))).chain([(None, "Another scene is shown")]);
    let set = changes.on(Change::Reveal);
    let set_up = stage.clone();
    let choose = Callback::from(move |reveal: Option<Reveal>| {
        reveal.map_or_else(|| set_up.emit(Moment::After), |reveal| set.emit(reveal))
    });
    html! {
        <div class="stacked">
            <span>{"After the answer"}</span>
            <div class="beside">
                {list("After the answer", options, |reveal| *reveal == chosen, choose)}
                {button("Set up the answer", stage.reform(|_| Moment::After))}
            </div>
        </div>
    }
}
