//! A challenge's task and marks, with the buttons that check an answer and hand it in.

use super::{
    examiner::{Interruption, examine},
    list::ListButton,
};
use crate::ui::{
    code::runner::Watch,
    platform::{download, storage},
    widgets::{
        buttons::{button, main_button},
        inputs::value_of,
        modal::Modal,
        text::{hint, prose, row},
    },
};
use lidgpr::unstable::challenge::{Achieved, Answer, Challenge, Mark, Standing};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

const NAME_KEY: &str = "lidgpr.student";

#[derive(Properties, PartialEq)]
pub struct BriefProps {
    pub challenge: Challenge,
    /// As it stands now.
    pub answer: Answer,
}

#[derive(Clone, PartialEq)]
enum Check {
    NotYet,
    /// At this place in the seeds.
    Running(usize),
    /// With the answer that was checked.
    Done(Answer, Standing),
    Unavailable(String),
}

#[component]
pub fn Brief(BriefProps { challenge, answer }: &BriefProps) -> Html {
    let check = use_state(|| Check::NotYet);
    let handing_in = use_state(|| false);
    let running = use_mut_ref(|| None::<Watch>);
    let leaving = running.clone();
    use_effect_with((), |()| move || leaving.take().iter().for_each(Watch::stop));

    let job = (challenge.clone(), answer.clone(), running.clone(), check.setter());
    let start = move |_| {
        let (challenge, answer, running, report) = job.clone();
        spawn_local(run_check(challenge, answer, running, report));
    };
    let stop = move |_| running.borrow().iter().for_each(Watch::stop);
    let [open, close] = [true, false].map(|open| {
        let setter = handing_in.setter();
        Callback::from(move |()| setter.set(open))
    });
    let terms = challenge.terms();
    let is_running = matches!(*check, Check::Running(_));
    let (verdict, is_stale) = match &*check {
        Check::Done(checked, standing) => (standing.verdict(), checked != answer),
        _ => (None, false),
    };
    let marks = terms.marks.iter().enumerate().map(|(place, mark)| {
        mark_row(mark, challenge.scenario().steps, verdict.and_then(|verdict| verdict.marks.get(place)))
    });
    html! {
        <section class="brief" aria-label="Challenge">
            <div class="heading"><h2>{&terms.title}</h2><ListButton /></div>
            <details class="task" open=true>
                <summary>{"The task"}</summary>
                {paragraphs(&terms.task)}
                if !terms.hint.is_empty() { <details><summary>{"A hint"}</summary>{paragraphs(&terms.hint)}</details> }
            </details>
            <table class={classes!("marks", is_stale.then_some("stale"))} aria-label="Marks to beat"><tbody>{for marks}</tbody></table>
            <div class="checking">
                <button type="button" disabled={is_running} onclick={start}>{"Check"}</button>
                {button("Hand in…", open.reform(drop))}
                <div class="check-result">{outcome(&check, challenge, is_stale)}</div>
                if is_running { <button type="button" class="quiet" onclick={stop}>{"Cancel"}</button> }
            </div>
            <div class="region">
                if *handing_in {
                    <Modal title="Hand in" class="narrow" onclose={close.clone()}>
                        <HandIn challenge={challenge.clone()} answer={answer.clone()} onclose={close} />
                    </Modal>
                }
            </div>
        </section>
    }
}

async fn run_check(
    challenge: Challenge,
    answer: Answer,
    running: Rc<RefCell<Option<Watch>>>,
    report: UseStateSetter<Check>,
) {
    if running.borrow().is_some() {
        return;
    }
    let watch = Watch::default();
    running.replace(Some(watch.clone()));
    let result = examine(&challenge, &answer, &watch, &|place| report.set(Check::Running(place))).await;
    running.take();
    report.set(match result {
        Ok(standing) => Check::Done(answer, standing),
        Err(Interruption::Stopped) => Check::NotYet,
        Err(Interruption::NoPython(reason)) => Check::Unavailable(reason),
    });
}

fn outcome(check: &Check, challenge: &Challenge, is_stale: bool) -> Html {
    let seeds = challenge.terms().seeds.len();
    let (tone, words) = match check {
        Check::Unavailable(reason) => return html! { <p role="alert" class="bad">{reason}</p> },
        Check::NotYet if seeds == 1 => ("hint", "Check measures your answer.".into()),
        Check::NotYet => ("hint", format!("Check measures your answer on {seeds} seeds.")),
        Check::Running(place) => ("hint", format!("Checking seed {} of {seeds}…", place + 1)),
        Check::Done(..) if is_stale => ("hint", "Your answer has changed since this check.".into()),
        Check::Done(_, Standing::Judged(verdict)) => {
            (if verdict.has_passed() { "good" } else { "" }, format!("{}.", verdict.summary()))
        }
        Check::Done(_, standing) => {
            return html! { <p role="alert" class="bad"><b>{standing.word()}{". "}</b>{standing.reason()}</p> };
        }
    };
    html! { <p aria-live="polite" class={tone}>{words}</p> }
}

fn mark_row(mark: &Mark, steps: usize, got: Option<&Achieved>) -> Html {
    html! {
        <tr>
            <th scope="row">if mark.bonus { <span class="aside">{"Bonus: "}</span> }{mark.name(steps)}</th>
            <td class="aside">{mark.goal()}</td>
            {value_cell(mark, got)}
        </tr>
    }
}

/// What an answer got on a mark, if it has been judged.
pub fn value_cell(mark: &Mark, got: Option<&Achieved>) -> Html {
    let Some(got) = got else { return html! { <td class="achieved" /> } };
    let (tone, sign, word) = if got.is_met { ("good", "✓", "met") } else { ("missed", "✗", "not met") };
    html! { <td class={classes!("achieved", tone)}>{mark.shown(got.value)}<span role="img" aria-label={word}>{sign}</span></td> }
}

/// A line is a paragraph, and what stands between backticks is code.
fn paragraphs(text: &str) -> Html {
    let part = |(place, part): (usize, &str)| {
        if place % 2 == 1 {
            html! { <code>{part}</code> }
        } else {
            prose(part)
        }
    };
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.map(|line| html! { <p>{for line.split('`').enumerate().map(part)}</p> }).collect()
}

#[derive(Properties, PartialEq)]
struct HandInProps {
    challenge: Challenge,
    answer: Answer,
    onclose: Callback<()>,
}

#[component]
fn HandIn(HandInProps { challenge, answer, onclose }: &HandInProps) -> Html {
    let name = use_state(|| storage::read(NAME_KEY).unwrap_or_default());
    let problem = use_state(String::new);
    let typed = name.setter();
    let job = (name.trim().to_string(), answer.clone(), challenge.terms().title.clone(), onclose.clone());
    let complain = problem.setter();
    let save = Callback::from(move |()| {
        let (name, answer, title, onclose) = &job;
        match answer.signed(name) {
            _ if name.is_empty() => complain.set("Type your name first.".into()),
            Err(error) => complain.set(format!("{error}.")),
            Ok((extension, text)) => {
                let _ = storage::write(NAME_KEY, name);
                download::bytes(&format!("{name} {title}"), extension, text.as_bytes());
                onclose.emit(());
            }
        }
    });
    let onsubmit = save.reform(|event: SubmitEvent| event.prevent_default());
    html! {
        <form class="controls" {onsubmit}>
            <label class="name-above">{"Your name"}
                <input type="text" autofocus=true value={name.to_string()} oninput={move |event: InputEvent| typed.set(value_of(&event))} />
            </label>
            {hint("This saves your answer as a file, for you to send to your teacher. Nothing is uploaded. It may be marked on other seeds than yours.")}
            {row([main_button("Download my answer", save.reform(drop)), html! { <p role="alert" class="bad">{&*problem}</p> }])}
        </form>
    }
}
