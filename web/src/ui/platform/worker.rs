//! Both ends of the line to a worker. It is a program of its own, so that the first load does without its code.

use super::browser::now;
use gloo_events::EventListener;
use gloo_file::{Blob, ObjectUrl};
use js_sys::{Array, Uint8Array};
use lidgpr::unstable::scenario::json;
use lidgpr_model::worker::{WorkerReply, WorkerState, import::ImportState};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

#[wasm_bindgen]
extern "C" {
    /// Set in static/boot.js: the addresses of the worker's JavaScript and WebAssembly.
    #[wasm_bindgen(thread_local_v2, js_name = lidgprWorkerFiles)]
    static FILES: JsValue;
    /// The same for the worker that reads data files.
    #[wasm_bindgen(thread_local_v2, js_name = lidgprReaderFiles)]
    static READER_FILES: JsValue;
}

/// A worker, which stops when this is dropped.
pub struct Worker {
    worker: web_sys::Worker,
    files: JsValue,
    _script: ObjectUrl,
    _listeners: [EventListener; 2],
}

impl Worker {
    /// It takes `WorkerRequest`s. `on_reply` may drop the worker.
    pub fn start(on_reply: impl Fn(WorkerReply) + 'static) -> Result<Self, &'static str> {
        Self::running(FILES.with(Clone::clone), Rc::new(on_reply))
    }

    /// It takes `ImportRequest`s.
    pub fn start_reader(on_reply: impl Fn(WorkerReply) + 'static) -> Result<Self, &'static str> {
        Self::running(READER_FILES.with(Clone::clone), Rc::new(on_reply))
    }

    /// The script is a blob, so that it also runs from `file://`.
    fn running(files: JsValue, on_reply: Rc<dyn Fn(WorkerReply)>) -> Result<Self, &'static str> {
        const REFUSED: &str = "This browser does not allow workers";
        let source = include_str!("../../../../static/worker.js");
        let script = ObjectUrl::from(Blob::new_with_options(source, Some("text/javascript")));
        let worker = web_sys::Worker::new(&script).map_err(|_| REFUSED)?;
        let on_failure = on_reply.clone();
        let listeners = [
            EventListener::new(&worker, "message", move |event| {
                let text = event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_or_default();
                on_reply(serde_json::from_str(&text).unwrap_or(WorkerReply::Refusal(text)));
            }),
            EventListener::new(&worker, "error", move |_| on_failure(WorkerReply::Refusal(REFUSED.into()))),
        ];
        Ok(Self { worker, files, _script: script, _listeners: listeners })
    }

    pub fn send(&self, request: &impl serde::Serialize, bytes: &[u8]) {
        let request = serde_json::to_string(request).unwrap_or_default();
        let message = Array::of3(&self.files, &request.into(), &Uint8Array::from(bytes));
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
    static READER_STATE: RefCell<ImportState> = RefCell::default();
}

/// Answers one request, inside the worker.
pub fn serve(request: &str, bytes: &[u8]) {
    let reply = match json::read_plain(request) {
        Ok(request) => STATE.with_borrow_mut(|state| state.handle(request, bytes, &now)),
        Err(problem) => Some(WorkerReply::Refusal(problem)),
    };
    reply.iter().for_each(post);
}

/// Answers one request, inside the worker that reads data files.
pub fn serve_reader(request: &str, bytes: &[u8]) {
    let answer =
        |request| READER_STATE.with_borrow_mut(|state| state.answer(request, bytes)).map_err(|e| e.to_string());
    post(&json::read_plain(request).and_then(answer).map_or_else(WorkerReply::Refusal, WorkerReply::Import));
}

fn post(reply: &WorkerReply) {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let _ = scope.post_message(&serde_json::to_string(reply).unwrap_or_default().into());
}
