//! A component that draws a view of the page again whenever its topic has news.

use super::state::{self, Page};
use std::cell::RefCell;
use yew::{html::Scope, prelude::*};

pub type View = fn(&mut Page) -> Html;

#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    /// Whatever the user does.
    Edits,
    /// Edits, and the passing of steps, a few times a second.
    Clock,
    /// Only finished results, so that the last good figures stay while the run catches up.
    Results,
}

enum Content {
    Whole(View),
    OfAgent(fn(&Page, usize) -> Html, usize),
}

#[derive(Properties)]
pub struct Props {
    view: Content,
    topic: Topic,
}

impl Props {
    pub fn root(view: View) -> Self {
        Self { view: Content::Whole(view), topic: Topic::Edits }
    }
}

impl PartialEq for Props {
    fn eq(&self, other: &Self) -> bool {
        let identity = |props: &Self| match props.view {
            Content::Whole(view) => (view as usize, 0, props.topic),
            Content::OfAgent(view, agent) => (view as usize, agent, props.topic),
        };
        identity(self) == identity(other)
    }
}

pub struct Live(u64);

#[derive(Default)]
struct Audience {
    joined: u64,
    members: Vec<(u64, Scope<Live>)>,
}

thread_local! {
    static AUDIENCE: RefCell<Audience> = RefCell::default();
}

pub fn notify(news: Topic) {
    let members = AUDIENCE.with_borrow(|audience| audience.members.clone());
    members.iter().for_each(|(_, member)| member.send_message(news));
}

pub fn live(topic: Topic, view: View) -> Html {
    html! { <Live view={Content::Whole(view)} {topic} /> }
}

/// The agent may have been removed by the time that `view` is called.
pub fn live_for(agent: usize, topic: Topic, view: fn(&Page, usize) -> Html) -> Html {
    html! { <Live view={Content::OfAgent(view, agent)} {topic} /> }
}

impl Component for Live {
    type Message = Topic;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        AUDIENCE.with_borrow_mut(|audience| {
            audience.joined += 1;
            audience.members.push((audience.joined, context.link().clone()));
            Self(audience.joined)
        })
    }

    fn update(&mut self, context: &Context<Self>, news: Topic) -> bool {
        [news, Topic::Clock].contains(&context.props().topic)
    }

    fn view(&self, context: &Context<Self>) -> Html {
        state::with(|page| match context.props().view {
            Content::Whole(view) => view(page),
            Content::OfAgent(view, agent) => view(page, agent),
        })
    }

    fn destroy(&mut self, _: &Context<Self>) {
        AUDIENCE.with_borrow_mut(|audience| audience.members.retain(|(id, _)| *id != self.0));
    }
}
