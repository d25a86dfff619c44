//! Choose a study, run it, and read or save what it finds.

use super::{
    heading::view_heading,
    report::{Outcome, ReportView},
    studies::{STUDIES, Study, StudySettings},
};
use crate::ui::{
    hooks::{Notifier, Workspace, use_notifier},
    services::worker_pool::WorkerPool,
    widgets::{
        buttons::{button, group, main_button, toggle},
        inputs::{count, number},
        text::{heading, hint},
    },
};
use lidgpr::unstable::{study::Report, words::grouped};
use std::{cell::Cell, rc::Rc};
use yew::prelude::*;

/// The study that is running, and the latest results of each.
#[derive(Clone, Default)]
struct Lab {
    /// With whether it has reported yet. Until then, earlier results are kept in case it is refused.
    running: Option<(Study, Rc<WorkerPool>, bool)>,
    outcomes: Vec<(Study, Rc<Outcome>)>,
}

enum LabAction {
    Start(Study, WorkerPool),
    Record(Study, Rc<Outcome>),
    /// What it has found so far stays.
    Stop,
}

impl Reducible for Lab {
    type Action = LabAction;

    fn reduce(self: Rc<Self>, action: LabAction) -> Rc<Self> {
        let mut lab = Self::clone(&self);
        match action {
            LabAction::Start(study, pool) => lab.running = Some((study, Rc::new(pool), false)),
            LabAction::Stop => lab.running = None,
            LabAction::Record(study, outcome) => {
                let unfinished = outcome.report.done < outcome.report.total;
                lab.running = lab.running.filter(|_| unfinished).map(|(study, pool, _)| (study, pool, true));
                lab.outcomes.retain(|(earlier, _)| *earlier != study);
                lab.outcomes.push((study, outcome));
            }
        }
        Rc::new(lab)
    }
}

/// Starts the chosen study in place of any that is running.
fn start(settings: StudySettings, workspace: &Workspace, lab: UseReducerDispatcher<Lab>, notifier: Notifier) {
    let scenario = workspace.scenario().clone();
    let begun = Cell::new(false);
    let listener = lab.clone();
    let warner = notifier.clone();
    let on_report = move |report: Result<Report, String>| match (report, begun.replace(true)) {
        (Ok(report), _) => {
            listener.dispatch(LabAction::Record(settings.study, Rc::new(Outcome::new(scenario.clone(), report))))
        }
        (Err(reason), begun) => {
            listener.dispatch(LabAction::Stop);
            warner.warn(format!("The study {}. {reason}.", if begun { "stopped" } else { "was not started" }));
        }
    };
    notifier.clear();
    let open = workspace.scenario();
    let compared = &workspace.view().compared;
    let subject = if settings.study == Study::Comparison { compared.budgeted(open) } else { Ok(open.clone()) };
    let started = subject.map_err(|error| error.to_string()).and_then(|subject| {
        WorkerPool::start(settings.job(open, compared), &subject, on_report.into()).map_err(String::from)
    });
    match started {
        Ok(pool) => lab.dispatch(LabAction::Start(settings.study, pool)),
        Err(reason) => notifier.warn(format!("The study was not started. {reason}.")),
    }
}

#[derive(Properties, PartialEq)]
pub struct StudiesProps {
    pub workspace: Workspace,
    pub visible: bool,
    /// The buttons that choose a view of the tab.
    pub views: Html,
    /// Each time this rises, the compared methods are studied.
    pub averages_asked: u32,
}

#[component]
pub fn Studies(StudiesProps { workspace, visible, views, averages_asked }: &StudiesProps) -> Html {
    let state = use_state(StudySettings::default);
    let lab = use_reducer(Lab::default);
    let notifier = use_notifier();
    let setter = state.setter();
    let subject = workspace.clone();
    let dispatcher = lab.dispatcher();
    let warner = notifier.clone();
    let averaging = StudySettings { study: Study::Comparison, ..*state };
    use_effect_with(*averages_asked, move |&asked| {
        if asked > 0 {
            setter.set(averaging);
            start(averaging, &subject, dispatcher, warner);
        }
    });
    if !visible {
        return Html::default();
    }
    let settings = *state;
    let scenario = workspace.scenario();
    let (_, name, about) = *STUDIES.iter().find(|(study, ..)| *study == settings.study).unwrap_or(&STUDIES[0]);
    let studies = STUDIES.iter().map(|&(study, name, _)| {
        toggle(name.into(), study == settings.study, setting(&state, move |settings, _| settings.study = study))
    });
    let reported = lab.running.as_ref().filter(|(study, ..)| *study == settings.study).map(|(.., reported)| *reported);
    let outcome = lab.outcomes.iter().find(|(study, _)| *study == settings.study).filter(|_| reported != Some(false));
    let dispatcher = lab.dispatcher();
    let subject = workspace.clone();
    let run = match reported {
        Some(_) => button("Cancel", (move |_| dispatcher.dispatch(LabAction::Stop)).into()),
        None => {
            main_button("Run study", (move |_| start(settings, &subject, dispatcher.clone(), notifier.clone())).into())
        }
    };
    let size = format!("{} agents, {} steps", scenario.agents.len(), grouped(scenario.steps as u64));
    html! {
        <main class="experiment">
            {view_heading("One run can be luck.", "A study repeats it on fresh fields, or tries other settings.", views)}
            <section class="panel" aria-label="Studies">
                {heading("Studies", Html::default())}
                {group("Study", "menu", studies.collect())}
                {for controls(&state, workspace)}
                {run}
                {hint(format!("On the open scenario: {size}. The paper's is among the scenes."))}
            </section>
            <section class="panel findings" aria-label="Study results" tabindex="0">
                <h2>{name}</h2>
                <p>{about}</p>
                if settings.study == Study::Theory && workspace.player.with(|state| state.changes_in_time()) {
                    <p class="advice">{"The paper's theorems are for static fields, and this scenario is not static."}</p>
                }
                if let Some((_, outcome)) = outcome {
                    <ReportView workspace={workspace.clone()} outcome={outcome.clone()} running={reported.is_some()} />
                } else {
                    <div class="body empty">{hint(if reported.is_some() { "Starting…" } else { "Results appear here, and fill in as the study runs." })}</div>
                }
            </section>
        </main>
    }
}

/// A listener that changes one setting.
fn setting<T: 'static>(
    state: &UseStateHandle<StudySettings>,
    change: impl Fn(&mut StudySettings, T) + 'static,
) -> Callback<T> {
    let state = state.clone();
    Callback::from(move |value| {
        let mut settings = *state;
        change(&mut settings, value);
        state.set(settings);
    })
}

fn controls(state: &UseStateHandle<StudySettings>, workspace: &Workspace) -> Vec<Html> {
    match state.study {
        Study::Methods | Study::Sweep(_) | Study::Theory => vec![
            count("Random fields", state.fields, setting(state, |settings, value| settings.fields = value)),
            count("Noise draws on each", state.repeats, setting(state, |settings, value| settings.repeats = value)),
        ],
        Study::Comparison => {
            vec![count("Random fields", state.fields, setting(state, |settings, value| settings.fields = value))]
        }
        Study::SignalVariance => vec![
            count("First samples used", state.samples, setting(state, |settings, value| settings.samples = value)),
            count("Candidates", state.candidates, setting(state, |settings, value| settings.candidates = value)),
            number(
                "Gap between them",
                state.resolution(workspace.scenario()),
                setting(state, |settings, value| settings.resolution = Some(value)),
            ),
        ],
        Study::Neighbours => vec![
            number("Time budget, ms", state.budget_ms, setting(state, |settings, value| settings.budget_ms = value)),
            number("Weight on accuracy", state.weight, setting(state, |settings, value| settings.weight = value)),
        ],
    }
}
