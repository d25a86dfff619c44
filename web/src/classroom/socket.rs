//! A WebSocket to the class server, which notices when it has died.

use crate::ui::platform::address;
use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use lidgpr::unstable::protocol::{
    hello::{Hello, Request},
    wire::{Frame, decode, encode},
};
use serde::{Serialize, de::DeserializeOwned};
use std::{cell::Cell, rc::Rc};
use wasm_bindgen::JsCast;
use web_sys::{MessageEvent, Url, WebSocket};
use yew::Callback;

/// A phone that changes network gets no error, only silence. These seconds are counted, not timed, so that a page
/// which was frozen first reads the frames that wait for it.
const SILENT_SECONDS: u32 = 7;

pub const UNREACHABLE: &str = "The class server does not answer. Check the network, and that the server is running.";

pub enum Event<T> {
    Frame(T),
    Refused(String),
    /// The server does not want this client back.
    Dismissed(String),
    Lost,
}

/// Closes when it is dropped, and then reports nothing more.
pub struct Socket {
    socket: WebSocket,
    _listeners: [EventListener; 3],
    _watchdog: Interval,
}

impl Socket {
    /// `None` where the page was not served over HTTP.
    pub fn open<T: DeserializeOwned + 'static>(request: Request, tell: Callback<Event<T>>) -> Option<Self> {
        let beside_page = Url::new_with_base("socket", &address::home()).ok()?.href();
        let socket = WebSocket::new(&format!("ws{}", beside_page.strip_prefix("http")?)).ok()?;
        // The close that follows a dismissal can come before the page has dropped this socket.
        let ended = Cell::new(false);
        let tell = Callback::from(move |event: Event<T>| {
            if !ended.replace(ended.get() || matches!(event, Event::Dismissed(_) | Event::Lost)) {
                tell.emit(event);
            }
        });
        let silence = Rc::new(Cell::new(0));
        let opened = socket.clone();
        let hello = encode(&Hello::new(request));
        let heard = silence.clone();
        let on_frame = tell.clone();
        let on_close = tell.clone();
        let listeners = [
            EventListener::new(&socket, "open", move |_| _ = opened.send_with_str(&hello)),
            EventListener::new(&socket, "close", move |_| on_close.emit(Event::Lost)),
            EventListener::new(&socket, "message", move |event| {
                heard.set(0);
                let text = event.unchecked_ref::<MessageEvent>().data().as_string().unwrap_or_default();
                on_frame.emit(match decode(&text) {
                    Ok(Frame::Heartbeat) => return,
                    Ok(Frame::Class(frame)) => Event::Frame(frame),
                    Ok(Frame::Refused(reason)) => Event::Refused(reason),
                    Ok(Frame::Closed { retry: true, .. }) => Event::Lost,
                    Ok(Frame::Closed { reason, .. }) => Event::Dismissed(reason),
                    Err(problem) => {
                        Event::Dismissed(format!("The server has changed, so reload the page ({problem})."))
                    }
                });
            }),
        ];
        let watchdog = Interval::new(1000, move || {
            if silence.replace(silence.get() + 1) >= SILENT_SECONDS {
                tell.emit(Event::Lost);
            }
        });
        Some(Self { socket, _listeners: listeners, _watchdog: watchdog })
    }

    pub fn send(&self, frame: &impl Serialize) {
        if self.socket.ready_state() == WebSocket::OPEN {
            let _ = self.socket.send_with_str(&encode(frame));
        }
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        let _ = self.socket.close();
    }
}
