//! Waits for a server that has gone. It asks by plain HTTP, because Firefox delays a WebSocket longer after each one that
//! fails, by up to a minute.

use crate::ui::platform::browser;
use gloo_timers::future::TimeoutFuture;
use js_sys::{Object, Promise, Reflect};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::Callback;

const ANSWER_MS: u32 = 4000;

#[wasm_bindgen]
extern "C" {
    fn fetch(address: &str, options: &Object) -> Promise;
    #[wasm_bindgen(js_namespace = AbortSignal, js_name = timeout)]
    fn abort_after(milliseconds: u32) -> JsValue;
}

/// Gives up when it is dropped.
pub struct Retry {
    _wanted: Rc<()>,
}

impl Retry {
    /// Asks about once a second. The spread keeps a whole class from returning at the same instant.
    pub fn when_reachable(retry: Callback<()>) -> Self {
        let _wanted = Rc::new(());
        let wanted = Rc::downgrade(&_wanted);
        spawn_local(async move {
            while wanted.strong_count() > 0 {
                TimeoutFuture::new(500 + (browser::fresh_seed() % 1000) as u32).await;
                // A proxy answers for a server that is down, with a status from 500.
                if page_status().await.is_some_and(|status| status < 500.0) && wanted.strong_count() > 0 {
                    return retry.emit(());
                }
            }
        });
        Self { _wanted }
    }
}

async fn page_status() -> Option<f64> {
    let options = Object::new();
    for (key, value) in [("method", "HEAD".into()), ("cache", "no-store".into()), ("signal", abort_after(ANSWER_MS))] {
        Reflect::set(&options, &key.into(), &value).ok()?;
    }
    let response = JsFuture::from(fetch("./", &options)).await.ok()?;
    Reflect::get(&response, &"status".into()).ok()?.as_f64()
}
