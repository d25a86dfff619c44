//! A slide, and the bar that leads through the slides.

use super::{fitted::Fitted, poll};
use crate::{
    classroom::projector::{
        presenter::SlideAction,
        state::{Action, ProjectorState},
    },
    ui::{
        lessons::{FigureView, paragraphs},
        widgets::{
            buttons::{button, group, icon_button, main_button},
            icon,
            text::prose,
        },
    },
};
use lidgpr::unstable::protocol::{
    poll::{Phase, Slide},
    wire::encode,
};
use lidgpr_model::presentation::slides;
use yew::prelude::*;

const LOST_LESSON: &str =
    "This browser no longer has the lesson. Open it again under Ask the room, to go on from here.";

pub fn slide(state: &ProjectorState, slide: &Slide) -> Html {
    let revealed = slide.phase == Phase::Revealed;
    let passage = slide.place().and_then(|place| state.presenter.lesson(slide)?.passages.get(place.passage));
    let asked = slide.question.as_ref().zip(state.view.tally.as_ref());
    let poll = asked.map(|(question, tally)| poll::view(question, slide.phase, tally, state.players()));
    let key = encode(&(slide.place(), &slide.question, passage.is_some()));
    let Some(passage) = passage else {
        return html! {
            <div {key} class="class-slide">
                <Fitted class="class-words">
                    if state.presenter.lacks_lesson(slide) { <p class="advice">{LOST_LESSON}</p> }
                    {poll}
                </Fitted>
            </div>
        };
    };
    // The outcome takes the place of the text. Both are laid out from the start, so that the choices hold still.
    let outcome = passage.prediction.as_ref().map(|prediction| &prediction.outcome[..]).unwrap_or_default();
    let has_outcome = revealed && !outcome.is_empty();
    html! {
        <div {key} class="class-slide with-figure">
            <Fitted class="class-words">
                <h2 class="class-lesson" dir="auto">{prose(&slide.title)}</h2>
                <div class="class-prose">
                    <div class={classes!(has_outcome.then_some("waiting"))}>{paragraphs(&passage.text)}</div>
                    <div class={classes!((!has_outcome).then_some("waiting"))}>{paragraphs(outcome)}</div>
                </div>
                {poll}
            </Fitted>
            <Fitted class="passage"><FigureView passage={passage.clone()} live=true {revealed} /></Fitted>
        </div>
    }
}

pub fn controls(state: &ProjectorState, slide: &Slide, act: &Callback<Action>) -> Html {
    let on = |action: SlideAction| act.reform(move |_| Action::Slide(action.clone()));
    let lesson = state.presenter.lesson(slide);
    let position = slide.place().zip(lesson);
    let can_ask_again = state.view.tally.as_ref().is_some_and(|tally| tally.votes > 0 && !tally.open);
    let leading = html! {
        <>
            {icon_button("Back", icon::BACK, slides::backwards(slide, lesson).is_some(), on(SlideAction::Back))}
            {main_button(slides::forwards(slide, lesson).label, on(SlideAction::Forwards))}
        </>
    };
    html! {
        <footer class="class-controls class-leading">
            {button("Return to the robots", on(SlideAction::Stop))}
            <button type="button" disabled={!can_ask_again} title="A new vote on this question. The first is kept."
                onclick={on(SlideAction::AskAgain)}>{"Ask again"}</button>
            <span class="aside">
                {position.map(|(place, lesson)| format!("Passage {} of {}", place.passage + 1, lesson.passages.len()))}
            </span>
            {group("Slides", "class-activity", leading)}
        </footer>
    }
}
