//! Shows one notice at a time, for every component under it.

use crate::ui::{
    hooks::{Notice, Notifier, use_size},
    widgets::{
        buttons::{button, icon_button},
        icon,
        modal::Modal,
        text::prose,
    },
};
use gloo_timers::callback::Timeout;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

const NOTICE_MS: u32 = 20_000;

#[derive(Default, PartialEq)]
pub struct Shown(pub Option<Notice>);

pub enum NoticeAction {
    Set(Option<Notice>),
    /// A refusal, or an offer to undo, was about the scenario before.
    ScenarioChanged,
}

impl Reducible for Shown {
    type Action = NoticeAction;

    fn reduce(self: Rc<Self>, action: NoticeAction) -> Rc<Self> {
        Rc::new(Self(match action {
            NoticeAction::Set(notice) => notice,
            NoticeAction::ScenarioChanged => self.0.clone().filter(|notice| notice.alert != notice.offer.is_none()),
        }))
    }
}

#[derive(Properties, PartialEq)]
pub struct NoticeProps {
    pub notice: Option<Notice>,
    pub notifier: Notifier,
}

/// It has a place of its own in the header, so it covers nothing and moves nothing.
#[component]
pub fn NoticeBar(NoticeProps { notice, notifier }: &NoticeProps) -> Html {
    html! {
        <div class="notices">
            if let Some(notice) = notice { <NoticeView key={notice.text.to_string()} notice={notice.clone()} notifier={notifier.clone()} /> }
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct NoticeViewProps {
    notice: Notice,
    notifier: Notifier,
}

/// Two lines at most. The rest of a longer text opens on request.
#[component]
fn NoticeView(NoticeViewProps { notice, notifier }: &NoticeViewProps) -> Html {
    let Notice { text, alert, offer } = notice;
    let node = use_node_ref();
    let is_cut = use_state_eq(|| false);
    let is_open = use_state_eq(|| false);
    let set_cut = is_cut.setter();
    let size = use_size(&node);
    use_effect_with((node.clone(), size), move |(node, _)| {
        set_cut.set(node.cast::<Element>().is_some_and(|text| text.scroll_height() > text.client_height() + 2));
    });
    use_effect_with((notifier.clone(), *alert || *is_open), |(notifier, stays)| {
        let notifier = notifier.clone();
        let timer = (!stays).then(|| Timeout::new(NOTICE_MS, move || notifier.clear()));
        move || drop(timer)
    });
    let set_open = is_open.setter();
    let show_all = Callback::from(move |open| set_open.set(open));
    html! {
        <>
            <div class={classes!("notice", alert.then_some("alert"))}>
                <p ref={node} role={if *alert { "alert" } else { "status" }}>{prose(text)}</p>
                if *is_cut { {button("More", show_all.reform(|_| true))} }
                {offer.as_ref().map(|(label, action)| button(*label, action.reform(drop)))}
                {icon_button("Dismiss", icon::CLOSE, true, notifier.0.reform(|_| None))}
            </div>
            if *is_open {
                <Modal title={if *alert { "Warning" } else { "Notice" }} class="whole-notice" onclose={show_all.reform(|()| false)}><p>{prose(text)}</p></Modal>
            }
        </>
    }
}
