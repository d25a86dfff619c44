//! The controls, as plain functions from the page's state to markup.

mod charts;
mod controls;
pub mod dialogs;
mod experiment;
mod figures;
mod grip;
mod header;
mod inputs;
pub mod lessons;
mod lower;
mod maths;
pub mod network;
mod probe;
mod slider;
mod transport;
pub mod wall;
mod widgets;
mod wiring;
pub mod world;

use super::{
    browser,
    live::{Topic, live},
    state::{Page, Section, on},
};
use crate::editor::view::{Mode, Panel};
use widgets::{button, icon, icon_button};
use yew::prelude::*;

pub fn app(page: &mut Page) -> Html {
    browser::set_unit(page.unit());
    let content = match page.section {
        Section::Experiment => experiment::view(page),
        Section::Lessons if page.classroom.progress.is_none() => lessons::list(page),
        Section::Lessons | Section::Playground => playground(page),
    };
    html! {
        <div class={classes!("app", page.presenting.then_some("presenting"), page.embedded.then_some("embedded"))}>
            {header::view(page)}
            {content}
            <div class="notices">{notice(page)}</div>
            {dialogs::view(page)}
        </div>
    }
}

fn playground(page: &mut Page) -> Html {
    let view = &page.editor.view;
    let room = match view.panel {
        Panel::Probe if view.probe.is_some() && !view.enlarged => "for-probe",
        _ if view.enlarged || matches!(view.mode, Mode::Both | Mode::Compare) => "for-maps",
        _ => "",
    };
    html! {
        <main class="playground">
            <div class="strip">{lessons::strip(page)}</div>
            <div class="column left">{world::view(page)}{live(network::topic(page), network::view)}</div>
            <div class={classes!("column", "middle", room)}>{wall::view(page)}{lower::view(page)}</div>
            {controls::view(page)}
            {live(Topic::Clock, transport::view)}
        </main>
    }
}

fn notice(page: &Page) -> Html {
    let Some(notice) = &page.notice else { return Html::default() };
    html! {
        <div class={classes!("notice", notice.alert.then_some("alert"))} key={notice.text.clone()}>
            <p role={if notice.alert { "alert" } else { "status" }}>{widgets::prose(&notice.text)}</p>
            {notice.offer.map(|(label, action)| button(label, action))}
            {icon_button("Dismiss", icon::CLOSE, true, on(|page| page.notice = None))}
        </div>
    }
}
