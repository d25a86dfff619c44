//! The phone's page: joining, staying connected, and answering the server.

use super::{ballot, join_form::JoinForm, map::MapPainter, state::PhoneState, view};
use crate::{
    classroom::{
        retry::Retry,
        socket::{self, Event, Socket},
        wake_lock::WakeLock,
    },
    ui::platform::{address, browser, storage, tab_storage},
};
use gloo_timers::callback::Timeout;
use lidgpr::unstable::protocol::{
    hello::{Request, tidy_code},
    phone::{FromPhone, OTHER_TAB, ToPhone},
    poll::Vote,
};
use lidgpr_model::presentation::own_votes::OwnVotes;
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

/// Holds a class's code and the player's token. The tab's copy rejoins by itself; the browser's copy waits for `Join`.
const PLAYER_KEY: &str = "lidgpr.player";
/// Holds the player's token, and a number that stands for the tab which last took its robot.
const TAB_KEY: &str = "lidgpr.player-tab";
/// Holds what the player chose, which the server does not keep.
const VOTES_KEY: &str = "lidgpr.votes";
/// The least time between two steers.
const STEER_MS: u32 = 70;

pub enum Message {
    Join { code: String, name: String },
    Reconnect,
    Socket(Event<ToPhone>),
    Steer(FromPhone),
    MaySteer,
    Vote(Vote),
}

#[derive(Default)]
pub struct Phone {
    /// From the address.
    code: String,
    key: Option<String>,
    token: Option<String>,
    socket: Option<Socket>,
    retry: Option<Retry>,
    /// What this tab last wrote under [`TAB_KEY`].
    claim: Option<String>,
    wake_lock: Option<WakeLock>,
    connected: bool,
    problem: Option<String>,
    state: Rc<RefCell<PhoneState>>,
    map: Rc<RefCell<MapPainter>>,
    /// Runs while it is too soon for another steer. The latest one waits.
    steer_timer: Option<Timeout>,
    waiting_steer: Option<FromPhone>,
    votes: OwnVotes,
}

fn token_for(code: &str, stored: Option<String>) -> Option<String> {
    stored?.split_once(' ').filter(|(stored, _)| *stored == code).map(|(_, token)| token.into())
}

impl Phone {
    fn connect(&mut self, context: &Context<Self>, request: Request) {
        self.socket = Socket::open(request, context.link().callback(Message::Socket));
        self.problem = self.socket.is_none().then(|| socket::UNREACHABLE.into());
    }

    fn send(&self, frame: &FromPhone) {
        self.socket.iter().for_each(|socket| socket.send(frame));
    }

    fn take(&mut self, context: &Context<Self>, frame: ToPhone) {
        if let ToPhone::Joined { code, token } = &frame {
            let player = format!("{code} {token}");
            tab_storage::write(PLAYER_KEY, &player);
            let _ = storage::write(PLAYER_KEY, &player);
            let claim = format!("{token} {}", browser::fresh_seed());
            self.claim = storage::write(TAB_KEY, &claim).is_ok().then_some(claim);
            self.wake_lock.get_or_insert_with(WakeLock::hold);
            if *code != self.code {
                address::replace_fragment(&format!("join={code}"));
            }
            self.code = code.clone();
            self.token = Some(token.clone());
            self.connected = true;
            self.votes.resume(token, storage::read(VOTES_KEY));
        }
        let is_view = matches!(frame, ToPhone::View(_));
        let answer = self.state.borrow_mut().take(frame, browser::now());
        match answer {
            Ok(Some(report)) => self.send(&FromPhone::Report(report)),
            Ok(None) => {}
            // Rejoining builds the agent afresh.
            Err(_) => self.lose_connection(context),
        }
        if is_view {
            self.settle_vote(None);
        }
    }

    /// Takes in the server's word on the poll and any tap, and sends the vote if it is not yet counted.
    fn settle_vote(&mut self, tapped: Option<Vote>) {
        let Some(ballot) = self.state.borrow().view.slide.clone().and_then(|slide| slide.ballot) else { return };
        self.votes.follow(&ballot);
        tapped.into_iter().for_each(|vote| self.votes.choose(&ballot, vote));
        let _ = storage::write(VOTES_KEY, &self.votes.to_stored());
        self.votes.waiting(&ballot).into_iter().for_each(|vote| self.send(&FromPhone::Vote(vote)));
    }

    fn lose_connection(&mut self, context: &Context<Self>) {
        self.socket = None;
        self.connected = false;
        if self.token.is_some() {
            self.retry = Some(Retry::when_reachable(context.link().callback(|()| Message::Reconnect)));
        } else {
            self.problem = Some(socket::UNREACHABLE.into());
        }
    }

    /// Whether another tab took the robot while this one was out of reach, and so could not be told.
    fn is_replaced(&self, token: &str) -> bool {
        let claims = self.claim.as_ref().zip(storage::read(TAB_KEY));
        claims.is_some_and(|(own, latest)| latest.starts_with(token) && latest != *own)
    }

    fn leave(&mut self, reason: String) {
        tab_storage::write(PLAYER_KEY, "");
        *self = Self { code: self.code.clone(), key: self.key.take(), problem: Some(reason), ..Self::default() };
    }

    fn steer(&mut self, context: &Context<Self>) {
        if self.steer_timer.is_none()
            && let Some(frame) = self.waiting_steer.take()
        {
            self.send(&frame);
            let link = context.link().clone();
            self.steer_timer = Some(Timeout::new(STEER_MS, move || link.send_message(Message::MaySteer)));
        }
    }
}

impl Component for Phone {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let invitation = address::part("join").unwrap_or_default();
        let (code, key) =
            invitation.split_once('-').map_or((&*invitation, None), |(code, key)| (code, Some(key.into())));
        let code = tidy_code(code);
        context.link().send_message(Message::Reconnect);
        Self { token: token_for(&code, tab_storage::read(PLAYER_KEY)), code, key, ..Self::default() }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Join { code, name } => {
                let key = self.key.clone();
                let earlier = token_for(&code, storage::read(PLAYER_KEY));
                self.connect(context, Request::Join { code, name, key, earlier });
            }
            Message::Reconnect => {
                let Some(token) = self.token.clone() else { return false };
                if self.is_replaced(&token) {
                    self.leave(OTHER_TAB.into());
                } else {
                    self.connect(context, Request::Rejoin { code: self.code.clone(), token });
                }
            }
            Message::Socket(Event::Frame(frame)) => self.take(context, frame),
            // A refused message counts as lost, and the next view tells what became of a vote.
            Message::Socket(Event::Refused(_)) => return false,
            Message::Socket(Event::Lost) => self.lose_connection(context),
            Message::Socket(Event::Dismissed(reason)) => self.leave(reason),
            Message::Steer(frame) => {
                self.state.borrow_mut().goal = if let FromPhone::GoTo(goal) = frame { Some(goal) } else { None };
                self.waiting_steer = Some(frame);
                self.steer(context);
            }
            Message::Vote(vote) => self.settle_vote(Some(vote)),
            Message::MaySteer => {
                self.steer_timer = None;
                self.steer(context);
                return false;
            }
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let player = self.state.borrow().view.clone();
        if let Some(slide) = &player.slide {
            let vote = context.link().callback(Message::Vote);
            return ballot::view(&player, slide, &self.votes, self.connected, &vote);
        }
        if self.token.is_some() {
            return view::robot(&self.state, &self.map, self.connected, context.link().callback(Message::Steer));
        }
        let on_join = context.link().callback(|(code, name)| Message::Join { code, name });
        let code = self.code.clone();
        let problem = self.problem.clone();
        html! { <JoinForm {code} {problem} busy={self.socket.is_some()} {on_join} /> }
    }
}
