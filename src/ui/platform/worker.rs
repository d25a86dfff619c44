//! Both ends of the line to a worker. It is a program of its own, so that the first load does without its code.

use super::browser::now;
use crate::{
    scenario::json,
    worker::{WorkerReply, WorkerRequest, WorkerState},
};
use gloo_events::EventListener;
use gloo_file::{Blob, ObjectUrl};
use js_sys::{Array, Uint8Array};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

#[wasm_bindgen]
extern "C" {
    /// Set in static/boot.js: the addresses of the worker's JavaScript and WebAssembly.
    #[wasm_bindgen(thread_local_v2, js_name = lidgprWorkerFiles)]
    static FILES: JsValue;
}

/// A worker, which stops when this is dropped.
pub struct Worker {
    worker: web_sys::Worker,
    _script: ObjectUrl,
    _listeners: [EventListener; 2],
}

impl Worker {
    /// `on_reply` may drop the worker. The script is a blob, so that it also runs from `file://`.
    pub fn start(on_reply: impl Fn(WorkerReply) + 'static) -> Result<Self, &'static str> {
        const REFUSED: &str = "This browser does not allow workers";
        let source = include_str!("../../../static/worker.js");
        let script = ObjectUrl::from(Blob::new_with_options(source, Some("text/javascript")));
        let worker = web_sys::Worker::new(&script).map_err(|_| REFUSED)?;
        let on_reply = Rc::new(on_reply);
        let on_failure = on_reply.clone();
        let listeners = [
            EventListener::new(&worker, "message", move |event| {
                let text = event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_or_default();
                on_reply(json::read_plain(&text).unwrap_or(WorkerReply::Refusal(text)));
            }),
            EventListener::new(&worker, "error", move |_| on_failure(WorkerReply::Refusal(REFUSED.into()))),
        ];
        Ok(Self { worker, _script: script, _listeners: listeners })
    }

    pub fn send(&self, request: &WorkerRequest, bytes: &[u8]) {
        let request = serde_json::to_string(request).unwrap_or_default();
        let message = Array::of3(&FILES.with(Clone::clone), &request.into(), &Uint8Array::from(bytes));
        let _ = self.worker.post_message(&message);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

thread_local! {
    static STATE: RefCell<WorkerState> = RefCell::default();
}

/// Answers one request, inside the worker.
pub fn serve(request: &str, bytes: &[u8]) {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let reply = match json::read_plain(request) {
        Ok(request) => STATE.with_borrow_mut(|state| state.handle(request, bytes, &now)),
        Err(problem) => Some(WorkerReply::Refusal(problem)),
    };
    if let Some(reply) = reply {
        let _ = scope.post_message(&serde_json::to_string(&reply).unwrap_or_default().into());
    }
}
