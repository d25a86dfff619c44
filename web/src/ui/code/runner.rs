//! Runs a program on a scenario, in an interpreter that nothing else has used. web/code/sandbox.js makes those.

use super::scripts;
use crate::ui::platform::browser;
use gloo_timers::callback::Timeout;
use js_sys::{Reflect, Uint8Array};
use lidgpr::Scenario;
use lidgpr_model::code::{Cause, Drive, Failure, Outcome, Packet, Referee, Trace, keeping};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::prelude::*;
use yew::Callback;

/// Without a limit on the whole run, this long for one exchange ends it.
const STALL_SECONDS: f64 = 20.0;
/// How often a growing trace is handed on. New paths make the player start again, so those come more seldom.
const REPORT_MS: f64 = 100.0;
const PATHS_REPORT_MS: f64 = 1000.0;

#[wasm_bindgen]
extern "C" {
    type Sandboxes;
    #[wasm_bindgen(method, js_name = openInterpreter)]
    fn open(this: &Sandboxes, onfetch: JsValue, onprint: JsValue) -> Interpreter;

    #[derive(Clone)]
    type Interpreter;
    #[wasm_bindgen(method, catch)]
    async fn ready(this: &Interpreter) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    async fn ask(this: &Interpreter, header: &str, floats: Uint8Array) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method)]
    fn close(this: &Interpreter, ended: &str);
}

#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    /// The share of Python's files that has arrived.
    Fetching(f64),
    Starting,
    Step(usize),
    Printed,
}

/// Follows the runs that it is given to, one at a time, and can stop them.
#[derive(Clone, Default)]
pub struct Watch {
    report: Callback<Progress>,
    state: Rc<RefCell<Watched>>,
}

#[derive(Default)]
struct Watched {
    is_stopped: bool,
    interpreter: Option<Interpreter>,
    printed: String,
    trace: Option<Rc<Trace>>,
}

impl Watch {
    pub fn new(report: Callback<Progress>) -> Self {
        Self { report, state: Rc::default() }
    }

    /// Ends its run at once, and any that it is given to later.
    pub fn stop(&self) {
        let mut state = self.state.borrow_mut();
        state.is_stopped = true;
        state.interpreter.iter().for_each(|interpreter| interpreter.close("stopped"));
    }

    pub fn is_stopped(&self) -> bool {
        self.state.borrow().is_stopped
    }

    /// As of the latest [`Progress::Step`].
    pub fn trace(&self) -> Option<Rc<Trace>> {
        self.state.borrow().trace.clone()
    }

    pub fn printed(&self) -> String {
        self.state.borrow().printed.clone()
    }

    async fn open_interpreter(&self) -> Result<Interpreter, Failure> {
        self.report.emit(Progress::Starting);
        let sandboxes = scripts::import::<Sandboxes>("code-sandbox.js").await;
        let sandboxes = sandboxes.map_err(|reason| Failure::new(Cause::Unavailable, reason))?;
        let report = self.report.clone();
        let onfetch = move |share: f64| {
            report.emit(if share < 1.0 { Progress::Fetching(share) } else { Progress::Starting });
        };
        let watch = self.clone();
        let onprint = move |text: String, is_cut: bool| {
            let rest = if is_cut { "\n… The rest is not shown.\n" } else { "" };
            watch.state.borrow_mut().printed += &(text + rest);
            watch.report.emit(Progress::Printed);
        };
        let interpreter = sandboxes.open(
            Closure::<dyn Fn(f64)>::new(onfetch).into_js_value(),
            Closure::<dyn Fn(String, bool)>::new(onprint).into_js_value(),
        );
        self.state.borrow_mut().interpreter = Some(interpreter.clone());
        if self.is_stopped() {
            interpreter.close("stopped");
        }
        Ok(interpreter)
    }
}

/// `seconds` limits the run, and does not count fetching or starting Python.
pub async fn run(
    program: &str,
    scenario: &Scenario,
    seconds: Option<f64>,
    watch: &Watch,
    referee: &mut dyn Referee,
) -> Outcome {
    let (mut drive, load) = Drive::new(program, scenario);
    let played = match keeping::check_length(program.len()) {
        Ok(()) => play(&mut drive, load, seconds, watch, referee).await,
        Err(error) => Err(Failure::new(Cause::Program, error)),
    };
    let mut state = watch.state.borrow_mut();
    state.interpreter.take().inspect(|interpreter| interpreter.close("done"));
    state.trace = None;
    Outcome { trace: drive.trace, printed: std::mem::take(&mut state.printed), failure: played.err() }
}

async fn play(
    drive: &mut Drive,
    load: Packet,
    seconds: Option<f64>,
    watch: &Watch,
    referee: &mut dyn Referee,
) -> Result<(), Failure> {
    let interpreter = watch.open_interpreter().await?;
    interpreter.ready().await.map_err(|ending| explain(&ending, seconds, &drive.trace))?;
    let close_after = |seconds: f64| {
        let interpreter = interpreter.clone();
        Timeout::new((1000.0 * seconds) as u32, move || interpreter.close("late"))
    };
    let _limit = seconds.map(close_after);
    let pause = if drive.trace.has_explorers() { PATHS_REPORT_MS } else { REPORT_MS };
    let mut report_at = 0.0;
    watch.report.emit(Progress::Step(0));
    let mut next = Some(load);
    while let Some(Packet { header, floats }) = next {
        let _stall = seconds.is_none().then(|| close_after(STALL_SECONDS));
        let answer = interpreter.ask(&header, floats.as_slice().into()).await;
        let answer = answer.map_err(|ending| explain(&ending, seconds, &drive.trace))?;
        let floats = field(&answer, "floats").dyn_into::<Uint8Array>().map(|floats| floats.to_vec());
        let header = field(&answer, "header").as_string();
        next = drive
            .accept(&Packet { header: header.unwrap_or_default(), floats: floats.unwrap_or_default() }, referee)?;
        if drive.trace.step() > 0 && browser::now() >= report_at {
            report_at = browser::now() + pause;
            watch.state.borrow_mut().trace = Some(Rc::new(drive.trace.clone()));
            watch.report.emit(Progress::Step(drive.trace.step()));
        }
    }
    Ok(())
}

fn field(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

/// Words for the way in which an interpreter has ended.
fn explain(ending: &JsValue, seconds: Option<f64>, trace: &Trace) -> Failure {
    let detail = field(ending, "detail").as_string().unwrap_or_default();
    let when = match trace.scores.len() {
        0 => "before step 1".into(),
        step => format!("in step {step}"),
    };
    let (cause, message) = match (field(ending, "ended").as_string().as_deref(), seconds) {
        (Some("stopped"), _) => (Cause::Stopped, format!("Stopped {when}")),
        (Some("unavailable"), _) => (Cause::Unavailable, detail),
        (Some("late"), Some(seconds)) => {
            (Cause::TimeLimit, format!("The program was still running after {seconds} seconds, {when}."))
        }
        (Some("late"), None) => (
            Cause::TimeLimit,
            format!("The program gave no answer for {STALL_SECONDS} seconds {when}. Does a loop never end?"),
        ),
        (Some("flood"), _) => (Cause::Program, format!("The program printed more than 1 MB, and was ended {when}.")),
        _ => (Cause::Program, format!("Python crashed {when}: {detail}")),
    };
    Failure::new(cause, message)
}
