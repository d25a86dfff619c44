//! Follows an element's size and whether it is in sight, without ever forcing a layout.

use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::{Element, IntersectionObserver, IntersectionObserverEntry, ResizeObserver, ResizeObserverEntry};

/// Observes until it is dropped.
pub struct SizeObserver {
    observer: ResizeObserver,
    _callback: Closure<dyn Fn(Array)>,
}

impl SizeObserver {
    /// `resized` gets the content's size in CSS pixels, at first and after each change.
    pub fn new(element: &Element, resized: impl Fn([f64; 2]) + 'static) -> Option<Self> {
        let callback = Closure::<dyn Fn(Array)>::new(move |entries: Array| {
            let bounds = entries.at(-1).unchecked_into::<ResizeObserverEntry>().content_rect();
            resized([bounds.width(), bounds.height()]);
        });
        let observer = ResizeObserver::new(callback.as_ref().unchecked_ref()).ok()?;
        observer.observe(element);
        Some(Self { observer, _callback: callback })
    }
}

impl Drop for SizeObserver {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

/// Observes until it is dropped.
pub struct SightObserver {
    observer: IntersectionObserver,
    _callback: Closure<dyn Fn(Array)>,
}

impl SightObserver {
    /// `changed` gets whether any of the element is on screen, at first and after each change.
    pub fn new(element: &Element, changed: impl Fn(bool) + 'static) -> Option<Self> {
        let callback = Closure::<dyn Fn(Array)>::new(move |entries: Array| {
            changed(entries.at(-1).unchecked_into::<IntersectionObserverEntry>().is_intersecting());
        });
        let observer = IntersectionObserver::new(callback.as_ref().unchecked_ref()).ok()?;
        observer.observe(element);
        Some(Self { observer, _callback: callback })
    }
}

impl Drop for SightObserver {
    fn drop(&mut self) {
        // Entries that are already queued would otherwise reach a callback that is gone.
        self.observer.take_records();
        self.observer.disconnect();
    }
}
