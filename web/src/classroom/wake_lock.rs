//! Keeps the screen on during a class, since a phone that sleeps drops out.
//!
//! Browsers offer a wake lock only on https and on loopback. Elsewhere a tiny live video plays, for which Chromium and
//! Firefox keep the screen on as they do for a call.

use crate::ui::platform::browser;
use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use js_sys::Promise;
use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement};

const RENEW_MS: u32 = 3000;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = ["navigator", "wakeLock"], js_name = request)]
    fn request_lock(kind: &str) -> Result<Promise, JsValue>;

    type Sentinel;
    #[wasm_bindgen(method, getter)]
    fn released(this: &Sentinel) -> bool;
    #[wasm_bindgen(method)]
    fn release(this: &Sentinel);

    type StreamSource;
    #[wasm_bindgen(method, catch, js_name = captureStream)]
    fn capture_stream(this: &StreamSource) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(extends = Element)]
    type Video;
    #[wasm_bindgen(method, setter = srcObject)]
    fn set_stream(this: &Video, stream: &JsValue);
    #[wasm_bindgen(method, setter)]
    fn set_muted(this: &Video, muted: bool);
    #[wasm_bindgen(method)]
    fn play(this: &Video) -> Promise;
}

/// Holds until it is dropped. A browser ends the lock whenever the page is hidden, and may grant it only after a touch.
pub struct WakeLock {
    _timer: Interval,
    _touch: EventListener,
}

impl WakeLock {
    pub fn hold() -> Self {
        let means = Rc::new(Means::default());
        let renew = move || spawn_local(means.clone().renew());
        renew();
        Self {
            _timer: Interval::new(RENEW_MS, renew.clone()),
            _touch: EventListener::new(&browser::window(), "pointerup", move |_| renew()),
        }
    }
}

#[derive(Default)]
struct Means {
    lock: RefCell<Option<Lock>>,
    video: OnceCell<Option<LiveVideo>>,
}

impl Means {
    async fn renew(self: Rc<Self>) {
        if browser::document().hidden() || self.lock.borrow().as_ref().is_some_and(|lock| !lock.0.released()) {
            return;
        }
        if let Some(lock) = Lock::request().await {
            self.lock.replace(Some(lock));
        } else if let Some(video) = self.video.get_or_init(LiveVideo::new) {
            video.play().await;
        }
    }
}

struct Lock(Sentinel);

impl Lock {
    async fn request() -> Option<Self> {
        Some(Self(JsFuture::from(request_lock("screen").ok()?).await.ok()?.unchecked_into()))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        self.0.release();
    }
}

struct LiveVideo {
    video: Video,
    source: CanvasRenderingContext2d,
}

impl LiveVideo {
    fn new() -> Option<Self> {
        let document = browser::document();
        let canvas: HtmlCanvasElement = document.create_element("canvas").ok()?.unchecked_into();
        canvas.set_width(2);
        canvas.set_height(2);
        let source = canvas.get_context("2d").ok()??.unchecked_into();
        let video: Video = document.create_element("video").ok()?.unchecked_into();
        for (name, value) in [("class", "class-awake"), ("playsinline", ""), ("aria-hidden", "true")] {
            video.set_attribute(name, value).ok()?;
        }
        video.set_muted(true);
        video.set_stream(&canvas.unchecked_ref::<StreamSource>().capture_stream().ok()?);
        document.body()?.append_child(&video).ok()?;
        Some(Self { video, source })
    }

    async fn play(&self) {
        // The stream has a frame only when something is drawn.
        self.source.fill_rect(0.0, 0.0, 2.0, 2.0);
        let _ = JsFuture::from(self.video.play()).await;
    }
}

impl Drop for LiveVideo {
    fn drop(&mut self) {
        self.video.remove();
    }
}
