//! Validate: how well the team predicts the readings of agents that it has never heard from.

use super::{heading::view_heading, run_buttons::run_buttons, validate_figures};
use crate::ui::{
    hooks::Workspace,
    services::worker_pool::WorkerPool,
    widgets::{
        inputs::{count, select},
        text::hint,
    },
};
use lidgpr::{
    Local, Method,
    experiment::MethodChoice,
    unstable::study::{Job, NEIGHBOURS, Report, local_name, validation::is_logged},
};
use std::rc::Rc;
use yew::prelude::*;

/// The latest validation.
#[derive(Clone, Default)]
struct Attempt {
    workers: Option<Rc<WorkerPool>>,
    found: Option<Result<Rc<Report>, String>>,
}

enum AttemptAction {
    Start(Result<WorkerPool, String>),
    Record(Result<Report, String>),
    Cancel,
}

impl Reducible for Attempt {
    type Action = AttemptAction;

    fn reduce(self: Rc<Self>, action: AttemptAction) -> Rc<Self> {
        Rc::new(match action {
            AttemptAction::Start(Ok(workers)) => Self { workers: Some(Rc::new(workers)), found: None },
            AttemptAction::Start(Err(reason)) => Self { workers: None, found: Some(Err(reason)) },
            AttemptAction::Record(found) => {
                let unfinished = found.as_ref().is_ok_and(|report| !report.is_finished());
                let workers = self.workers.clone().filter(|_| unfinished);
                Self { workers, found: Some(found.map(Rc::new)) }
            }
            AttemptAction::Cancel => Self { workers: None, ..Self::clone(&self) },
        })
    }
}

#[derive(Properties, PartialEq)]
pub struct ValidateProps {
    pub workspace: Workspace,
    pub visible: bool,
    /// The buttons that choose a view of the tab.
    pub views: Html,
}

#[component]
pub fn Validate(ValidateProps { workspace, visible, views }: &ValidateProps) -> Html {
    let attempt = use_reducer(Attempt::default);
    let folds = use_state(|| 5);
    let picked = use_state(|| None::<(u64, MethodChoice)>);
    let scenario = workspace.scenario().clone();
    let swaps = workspace.editor().swaps;
    // A method picked here holds until other work is opened.
    let own = MethodChoice::of(&scenario);
    let choice = picked.filter(|picked| picked.0 == swaps).map_or(own, |picked| picked.1);
    let subject = scenario.clone();
    let dispatcher = attempt.dispatcher();
    let wanted = *folds;
    let start = Callback::from(move |()| {
        let listener = dispatcher.clone();
        let on_report = Callback::from(move |found| listener.dispatch(AttemptAction::Record(found)));
        let changed =
            subject.with(|spec| (spec.method, spec.local) = (choice.method, choice.local.unwrap_or(spec.local)));
        let workers = changed.map_err(|error| error.to_string()).and_then(|changed| {
            WorkerPool::start(Job::Validation { folds: wanted }, &changed, on_report).map_err(String::from)
        });
        dispatcher.dispatch(AttemptAction::Start(workers));
    });
    let starter = start.clone();
    let started = use_mut_ref(|| None);
    use_effect_with((*visible, (scenario.clone(), choice, wanted)), move |(visible, subject)| {
        if *visible && started.replace(Some(subject.clone())).as_ref() != Some(subject) {
            starter.emit(());
        }
    });
    if !visible {
        return Html::default();
    }
    let setter = picked.setter();
    let stopper = attempt.dispatcher();
    let pick = Callback::from(move |choice| setter.set(Some((swaps, choice))));
    let report = attempt.found.as_ref().and_then(|found| found.as_ref().ok());
    let (done, total) = report.map_or((0, wanted.min(scenario.agents.len())), |report| (report.done, report.total));
    let status = match (&attempt.workers, done == total) {
        (Some(_), _) => format!("Running: {done} of {total} folds"),
        (None, true) => format!("Finished: {total} folds"),
        (None, false) => format!("Stopped after {done} of {total} folds"),
    };
    html! {
        <main class="validate">
            {view_heading("Would the maps hold where nobody measured?", "Leave agents out, and predict their readings.", views)}
            <section class="validate-map" aria-label="Who is left out">
                <h3>{"Who is left out"}<span class="aside">{", one colour at a time"}</span></h3>
                {validate_figures::fold_map(&workspace.player, total)}
            </section>
            <section class="validate-results" aria-label="Validation results">
                <div class="method-options">
                    {pickers(own, choice, &pick)}
                    {count("Folds", wanted, (move |count| folds.set(count)).into())}
                </div>
                <div class="row">
                    {run_buttons("Run again", attempt.workers.is_some(), start.reform(drop), (move |_| stopper.dispatch(AttemptAction::Cancel)).into())}
                    <progress aria-label="Validation progress" max={total.max(1).to_string()} value={done.to_string()} />
                    <span role="status">{status}</span>
                </div>
                if let Some(Err(reason)) = &attempt.found { <p class="advice" role="alert">{format!("It cannot be validated. {reason}.")}</p> }
                if let Some(report) = report { {validate_figures::results(report, &scenario.labels.value)} }
                {hint("Each fold takes some agents out of the team, with their links. After every step, each remaining agent's map predicts what they read. RMSE is the root of the mean squared error, and an interval allows for the reading's own noise.")}
                if !is_logged(&scenario) {
                    {hint("This scenario is simulated, so the readings are those of its own run. Robots that keep to their own ground are hard to predict. Validation is made for real sensor networks: open a table of stations' readings to try it.")}
                }
            </section>
        </main>
    }
}

/// Lists of methods and of local models, each with the scenario's `own` among them.
fn pickers(own: MethodChoice, choice: MethodChoice, pick: &Callback<MethodChoice>) -> Html {
    let mut methods = Method::variants();
    methods.extend((!methods.contains(&own.method)).then_some(own.method));
    let mut models = [Local::Nearest {}, Local::Neighbours { count: NEIGHBOURS }, Local::Full {}].to_vec();
    models.extend(own.local.filter(|local| !models.contains(local)));
    let methods = methods.into_iter().map(|method| (method, method.label()));
    let models = models.into_iter().map(|local| (Some(local), local_name(local)));
    html! {
        <>
            {select("Method", methods, |method| *method == choice.method, pick.reform(move |method| MethodChoice { method, ..choice }))}
            {select("Local model", models, |local| *local == choice.local, pick.reform(move |local| MethodChoice { local, ..choice }))}
        </>
    }
}
