//! One passage: its text, its figure, and the question that comes before the figure's answer.

use super::{
    figure::FigureView,
    reading::{Guess, Place, ReadingAction},
    sight::use_sight,
};
use crate::ui::widgets::text::prose;
use lidgpr_model::lesson::passage::Prediction;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PassageProps {
    pub place: Place,
    pub guess: Guess,
    pub act: Callback<ReadingAction>,
}

#[component]
pub fn PassageView(PassageProps { place, guess, act }: &PassageProps) -> Html {
    let (node, place, passage) = (use_node_ref(), *place, place.passage());
    let live = use_sight(&node).ever;
    let set = act.reform(move |guess| ReadingAction::Guess(place, guess));
    html! {
        <div ref={node} class="passage" id={place.id()}>
            <div class="text">{paragraphs(&passage.text)}</div>
            <FigureView {place} {live} revealed={*guess != Guess::Awaited} />
            {passage.prediction.as_ref().map(|prediction| question(prediction, *guess, set))}
        </div>
    }
}

/// The terms between `**` are set in bold.
fn paragraphs(texts: &[String]) -> Html {
    let piece = |(place, piece): (usize, &str)| {
        if place % 2 == 1 {
            html! { <b>{prose(piece)}</b> }
        } else {
            prose(piece)
        }
    };
    texts.iter().map(|text| html! { <p>{for text.split("**").enumerate().map(piece)}</p> }).collect()
}

fn question(
    Prediction { question, choices, answer, outcome, .. }: &'static Prediction,
    guess: Guess,
    set: Callback<Guess>,
) -> Html {
    let awaited = guess == Guess::Awaited;
    // The buttons stay, so that the keyboard's focus does.
    let buttons = choices.iter().enumerate().map(|(index, choice)| {
        let chosen = guess == Guess::Chose(index);
        let right = !awaited && index == *answer;
        let onclick = awaited.then(|| set.reform(move |_| Guess::Chose(index)));
        html! {
            <button type="button" class={classes!(right.then_some("right"))} aria-pressed={chosen.to_string()}
                aria-disabled={(!awaited).to_string()} {onclick}>{prose(choice)}</button>
        }
    });
    let (other, onclick) = if awaited { ("Just show me", Guess::Skipped) } else { ("Ask again", Guess::Awaited) };
    html! {
        <div class="ask">
            <div class="question" role="group" aria-label="Your prediction">
                <p><span class="lead">{"Predict"}</span>{" "}{prose(question)}</p>
                <div class="choices">{for buttons}<button type="button" class="quiet" onclick={set.reform(move |_| onclick)}>{other}</button></div>
            </div>
            <div class="outcome" role="status">
                if !awaited { <p class="unseen">{guess.verdict(choices, *answer)}</p>{paragraphs(outcome)} }
            </div>
        </div>
    }
}
