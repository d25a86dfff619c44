//! A question on the projector: its choices, the count of votes, and then the spread and the answer.

use crate::{classroom::parts, ui::widgets::text::prose};
use lidgpr::unstable::protocol::poll::{Phase, Question, Tally};
use lidgpr_model::presentation::slides::percentages;
use yew::prelude::*;

/// `players` is how many phones are connected.
pub fn view(question: &Question, phase: Phase, tally: &Tally, players: usize) -> Html {
    let answer = question.answer.filter(|_| phase == Phase::Revealed);
    let counts = tally.counts.as_deref().unwrap_or_default();
    let percentages = percentages(counts);
    let choices = (0..question.choices.len()).map(|place| {
        let is_right = answer == Some(place);
        let percent = percentages.get(place).unwrap_or(&0);
        html! {
            <li class={classes!(is_right.then_some("right"))} style={format!("--share:{percent}%")}>
                {parts::choice(question, place, is_right)}
                <span class="count">
                    if let Some(count) = counts.get(place) { <b>{format!("{percent}%")}</b>{" "}<small>{count}</small> }
                </span>
            </li>
        }
    });
    let votes = tally.votes as usize;
    // Someone who voted may have left since.
    let voters = players.max(votes);
    let turnout = match answer.and_then(|answer| counts.get(answer)) {
        _ if tally.open => html! { <><b>{format!("{votes} of {voters}")}</b>{" have voted"}</> },
        Some(right) if votes > 0 => html! { <><b>{format!("{right} of {votes}")}</b>{" chose the right answer"}</> },
        _ => html! { <><b>{parts::counted(votes, "vote")}</b>{". Voting is closed."}</> },
    };
    html! {
        <section class={classes!("class-poll", answer.map(|_| "revealed"))} aria-label="Question">
            <h2 dir="auto">{prose(&question.text)}</h2>
            <ol class="class-choices">{for choices}</ol>
            <p class="class-turnout">
                <span>{turnout}</span>
                if tally.open { <progress aria-label="Votes so far" value={votes.to_string()} max={voters.max(1).to_string()} /> }
            </p>
        </section>
    }
}
