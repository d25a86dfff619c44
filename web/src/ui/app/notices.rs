//! Shows one notice at a time, for every component under it.

use crate::ui::{
    hooks::{Notice, Notifier},
    widgets::{
        buttons::{button, icon_button},
        icon,
        text::prose,
    },
};
use gloo_timers::callback::Timeout;
use std::rc::Rc;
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

#[component]
pub fn NoticeBar(NoticeProps { notice, notifier }: &NoticeProps) -> Html {
    use_effect_with((notice.clone(), notifier.clone()), |(notice, notifier)| {
        let notifier = notifier.clone();
        let timer =
            notice.as_ref().filter(|notice| !notice.alert).map(|_| Timeout::new(NOTICE_MS, move || notifier.clear()));
        move || drop(timer)
    });
    html! {
        <div class="notices">
            if let Some(Notice { text, alert, offer }) = notice {
                <div class={classes!("notice", alert.then_some("alert"))} key={text.to_string()}>
                    <p role={if *alert { "alert" } else { "status" }}>{prose(text)}</p>
                    {offer.as_ref().map(|(label, action)| button(*label, action.reform(drop)))}
                    {icon_button("Dismiss", icon::CLOSE, true, notifier.0.reform(|_| None))}
                </div>
            }
        </div>
    }
}
