//! The lecturer's page: opening a class, staying connected, and passing on commands.

use super::{
    lobby,
    presenter::{Presenter, SlideAction},
    screen,
    state::{Action, ProjectorState},
    world::WorldPainter,
};
use crate::{
    classroom::{
        retry::Retry,
        socket::{self, Event, Socket},
        wake_lock::WakeLock,
    },
    ui::platform::{address, browser, download, storage, tab_storage},
};
use gloo_timers::callback::Interval;
use lidgpr::unstable::protocol::{
    hello::Request,
    lecturer::{Command, Opened, ToProjector},
    limits,
};
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

/// The token that `serve` printed, in the tab's storage.
const HOST_KEY: &str = "lidgpr.host";
/// The code and token of each class that this browser has started, one a line.
const CLASSES_KEY: &str = "lidgpr.classes";
const NOTICE_MS: f64 = 8000.0;

pub enum Message {
    Start,
    /// To a class, by its code.
    Return(String),
    Socket(Event<ToProjector>),
    Act(Action),
    Second,
}

#[derive(Default)]
pub struct Projector {
    host_token: Option<String>,
    /// The code and token of each class that it can return to, latest first.
    classes: Vec<(String, String)>,
    /// The class that it is in, or is returning to.
    code: Option<String>,
    opened: Opened,
    state: Option<Rc<RefCell<ProjectorState>>>,
    world: Rc<RefCell<WorldPainter>>,
    socket: Option<Socket>,
    connected: bool,
    retry: Option<Retry>,
    wake_lock: Option<WakeLock>,
    /// Whether this tab has told the server to end the class.
    ending: bool,
    /// With the time at which it came.
    problem: Option<(String, f64)>,
    /// The parts of a file that have come so far.
    saving: String,
    _clock: Option<Interval>,
}

impl Projector {
    fn connect(&mut self, context: &Context<Self>, request: Request) {
        self.problem = None;
        self.ending = false;
        self.socket = Socket::open(request, context.link().callback(Message::Socket));
        if self.socket.is_none() {
            self.complain(socket::UNREACHABLE.into());
        }
    }

    fn complain(&mut self, problem: String) {
        self.problem = Some((problem, browser::now()));
    }

    /// The room sees the address bar, so a token stays there only if the browser will not store it.
    fn remember(&mut self, code: Option<String>) {
        let lines: Vec<String> = self.classes.iter().map(|(code, token)| format!("{code} {token}")).collect();
        let _ = storage::write(CLASSES_KEY, &lines.join("\n"));
        let unstored = self.host_token.as_ref().filter(|token| !tab_storage::write(HOST_KEY, token));
        let host = unstored.map_or("host".into(), |token| format!("host={token}"));
        address::replace_fragment(&code.iter().fold(host, |host, code| format!("{host}&class={code}")));
        self.code = code;
    }

    fn take(&mut self, frame: ToProjector) -> bool {
        match (frame, &self.state) {
            (ToProjector::Opened(opened), _) => {
                self.classes.retain(|(code, _)| *code != opened.code);
                self.classes.insert(0, (opened.code.clone(), opened.token.clone()));
                self.classes.truncate(limits::ROOMS);
                self.remember(Some(opened.code.clone()));
                self.state.iter().for_each(|state| state.borrow_mut().class = opened.clone());
                self.opened = opened;
                self.connected = true;
                self.wake_lock.get_or_insert_with(WakeLock::hold);
                if !std::mem::take(&mut self.saving).is_empty() {
                    self.complain("The connection broke while saving, so no file was written. Save again.".into());
                }
            }
            (ToProjector::Saved { landscape, text, last }, _) => {
                self.saving += &text;
                if last {
                    let title = format!("class {} landscape {landscape}", self.opened.code);
                    download::bytes(&title, "json", std::mem::take(&mut self.saving).as_bytes());
                }
            }
            (ToProjector::Votes(csv), _) => {
                download::bytes(&format!("class {} votes", self.opened.code), "csv", csv.as_bytes());
            }
            (ToProjector::View(view), None) => {
                self.state = Some(Rc::new(ProjectorState::new(self.opened.clone(), *view, browser::now()).into()));
            }
            (frame, Some(state)) => {
                // A world that is animated follows the robots by itself.
                let redraw = !matches!(frame, ToProjector::Motion(_)) || !self.world.borrow().animated;
                state.borrow_mut().take(frame, browser::now());
                return redraw;
            }
            (_, None) => {}
        }
        true
    }

    fn act(&mut self, action: Action) {
        let Some(mut state) = self.state.as_ref().map(|state| state.borrow_mut()) else { return };
        let send = |command: &Command| self.socket.iter().for_each(|socket| socket.send(command));
        match action {
            Action::Send(command) if state.view.needs_consent(&command) => state.awaiting_consent = Some(command),
            Action::Send(command) => send(&command),
            Action::Answer(commands) => {
                state.awaiting_consent = None;
                self.ending |= commands.contains(&Command::End);
                commands.iter().for_each(send);
            }
            Action::ShowDialog(dialog) => state.dialog = dialog,
            // Without the server a typed question would be lost, so it stays in its form.
            Action::Slide(action) if !self.connected && !matches!(action, SlideAction::Type(_)) => state.dialog = None,
            Action::Slide(action) => {
                let shown = state.view.slide.clone();
                if let Some(command) = state.presenter.act(action, shown.as_ref()) {
                    state.dialog = None;
                    send(&command);
                }
            }
            Action::ShowSettings(shown) => state.settings_shown = shown,
            Action::EnlargeInvitation(large) => state.inviting = large,
            Action::ChooseAddress(place) => state.address = place,
        }
    }
}

impl Component for Projector {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let host_token = address::part("host").filter(|token| !token.is_empty()).or(tab_storage::read(HOST_KEY));
        let stored = storage::read(CLASSES_KEY).unwrap_or_default();
        let classes =
            stored.lines().filter_map(|line| line.split_once(' ')).map(|(code, token)| (code.into(), token.into()));
        let link = context.link().clone();
        let _clock = Some(Interval::new(1000, move || link.send_message(Message::Second)));
        let mut page = Self { host_token, classes: classes.collect(), _clock, ..Self::default() };
        page.remember(address::part("class").filter(|code| page.classes.iter().any(|(known, _)| known == code)));
        page.code.iter().for_each(|code| context.link().send_message(Message::Return(code.clone())));
        page
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Start => {
                self.connect(context, Request::Open { token: self.host_token.clone().unwrap_or_default() })
            }
            Message::Return(code) => {
                let Some((_, token)) = self.classes.iter().find(|(known, _)| *known == code).cloned() else {
                    return false;
                };
                self.code = Some(code.clone());
                self.connect(context, Request::Lecture { code, token });
            }
            Message::Socket(Event::Frame(frame)) => return self.take(frame),
            Message::Socket(Event::Refused(reason)) => {
                self.state.iter().for_each(|state| state.borrow_mut().presenter.withdraw());
                self.complain(reason);
            }
            Message::Socket(Event::Lost) => {
                self.socket = None;
                self.connected = false;
                match self.code.clone() {
                    Some(code) => {
                        self.retry = Some(Retry::when_reachable(
                            context.link().callback(move |()| Message::Return(code.clone())),
                        ));
                    }
                    None => self.complain(socket::UNREACHABLE.into()),
                }
            }
            Message::Socket(Event::Dismissed(reason)) => {
                // A class that sends away a tab which was in it may still be running in another.
                if !self.connected || self.ending {
                    self.classes.retain(|(code, _)| Some(code) != self.code.as_ref());
                }
                if self.ending {
                    Presenter::forget_lesson();
                }
                self.socket = None;
                self.connected = false;
                self.state = None;
                self.world = Rc::default();
                self.wake_lock = None;
                self.remember(None);
                self.complain(reason);
            }
            Message::Act(action) => self.act(action),
            Message::Second => {
                self.problem.take_if(|(_, since)| self.state.is_some() && browser::now() - *since > NOTICE_MS);
            }
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let link = context.link();
        let problem = self.problem.as_ref().map(|(problem, _)| problem.as_str());
        match (&self.state, &self.code) {
            (Some(state), _) => {
                let problem =
                    if self.connected { problem } else { Some("The server is out of reach. Reconnecting…") };
                screen::view(state, &self.world, problem, &link.callback(Message::Act))
            }
            (None, Some(code)) => lobby::returning(code),
            (None, None) => {
                let start = self.host_token.is_some().then(|| link.callback(|_| Message::Start));
                let codes = self.classes.iter().map(|(code, _)| code.clone());
                lobby::view(start, self.socket.is_some(), codes, &link.callback(Message::Return), problem)
            }
        }
    }
}
