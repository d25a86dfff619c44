//! What a teacher can do with a whole lesson: present it, edit a copy, save it and share it.

use super::{draft, screen::Screen};
use crate::ui::{
    hooks::{Notifier, use_appearance, use_notifier},
    platform::{address, appearance, download},
    widgets::{
        buttons::{OnClick, button, main_button},
        link::{copyable, where_it_works},
        modal::Modal,
        text::{hint, row},
    },
};
use lidgpr_model::lesson::{desk::Draft, format::Lesson};
use std::sync::Arc;
use yew::prelude::*;

pub fn save(lesson: &Lesson) {
    download::bytes(&format!("lesson {}", lesson.title), "json", lesson.to_json().as_bytes());
}

fn on_save(lesson: &Arc<Lesson>) -> OnClick {
    let lesson = lesson.clone();
    Callback::from(move |_| save(&lesson))
}

fn on_edit(lesson: &Arc<Lesson>, notifier: Notifier) -> OnClick {
    let lesson = lesson.clone();
    Callback::from(move |_| {
        Draft::copy_of(&lesson).map_or_else(|error| notifier.warn(format!("{error}.")), draft::adopt)
    })
}

#[derive(Properties, PartialEq)]
pub struct LessonProps {
    pub lesson: Arc<Lesson>,
}

/// The ways to make a built-in lesson one's own.
#[component]
pub fn StartingPoint(LessonProps { lesson }: &LessonProps) -> Html {
    let notifier = use_notifier();
    let quiet = |label: &'static str, onclick: OnClick| {
        html! { <button type="button" class="quiet" {onclick}>{label}<span class="unseen">{format!(": {}", lesson.title)}</span></button> }
    };
    html! { <span class="starting-point">{quiet("Edit a copy", on_edit(lesson, notifier))}{quiet("Save as a file", on_save(lesson))}</span> }
}

/// The buttons under the title of a lesson that is not built in.
#[component]
pub fn OwnCommands(LessonProps { lesson }: &LessonProps) -> Html {
    let notifier = use_notifier();
    let presenting = use_appearance().presenting;
    let sharing = use_state_eq(|| false);
    let set_sharing = sharing.setter();
    let share = Callback::from(move |open| set_sharing.set(open));
    let is_draft = Screen::of_address() == Screen::Draft;
    html! {
        <div class="row own-commands">
            {if is_draft { button("Back to editing", (|_| Screen::Composer.go()).into()) } else { button("Edit a copy", on_edit(lesson, notifier)) }}
            {button("Save as a file", on_save(lesson))}
            {button("Share", share.reform(|_| true))}
            {main_button(if presenting { "Stop presenting" } else { "Present" }, (move |_| appearance::set_presenting(!presenting)).into())}
            <div class="region">if *sharing { <ShareLesson lesson={lesson.clone()} onclose={share.reform(|()| false)} /> }</div>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct ShareProps {
    pub lesson: Arc<Lesson>,
    pub onclose: Callback<()>,
}

#[component]
pub fn ShareLesson(ShareProps { lesson, onclose }: &ShareProps) -> Html {
    let copied = use_state(|| "");
    let packed = use_memo(lesson.clone(), |lesson| lesson.to_link());
    let content = match &*packed {
        Ok(packed) => {
            let link = format!("{}{}", address::home(), Screen::Linked(packed.clone()).href());
            html! {
                <div class="export">
                    <p>{"The link holds the whole lesson as it is now. Nothing is uploaded, so share a new link after each change."}</p>
                    {copyable("Link", "Copy link", link.clone(), copied.setter())}
                    {where_it_works(&link)}
                    {hint("To let a live class vote on it, give this link or the file to Ask the room.")}
                    <div class="row">{button("Download the file", on_save(lesson))}<p role="status" class="hint">{*copied}</p></div>
                </div>
            }
        }
        Err(error) => html! {
            <div class="export"><p role="alert">{format!("{error}. Share the file instead.")}</p>{row([main_button("Download the file", on_save(lesson))])}</div>
        },
    };
    html! { <Modal title="Share the lesson" {onclose}>{content}</Modal> }
}
