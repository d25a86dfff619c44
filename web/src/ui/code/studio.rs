//! A program beside its run: the editor with Run and Stop on the left, and the stage on the right.

use super::{
    editor::Editor,
    open_program::{download_program, replace, use_draft, use_open_program},
    runner::Progress,
    runs::use_runs,
    stage::Stage,
};
use crate::ui::{hooks::use_notifier, widgets::icon};
use lidgpr::Scenario;
use lidgpr_model::{
    code::{Failure, Outcome},
    editor::view::Quantity,
};
use std::rc::Rc;
use yew::prelude::*;

const STOP: &str = "M5.5 5.5h9v9h-9z";

/// Give it its `draft` as a key.
#[derive(Properties, PartialEq)]
pub struct StudioProps {
    pub scenario: Scenario,
    /// The name under which the program is stored.
    pub draft: AttrValue,
    pub starter: AttrValue,
    /// While another tab is in view it shows nothing, and keeps its runs.
    #[prop_or(true)]
    pub visible: bool,
    /// What stands above the editor.
    #[prop_or_default]
    pub head: Html,
    /// What stands beside the curve, in place of the comparison with LiDGPR.
    #[prop_or_default]
    pub verdict: Option<Html>,
    /// What the curve shows.
    #[prop_or(Quantity::Error)]
    pub quantity: Quantity,
    /// It gets the program at the start and after each edit.
    #[prop_or_default]
    pub onprogram: Callback<AttrValue>,
    /// It gets the program that ran, however that ended.
    #[prop_or_default]
    pub onfinish: Callback<(AttrValue, Rc<Outcome>)>,
}

#[component]
pub fn Studio(props: &StudioProps) -> Html {
    let StudioProps { scenario, draft, starter, visible, head, verdict, quantity, onprogram, onfinish } = props;
    let (text, edit) = use_draft(draft, starter);
    use_open_program(visible.then(|| (text.clone(), scenario.clone())), &text, &edit);
    let onprogram = onprogram.clone();
    use_effect_with(text.clone(), move |text| onprogram.emit(text.clone()));
    let runs = use_runs(scenario);
    // Each scenario gets a stage of its own.
    let stages = use_mut_ref(|| 0u32);
    let stage_key = *use_memo(scenario.clone(), |_| stages.replace_with(|count| *count + 1));
    let notifier = use_notifier();
    if !visible {
        return html! { {""} };
    }

    let starting = (runs.clone(), text.clone(), scenario.clone(), onfinish.clone());
    let run = Callback::from(move |()| {
        let (runs, text, scenario, onfinish) = starting.clone();
        runs.start(text, scenario, onfinish);
    });
    let run_by_key = run.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) && !event.repeat() {
            event.prevent_default();
            run_by_key.emit(());
        }
    };
    let stopper = runs.clone();
    let resetting = (text.clone(), starter.clone(), edit.clone());
    let reset = move |_| {
        let (text, starter, edit) = resetting.clone();
        replace(text, starter, &edit, &notifier, "The program is as it began.".into());
    };
    let saved = text.clone();

    let state = runs.state.borrow();
    let progress = state.progress();
    let (status, detail) = state.status(scenario.steps());
    let fault = state.fault();
    let marked = fault.as_ref().and_then(|(serial, failure)| Some((*serial, failure.line?)));
    let printed = state.printed();
    let shown = state.shown.as_ref().map(|(serial, run, _)| (*serial, run.clone()));
    let currency = state.currency(&text, starter);
    html! {
        <main class="studio" {onkeydown}>
            <section class="bench" aria-label="Your program">
                <div class="bench-head">{head.clone()}</div>
                <div class="run-bar">
                    <button type="button" class="primary run" title="Ctrl+Enter" onclick={run.reform(drop)}>{icon::draw(icon::PLAY)}{"Run"}</button>
                    <button type="button" class="run" disabled={progress.is_none()} onclick={move |_| stopper.stop()}>{icon::draw(STOP)}{"Stop"}</button>
                    <p class="run-status">
                        <span role="status">{status}</span>
                        {loading_bar(progress)}
                        <span class="aside">{detail}</span>
                    </p>
                    <button type="button" class="quiet" disabled={text == *starter} title="Go back to the program that this began with" onclick={reset}>{"Reset"}</button>
                    <button type="button" class="quiet" title="The same file runs under the Python package" onclick={move |_| download_program(&saved)}>{"Download"}</button>
                </div>
                <div class="region"><Editor {text} onchange={edit} {marked} /></div>
                <div class="console">
                    if let Some((_, failure)) = &fault { {fault_view(failure)} }
                    if !printed.is_empty() {
                        <div class="printed" role="region" aria-label="Printed" tabindex="0"><pre>{printed}</pre></div>
                    }
                </div>
                <p class="hint" id="editor-keys">{"Ctrl+Enter runs it. Type "}<code>{"self."}</code>{" to see what a robot knows. Esc, then Tab, leaves the editor."}</p>
            </section>
            <div class="region">
                <Stage key={stage_key} scenario={scenario.clone()} {shown} earlier={state.earlier.clone()} {currency} verdict={verdict.clone()} quantity={*quantity} />
            </div>
        </main>
    }
}

fn loading_bar(progress: Option<Progress>) -> Html {
    let value = match progress {
        Some(Progress::Fetching(share)) => Some(share.to_string()),
        Some(Progress::Starting) => None,
        _ => return Html::default(),
    };
    html! { <progress aria-label="Loading Python" {value} /> }
}

fn fault_view(Failure { message, line, traceback, .. }: &Failure) -> Html {
    html! {
        <div class="fault" tabindex="0">
            <p role="alert">if let Some(line) = line { <b>{format!("Line {line}: ")}</b> }{message}</p>
            if !traceback.is_empty() { <details><summary>{"Traceback"}</summary><pre>{traceback}</pre></details> }
        </div>
    }
}
