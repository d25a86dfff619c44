//! The phone's screen while the lecturer presents.

use super::view::header;
use crate::{classroom::parts, ui::widgets::text::prose};
use lidgpr::unstable::protocol::{
    phone::PhoneView,
    poll::{Ballot, PhoneSlide, Vote},
};
use lidgpr_model::presentation::own_votes::OwnVotes;
use yew::prelude::*;

pub fn view(player: &PhoneView, slide: &PhoneSlide, own: &OwnVotes, connected: bool, vote: &Callback<Vote>) -> Html {
    let chip = match &slide.ballot {
        Some(ballot) if ballot.open => ("Voting", "on"),
        Some(_) => ("Closed", ""),
        None => ("Lesson", ""),
    };
    html! {
        <main class="class-ballot">
            {header(player, connected, chip)}
            if !slide.title.is_empty() { <p class="aside" dir="auto">{prose(&slide.title)}</p> }
            if let Some(ballot) = &slide.ballot {
                <h2 dir="auto">{prose(&ballot.question.text)}</h2>
                <div key={ballot.poll} class="class-choices" role="group" aria-label="Your vote">
                    {for (0..ballot.question.choices.len()).map(|place| choice(ballot, place, own, vote))}
                </div>
                <p class="class-standing" aria-live="polite">{own.standing(ballot)}</p>
            } else {
                <h2>{"Look at the projector. Questions will appear here."}</h2>
            }
        </main>
    }
}

/// It stays a button after the vote, so that the keyboard's focus stays too.
fn choice(ballot: &Ballot, choice: usize, own: &OwnVotes, vote: &Callback<Vote>) -> Html {
    let poll = ballot.poll;
    let is_right = ballot.question.answer == Some(choice);
    let is_chosen = own.choice(ballot) == Some(choice);
    html! {
        <button type="button" class={classes!(is_right.then_some("right"))} aria-pressed={is_chosen.to_string()}
            aria-disabled={(!own.may_choose(ballot)).to_string()} onclick={vote.reform(move |_| Vote { poll, choice })}>
            {parts::choice(&ballot.question, choice, is_right)}
        </button>
    }
}
