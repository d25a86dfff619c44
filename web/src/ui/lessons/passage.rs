//! One passage: its text, its figure, and the question that comes before the figure's answer.

use super::{figure::FigureView, reading::Guess, sight::use_sight};
use crate::ui::widgets::text::prose;
use lidgpr_model::lesson::passage::{Passage, Prediction};
use std::sync::Arc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PassageProps {
    pub passage: Arc<Passage>,
    #[prop_or_default]
    pub id: Option<AttrValue>,
    pub guess: Guess,
    pub onguess: Callback<Guess>,
}

#[component]
pub fn PassageView(PassageProps { passage, id, guess, onguess }: &PassageProps) -> Html {
    let node = use_node_ref();
    let live = use_sight(&node).ever;
    html! {
        <div ref={node} class="passage" {id}>
            <div class="text">{paragraphs(&passage.text)}</div>
            <FigureView passage={passage.clone()} {live} revealed={*guess != Guess::Awaited} />
            {passage.prediction.as_ref().map(|prediction| question(prediction, *guess, onguess))}
        </div>
    }
}

/// The terms between `**` are set in bold.
pub fn paragraphs(texts: &[String]) -> Html {
    let piece = |(place, piece): (usize, &str)| {
        if place % 2 == 1 {
            html! { <b>{prose(piece)}</b> }
        } else {
            prose(piece)
        }
    };
    texts
        .iter()
        .filter(|text| !text.trim().is_empty())
        .map(|text| html! { <p>{for text.split("**").enumerate().map(piece)}</p> })
        .collect()
}

fn question(
    Prediction { question, choices, answer, outcome, .. }: &Prediction,
    guess: Guess,
    set: &Callback<Guess>,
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
