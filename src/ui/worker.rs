//! Both ends of the line to the worker. It is a program of its own, so that the first load does without its code.

use super::{
    browser::{self, now},
    state::{self, Page},
};
use crate::{
    scenario::json,
    worker::{Reply, WorkerRequest, WorkerState},
};
use gloo_events::EventListener;
use js_sys::{Array, Uint8Array};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, Url};

#[wasm_bindgen]
extern "C" {
    /// Set in static/boot.js: the addresses of the worker's JavaScript and WebAssembly.
    #[wasm_bindgen(thread_local_v2, js_name = lidgprWorkerFiles)]
    static FILES: JsValue;
}

/// A worker, which stops when this is dropped.
pub struct Worker {
    worker: web_sys::Worker,
    script: String,
    _listeners: [EventListener; 2],
}

impl Worker {
    /// `hear` acts on each reply.
    pub fn start(hear: impl Fn(&mut Page, Reply) + 'static) -> Result<Self, &'static str> {
        Self::heard_by(Rc::new(move |reply| state::act(|page| hear(page, reply))))
    }

    /// The script is a blob, so that it also runs from `file://`.
    pub fn heard_by(hear: Rc<dyn Fn(Reply)>) -> Result<Self, &'static str> {
        const REFUSED: &str = "This browser does not allow workers";
        let script = browser::blob_url("text/javascript", include_bytes!("../../static/worker.js")).ok_or(REFUSED)?;
        let worker = web_sys::Worker::new(&script).map_err(|_| REFUSED)?;
        let fail = hear.clone();
        let listeners = [
            EventListener::new(&worker, "message", move |event| {
                let text = event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_or_default();
                hear(json::read_plain(&text).unwrap_or(Reply::Refusal(text)));
            }),
            EventListener::new(&worker, "error", move |_| fail(Reply::Refusal(REFUSED.into()))),
        ];
        Ok(Self { worker, script, _listeners: listeners })
    }

    pub fn send(&self, errand: &WorkerRequest, bytes: &[u8]) {
        let errand = serde_json::to_string(errand).unwrap_or_default();
        let _ =
            self.worker.post_message(&Array::of3(&FILES.with(Clone::clone), &errand.into(), &Uint8Array::from(bytes)));
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
        let _ = Url::revoke_object_url(&self.script);
    }
}

thread_local! {
    static DESK: RefCell<WorkerState> = RefCell::default();
}

/// Runs one errand, inside the worker.
pub fn serve(errand: &str, bytes: &[u8]) {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let reply = match json::read_plain(errand) {
        Ok(errand) => DESK.with_borrow_mut(|desk| desk.handle(errand, bytes, &now)),
        Err(problem) => Some(Reply::Refusal(problem)),
    };
    if let Some(reply) = reply {
        let _ = scope.post_message(&serde_json::to_string(&reply).unwrap_or_default().into());
    }
}
