//! The dialog in which the lecturer picks a lesson, opens one, or types a question.

use super::typing::QuestionForm;
use crate::{
    classroom::{parts, projector::presenter::SlideAction},
    ui::{
        lessons::{draft_title, finished_draft},
        widgets::{buttons::OnClick, modal::Modal, text::prose},
    },
};
use lidgpr_model::{
    lesson::{catalogue::LESSONS, format::Lesson, limits},
    presentation::{pasted, typed::TypedQuestion},
};
use std::sync::Arc;
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub typed: TypedQuestion,
    /// The last lesson presented that is not built in.
    pub own: Option<Arc<Lesson>>,
    pub act: Callback<SlideAction>,
    pub onclose: Callback<()>,
}

type Opened = Result<Arc<Lesson>, String>;

#[component]
pub fn AskDialog(Props { typed, own, act, onclose }: &Props) -> Html {
    let problem = use_state_eq(|| None::<String>);
    let set_problem = problem.setter();
    let present = act.reform(SlideAction::Present);
    let opened = Callback::from(move |lesson: Opened| match lesson {
        Ok(lesson) => present.emit(lesson),
        Err(problem) => set_problem.set(Some(problem)),
    });
    let entry = |mark: &str, title: &str, onclick: OnClick| {
        html! {
            <li>
                <button type="button" class="quiet" {onclick}><span class="aside">{mark}</span>{" "}<bdi>{prose(title)}</bdi></button>
            </li>
        }
    };
    let ready = |mark: &str, lesson: &Arc<Lesson>| {
        let chosen = lesson.clone();
        entry(mark, &lesson.title, opened.reform(move |_| Ok(chosen.clone())))
    };
    let written = draft_title().map(|title| entry("Yours", &title, opened.reform(|_| finished_draft().map(Arc::new))));
    let link = use_node_ref();
    let field = link.clone();
    let onsubmit = opened.reform(move |event: SubmitEvent| {
        event.prevent_default();
        pasted::lesson(&field.cast::<HtmlInputElement>().map(|input| input.value()).unwrap_or_default())
    });
    html! {
        <Modal title="Ask the room" class="class-ask" {onclose}>
            <div>
                <section>
                    <h3>{"Present a lesson"}</h3>
                    <ul>
                        {written}
                        {own.as_ref().map(|lesson| ready("Last opened", lesson))}
                        {for (1..).zip(LESSONS.iter()).map(|(number, lesson): (usize, _)| ready(&number.to_string(), lesson))}
                    </ul>
                    <form class="row" {onsubmit}>
                        <label class="button">
                            {"Open a lesson file"}<input type="file" onchange={file_opener(opened.clone())} />
                        </label>
                        <input ref={link} type="text" autocomplete="off" aria-label="A lesson’s link" placeholder="or paste its link" />
                        <button type="submit">{"Open link"}</button>
                    </form>
                    <div class="class-problem">{parts::alert(problem.as_deref())}</div>
                </section>
                <QuestionForm typed={typed.clone()} {act} />
            </div>
        </Modal>
    }
}

fn file_opener(opened: Callback<Opened>) -> Callback<Event> {
    Callback::from(move |event: Event| {
        let input = event.target_unchecked_into::<HtmlInputElement>();
        let Some(file) = input.files().and_then(|files| files.get(0)).map(gloo_file::File::from) else { return };
        // The same file can then be chosen again, once it is mended.
        input.set_value("");
        let opened = opened.clone();
        spawn_local(async move {
            opened.emit(read_file(&file).await.map_err(|problem| format!("{} was not opened. {problem}", file.name())));
        });
    })
}

async fn read_file(file: &gloo_file::File) -> Opened {
    limits::check_file(usize::try_from(file.size()).unwrap_or(usize::MAX)).map_err(|error| error.to_string())?;
    let bytes = gloo_file::futures::read_as_bytes(file).await.map_err(|error| error.to_string())?;
    Lesson::open(&bytes).map(Arc::new).map_err(|error| error.to_string())
}
