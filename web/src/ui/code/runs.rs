//! The runs that the Run button starts: the one that is going on or has ended, and the one before it.

use super::{
    runner::{self, Progress, Watch},
    stage::Currency,
};
use gloo_timers::callback::Timeout;
use lidgpr::{Scenario, unstable::words::grouped};
use lidgpr_model::{
    code::{Cause, Failure, Outcome, Trace},
    player::run::OwnRun,
};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

/// Printed text is shown this long after it comes, together with what has followed it.
const PRINT_DELAY_MS: u32 = 100;

#[derive(Default)]
pub struct RunsState {
    /// It counts the runs, so that news of one that has been replaced is ignored.
    serial: u32,
    running: Option<(Watch, Progress)>,
    print_timer: Option<Timeout>,
    outcome: Option<Rc<Outcome>>,
    /// The latest run that has taken a step, with its serial and its program.
    pub shown: Option<(u32, OwnRun, AttrValue)>,
    /// The latest whole run before that one.
    pub earlier: Option<Rc<Trace>>,
}

#[derive(Clone)]
pub struct Runs {
    pub state: Rc<RefCell<RunsState>>,
    update: UseForceUpdateHandle,
}

/// The runs are forgotten when the scenario changes, since they are then of another world.
#[hook]
pub fn use_runs(scenario: &Scenario) -> Runs {
    let state = use_memo(scenario.clone(), |_| RefCell::<RunsState>::default());
    let runs = Runs { state, update: use_force_update() };
    let leaver = runs.clone();
    use_effect_with(scenario.clone(), move |_| move || leaver.stop());
    runs
}

impl Runs {
    /// Takes the place of any run that is going on.
    pub fn start(&self, program: AttrValue, scenario: Scenario, onfinish: Callback<(AttrValue, Rc<Outcome>)>) {
        self.stop();
        let serial = self.state.borrow().serial + 1;
        let runs = self.clone();
        let reported = program.clone();
        let watch = Watch::new(Callback::from(move |progress| runs.note(serial, progress, &reported)));
        self.change(|state| {
            state.serial = serial;
            state.running = Some((watch.clone(), Progress::Starting));
            state.outcome = None;
            state.shown.iter_mut().for_each(|(_, run, _)| run.is_growing = false);
        });
        let runs = self.clone();
        spawn_local(async move {
            let outcome = Rc::new(runner::run(&program, &scenario, None, &watch, &mut ()).await);
            if runs.state.borrow().serial == serial {
                runs.change(|state| {
                    state.show(OwnRun { trace: Rc::new(outcome.trace.clone()), is_growing: false }, &program);
                    state.running = None;
                    state.outcome = Some(outcome.clone());
                });
                onfinish.emit((program, outcome));
            }
        });
    }

    pub fn stop(&self) {
        self.state.borrow().running.iter().for_each(|(watch, _)| watch.stop());
    }

    fn change(&self, change: impl FnOnce(&mut RunsState)) {
        change(&mut self.state.borrow_mut());
        self.update.force_update();
    }

    fn note(&self, serial: u32, progress: Progress, program: &AttrValue) {
        if self.state.borrow().serial != serial {
            return;
        }
        if progress == Progress::Printed {
            let runs = self.clone();
            let show = move || runs.change(|state| state.print_timer = None);
            self.state.borrow_mut().print_timer.get_or_insert_with(|| Timeout::new(PRINT_DELAY_MS, show));
            return;
        }
        self.change(|state| {
            let Some((watch, latest)) = &mut state.running else { return };
            *latest = progress;
            if let Some(trace) = watch.trace() {
                state.show(OwnRun { trace, is_growing: true }, program);
            }
        });
    }
}

impl RunsState {
    fn show(&mut self, run: OwnRun, program: &AttrValue) {
        if run.trace.step() == 0 {
            return;
        }
        let before = self.shown.replace((self.serial, run, program.clone()));
        let whole = before.filter(|(serial, run, _)| *serial != self.serial && run.trace.is_whole());
        self.earlier = whole.map(|(_, run, _)| run.trace).or(self.earlier.take());
    }

    pub fn currency(&self, program: &str, starter: &str) -> Currency {
        let is_latest = self.shown.as_ref().is_some_and(|(serial, ..)| *serial == self.serial);
        match &self.shown {
            _ if self.running.is_some() && !is_latest => Currency::Awaited,
            Some((.., ran)) if ran.as_str() != program => Currency::Stale,
            _ if program == starter => Currency::Starter,
            _ => Currency::Current,
        }
    }

    pub fn progress(&self) -> Option<Progress> {
        self.running.as_ref().map(|(_, progress)| *progress)
    }

    pub fn printed(&self) -> String {
        let ended = || self.outcome.as_ref().map(|outcome| outcome.printed.clone());
        self.running.as_ref().map(|(watch, _)| watch.printed()).or_else(ended).unwrap_or_default()
    }

    /// What went wrong in the latest run, and that run's serial. Stop is not a fault.
    pub fn fault(&self) -> Option<(u32, Failure)> {
        let failure = self.outcome.as_ref()?.failure.clone()?;
        (failure.cause != Cause::Stopped).then_some((self.serial, failure))
    }

    /// A word or two for a screen reader to announce, and then what changes too often for that.
    pub fn status(&self, steps: usize) -> (String, String) {
        let (word, detail) = match (self.progress(), &self.outcome) {
            (Some(Progress::Fetching(share)), _) => ("Fetching Python", format!("{:.0}%", 100.0 * share)),
            (Some(Progress::Step(step)), _) => {
                ("Running", format!("step {} of {}", grouped(step as u64), grouped(steps as u64)))
            }
            (Some(_), _) => ("Starting Python", String::new()),
            (None, None) => ("", String::new()),
            (None, Some(outcome)) => match &outcome.failure {
                None => ("Finished", String::new()),
                Some(Failure { cause: Cause::Stopped, message, .. }) => (&**message, String::new()),
                Some(_) => ("Failed", String::new()),
            },
        };
        (word.into(), detail)
    }
}
