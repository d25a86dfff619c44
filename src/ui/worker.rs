//! Runs a study off the main thread, in a second copy of this very program.

use super::browser::{self, now};
use crate::{
    error::Result,
    files::export,
    scenario::{Scenario, json},
    simulation::{Simulation, record::Curves},
    study::{Job, Report, Runner},
};
use gloo_events::EventListener;
use js_sys::{Array, JsString};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, Url};

const REPORT_EVERY_MS: f64 = 150.0;

#[wasm_bindgen]
extern "C" {
    /// The address of the JavaScript that loads this program.
    #[wasm_bindgen(thread_local_v2, js_namespace = ["import", "meta"], js_name = url)]
    static GLUE: JsString;
}

/// A running study, which stops when this is dropped.
pub struct Worker {
    worker: web_sys::Worker,
    script: String,
    _listeners: [EventListener; 2],
}

impl Worker {
    /// `hear` gets each report, or why the study stopped. The script is a blob, so it also runs from `file://`.
    pub fn start(scenario: &Scenario, job: &Job, hear: impl Fn(Result<Report, String>) + 'static) -> Option<Self> {
        let script = browser::blob_url("text/javascript", include_bytes!("../../static/worker.js"))?;
        let (worker, hear) = (web_sys::Worker::new(&script).ok()?, Rc::new(hear));
        let fail = hear.clone();
        let listeners = [
            EventListener::new(&worker, "message", move |event| {
                let text = event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_or_default();
                hear(json::read_plain(&text).map_err(|_| text));
            }),
            EventListener::new(&worker, "error", move |_| {
                fail(Err("The browser could not run it in a worker.".into()))
            }),
        ];
        let (scenario, job) = (scenario.to_json().into(), serde_json::to_string(job).ok()?.into());
        worker.post_message(&Array::of4(&GLUE.with(Clone::clone), &wasm_bindgen::module(), &scenario, &job)).ok()?;
        Some(Self { worker, script, _listeners: listeners })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
        let _ = Url::revoke_object_url(&self.script);
    }
}

/// The worker's whole life. It posts reports as JSON.
#[wasm_bindgen]
pub fn run_study(scenario: &str, job: &str) -> Result<(), JsError> {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let mut runner = Runner::new(
        &Scenario::from_json(scenario)?,
        &json::read_plain(job).map_err(|problem| JsError::new(&problem))?,
    )?;
    let (mut more, mut due) = (true, now());
    while more {
        more = runner.work(&now);
        let worked = now();
        if !more || worked >= due {
            let _ = scope.post_message(&serde_json::to_string(&runner.report())?.into());
            due = now() + REPORT_EVERY_MS.max(10.0 * (now() - worked));
        }
    }
    Ok(())
}

/// What `lidgpr run --curves` prints, so that the browser's numbers and speed can be set beside the native build's.
#[wasm_bindgen]
pub fn run_curves(scenario: &str) -> Result<String, JsError> {
    let scenario = Scenario::from_json(scenario)?;
    let mut simulation = Simulation::new(&scenario);
    let mut curves = Curves::new(&simulation.stage);
    curves.note(&mut simulation);
    while simulation.advance() {
        curves.note(&mut simulation);
    }
    Ok(export::curves(&scenario, &curves, &[], scenario.steps))
}
