//! Choose a study, run it, and read or save what it finds.

use super::{
    heading::view_heading,
    report::ReportView,
    run_buttons::run_buttons,
    studies::{STUDIES, Study, StudySettings},
    study_controls::{controls, setting},
};
use crate::ui::{
    hooks::{Notifier, Workspace, use_notifier},
    services::worker_pool::WorkerPool,
    widgets::{
        buttons::{group, segments, toggle},
        text::{heading, hint},
    },
};
use lidgpr::unstable::{
    study::{
        Report,
        findings::{Finding, Findings, SETTINGS_CHANGED},
    },
    words::grouped,
};
use std::{cell::Cell, rc::Rc};
use yew::prelude::*;

/// The study that is running, and what each has found.
#[derive(Clone, Default)]
struct Lab {
    /// With whether it has reported yet. Until then, earlier results are kept in case it is refused.
    running: Option<(Study, Rc<WorkerPool>, bool)>,
    /// In the order of [`STUDIES`].
    findings: [Findings; STUDIES.len()],
    /// Whether a cancelled result is shown where there is a finished one too.
    shows_cancelled: bool,
}

enum LabAction {
    Start(Study, WorkerPool),
    Record(Study, Box<Finding>),
    /// What it has found so far stays.
    Stop,
    ShowCancelled(bool),
}

impl Reducible for Lab {
    type Action = LabAction;

    fn reduce(self: Rc<Self>, action: LabAction) -> Rc<Self> {
        let mut lab = Self::clone(&self);
        match action {
            LabAction::Start(study, pool) => {
                lab.running = Some((study, Rc::new(pool), false));
                lab.shows_cancelled = false;
            }
            LabAction::Stop => lab.running = None,
            LabAction::ShowCancelled(shows) => lab.shows_cancelled = shows,
            LabAction::Record(study, finding) => {
                let unfinished = !finding.report.is_finished();
                lab.running = lab.running.filter(|_| unfinished).map(|(study, pool, _)| (study, pool, true));
                lab.findings[study.place()].record(*finding);
            }
        }
        Rc::new(lab)
    }
}

/// Starts the chosen study in place of any that is running.
fn start(settings: &StudySettings, workspace: &Workspace, lab: UseReducerDispatcher<Lab>, notifier: Notifier) {
    notifier.clear();
    let study = settings.study;
    let request = settings.request(workspace.scenario(), &workspace.view().compared);
    let started = request.map_err(|error| error.to_string()).and_then(|request| {
        let begun = Cell::new(false);
        let listener = lab.clone();
        let warner = notifier.clone();
        let asked = request.clone();
        let on_report = move |report: Result<Report, String>| match (report, begun.replace(true)) {
            (Ok(report), _) => {
                listener.dispatch(LabAction::Record(study, Box::new(Finding { request: asked.clone(), report })))
            }
            (Err(reason), begun) => {
                listener.dispatch(LabAction::Stop);
                warner.warn(format!("The study {}. {reason}.", if begun { "stopped" } else { "was not started" }));
            }
        };
        WorkerPool::start(request.job, &request.scenario, on_report.into()).map_err(String::from)
    });
    match started {
        Ok(pool) => lab.dispatch(LabAction::Start(study, pool)),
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
    let begin = {
        let workspace = workspace.clone();
        let lab = lab.dispatcher();
        Callback::from(move |settings: StudySettings| start(&settings, &workspace, lab.clone(), notifier.clone()))
    };
    let averaging = StudySettings { study: Study::Comparison, draws_from_prior: true, ..StudySettings::clone(&state) };
    let setter = state.setter();
    let averager = begin.clone();
    use_effect_with(*averages_asked, move |&asked| {
        if asked > 0 {
            setter.set(averaging.clone());
            averager.emit(averaging);
        }
    });
    if !visible {
        return Html::default();
    }
    let scenario = workspace.scenario();
    let (_, name, about) = STUDIES[state.study.place()];
    let studies = STUDIES.iter().map(|&(study, name, _)| {
        toggle(name.into(), study == state.study, setting(&state, move |settings, _| settings.study = study))
    });
    let reported = lab.running.as_ref().filter(|(study, ..)| *study == state.study).map(|(.., reported)| *reported);
    let running = reported.is_some();
    let findings = &lab.findings[state.study.place()];
    let result = findings.shown(running || lab.shows_cancelled).filter(|_| reported != Some(false)).map(|finding| {
        let present = state.request(scenario, &workspace.view().compared);
        let change = present.map_or(Some(SETTINGS_CHANGED), |present| finding.request.change_to(&present));
        html! { <ReportView workspace={workspace.clone()} finding={finding.clone()} {running} {change} /> }
    });
    let act = {
        let lab = lab.dispatcher();
        Callback::from(move |action| lab.dispatch(action))
    };
    let has_both = !running && findings.finished.is_some() && findings.unfinished.is_some();
    let results = [(false, "Last finished"), (true, "Cancelled since")];
    let settings = StudySettings::clone(&state);
    let size = format!("{} agents, {} steps", scenario.agents.len(), grouped(scenario.steps as u64));
    html! {
        <main class="experiment">
            {view_heading("One run can be luck.", "A study repeats it on fresh fields, or tries other settings.", views)}
            <section class="panel" aria-label="Studies">
                {heading("Studies", Html::default())}
                {group("Study", "menu", studies.collect())}
                {for controls(&state, scenario)}
                {run_buttons("Run study", running, begin.reform(move |_| settings.clone()), act.reform(|_| LabAction::Stop))}
                {hint(format!("On the open scenario: {size}. The paper's is among the scenes."))}
            </section>
            <section class="panel findings" aria-label="Study results" tabindex="0">
                <div class="heading">
                    <h2>{name}</h2>
                    if has_both { {segments("Which result", &results, lab.shows_cancelled, act.reform(LabAction::ShowCancelled))} }
                </div>
                <p>{about}</p>
                if state.study == Study::Theory && workspace.player.with(|state| state.changes_in_time()) {
                    <p class="advice">{"The paper's theorems are for static fields, and this scenario is not static."}</p>
                }
                if let Some(result) = result {
                    {result}
                } else {
                    <div class="body empty">{hint(if running { "Starting…" } else { "Results appear here, and fill in as the study runs." })}</div>
                }
            </section>
        </main>
    }
}
