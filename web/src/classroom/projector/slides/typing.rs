//! The form in which the lecturer types a question.

use crate::{
    classroom::{parts, projector::presenter::SlideAction},
    ui::widgets::inputs::value_of,
};
use lidgpr::unstable::protocol::poll::letter;
use lidgpr_model::presentation::typed::TypedQuestion;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub typed: TypedQuestion,
    pub act: Callback<SlideAction>,
}

#[component]
pub fn QuestionForm(Props { typed, act }: &Props) -> Html {
    let was_tried = use_state_eq(|| false);
    let problem = typed.question().err();
    let choices = typed.choices.iter().enumerate().map(|(place, choice)| {
        html! {
            <label>
                <span class="class-letter">{letter(place)}</span>
                <input type="text" dir="auto" autocomplete="off" aria-label={format!("Choice {}", letter(place))}
                    value={choice.clone()} oninput={on_type(typed, act, move |typed, text| typed.choices[place] = text)} />
            </label>
        }
    });
    let set_tried = was_tried.setter();
    let is_sound = problem.is_none();
    let ask = act.clone();
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        if is_sound { ask.emit(SlideAction::AskTyped) } else { set_tried.set(true) }
    };
    html! {
        <form class="class-typing" {onsubmit}>
            <h3>{"Type a question"}</h3>
            <input type="text" dir="auto" autocomplete="off" aria-label="Question" placeholder="Question"
                value={typed.text.clone()} oninput={on_type(typed, act, |typed, text| typed.text = text)} />
            {for choices}
            <label>
                {"Right answer"}
                <input type="text" class="class-secret" autocomplete="off" spellcheck="false" aria-label="Right answer"
                    value={typed.answer.clone()} oninput={on_type(typed, act, |typed, text| typed.answer = text)} />
                <span class="hint">{"Its letter, if there is one. The room sees a dot."}</span>
            </label>
            <button type="submit" class="primary">{"Ask"}</button>
            <div class="class-problem">{parts::alert(problem.as_deref().filter(|_| *was_tried))}</div>
        </form>
    }
}

/// A listener for one box, whose text `set` puts in its place.
fn on_type(
    typed: &TypedQuestion,
    act: &Callback<SlideAction>,
    set: impl Fn(&mut TypedQuestion, String) + 'static,
) -> Callback<InputEvent> {
    let typed = typed.clone();
    act.reform(move |event: InputEvent| {
        let mut typed = typed.clone();
        set(&mut typed, value_of(&event));
        SlideAction::Type(Box::new(typed))
    })
}
