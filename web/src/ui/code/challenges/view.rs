//! A challenge being done: in the editor, or for one without code in a world to draw on.

use super::{brief::Brief, sketch::Sketch};
use crate::ui::{code::studio::Studio, widgets::text::hint};
use lidgpr::unstable::challenge::{Answer, Challenge, Measure};
use lidgpr_model::editor::view::Quantity;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ChallengeViewProps {
    pub challenge: Challenge,
    pub visible: bool,
}

/// Mount it afresh for each challenge.
#[component]
pub fn ChallengeView(ChallengeViewProps { challenge, visible }: &ChallengeViewProps) -> Html {
    let terms = challenge.terms();
    let program = use_state(|| AttrValue::from(terms.starter.clone()));
    // A teacher's correction keeps its title, and so the student keeps their draft.
    let draft =
        challenge.shipped_key().map_or_else(|| format!("set.{}", terms.title), |key| format!("challenge.{key}"));
    if !terms.takes_code() {
        return html! { <Sketch challenge={challenge.clone()} {draft} visible={*visible} /> };
    }
    let head = html! { <Brief challenge={challenge.clone()} answer={Answer::Program(program.to_string())} /> };
    let is_on_variance = terms.marks[0].measure == Measure::Variance;
    let quantity = if is_on_variance { Quantity::Variance } else { Quantity::Error };
    // A large figure for the error would mislead where the mark is on something else.
    let is_on_error = matches!(terms.marks[0].measure, Measure::Error | Measure::Difference);
    let verdict =
        (!is_on_error).then(|| hint("Error is not what this challenge measures. Press Check to see your marks."));
    let edited = program.setter();
    html! {
        <Studio scenario={challenge.scenario().clone()} {draft} starter={terms.starter.clone()} {head} {verdict} {quantity}
            visible={*visible} onprogram={move |text| edited.set(text)} />
    }
}
