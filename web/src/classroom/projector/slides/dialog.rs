//! The dialog in which the lecturer picks a lesson, opens one, or types a question.

use super::typing::QuestionForm;
use crate::{
    classroom::{parts, projector::presenter::SlideAction},
    ui::widgets::{modal::Modal, text::prose},
};
use lidgpr_model::{
    lesson::{catalogue::LESSONS, format::Lesson, limits},
    presentation::typed::TypedQuestion,
};
use std::sync::Arc;
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub typed: TypedQuestion,
    /// The lesson that was last opened from a file or a link.
    pub own: Option<Arc<Lesson>>,
    pub act: Callback<SlideAction>,
    pub onclose: Callback<()>,
}

#[component]
pub fn AskDialog(Props { typed, own, act, onclose }: &Props) -> Html {
    let problem = use_state_eq(|| None::<String>);
    let set_problem = problem.setter();
    let present = act.reform(SlideAction::Present);
    let on_read = present.clone();
    let opened = Callback::from(move |lesson: Result<Lesson, String>| match lesson {
        Ok(lesson) => on_read.emit(Arc::new(lesson)),
        Err(problem) => set_problem.set(Some(problem)),
    });
    let entry = |mark: String, lesson: &Arc<Lesson>| {
        let chosen = lesson.clone();
        html! {
            <li>
                <button type="button" class="quiet" onclick={present.reform(move |_| chosen.clone())}>
                    <span class="aside">{mark}</span>{" "}<bdi>{prose(&lesson.title)}</bdi>
                </button>
            </li>
        }
    };
    html! {
        <Modal title="Ask the room" class="class-ask" {onclose}>
            <div>
                <section>
                    <h3>{"Present a lesson"}</h3>
                    <ul>
                        {for (1..).zip(LESSONS.iter()).map(|(number, lesson): (usize, _)| entry(number.to_string(), lesson))}
                        {own.as_ref().map(|lesson| entry("Opened".into(), lesson))}
                    </ul>
                    <div class="row">
                        <label class="button">
                            {"Open a lesson file"}<input type="file" onchange={file_opener(opened.clone())} />
                        </label>
                        <input type="text" autocomplete="off" aria-label="A lesson’s link" placeholder="or paste a lesson’s link"
                            onchange={opened.reform(|event| read_link(&event))} />
                    </div>
                    <div class="class-problem">{parts::alert(problem.as_deref())}</div>
                </section>
                <QuestionForm typed={typed.clone()} {act} />
            </div>
        </Modal>
    }
}

fn read_link(event: &Event) -> Result<Lesson, String> {
    let link = event.target_unchecked_into::<HtmlInputElement>().value();
    let packed = link.trim().split(['#', '&']).find_map(|part| part.strip_prefix("l="));
    Lesson::from_link(packed.ok_or("That link holds no lesson.")?).map_err(|error| error.to_string())
}

fn file_opener(opened: Callback<Result<Lesson, String>>) -> Callback<Event> {
    Callback::from(move |event: Event| {
        let input = event.target_unchecked_into::<HtmlInputElement>();
        let Some(file) = input.files().and_then(|files| files.get(0)).map(gloo_file::File::from) else { return };
        // The same file can then be chosen again, once it is mended.
        input.set_value("");
        let opened = opened.clone();
        spawn_local(async move {
            opened.emit(read_file(&file).await.map_err(|problem| format!("{}: {problem}", file.name())));
        });
    })
}

async fn read_file(file: &gloo_file::File) -> Result<Lesson, String> {
    limits::check_file(usize::try_from(file.size()).unwrap_or(usize::MAX)).map_err(|error| error.to_string())?;
    let bytes = gloo_file::futures::read_as_bytes(file).await.map_err(|error| error.to_string())?;
    Lesson::open(&bytes).map_err(|error| error.to_string())
}
