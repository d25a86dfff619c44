//! The projector's screen during a class: the robots, or a slide in their place.

use super::{
    consent, controls, header, invitation, score, settings,
    slides::{self, AskDialog, Remote},
    state::{Action, Dialog, ProjectorState},
    wall,
    world::WorldPainter,
};
use crate::{
    classroom::{
        canvas::{LiveCanvas, Painter},
        parts,
    },
    ui::widgets::modal::Modal,
};
use lidgpr::unstable::protocol::lecturer::ClassView;
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

pub fn view(
    shared: &Rc<RefCell<ProjectorState>>,
    world: &Rc<RefCell<WorldPainter>>,
    problem: Option<&str>,
    act: &Callback<Action>,
) -> Html {
    let state = &*shared.borrow();
    let view = &state.view;
    let (layout, content, controls) = match &view.slide {
        Some(slide) => (Some("sliding"), slides::slide(state, slide), slides::controls(state, slide, act)),
        None => (state.inviting.then_some("inviting"), robots(shared, world, act), controls::view(state, act)),
    };
    html! {
        <div class={classes!("class-screen", layout)} data-step={view.step.to_string()}>
            {header::view(state, act)}
            <main>
                <>{content}</>
                if state.settings_shown { {settings::view(state, act)} }
            </main>
            {controls}
            {parts::alert(problem.or(view.warning.as_deref()))}
            {state.awaiting_consent.as_ref().map(|command| consent::view(state, command, act))}
            {state.dialog.map(|shown| dialog(state, shown, act))}
            <Remote presenting={view.slide.is_some()} act={act.reform(Action::Slide)} />
        </div>
    }
}

fn dialog(state: &ProjectorState, dialog: Dialog, act: &Callback<Action>) -> Html {
    let onclose = act.reform(|()| Action::ShowDialog(None));
    match dialog {
        Dialog::Ask => {
            let typed = state.presenter.typed.clone();
            let own = state.presenter.own_lesson().cloned();
            html! { <AskDialog {typed} {own} act={act.reform(Action::Slide)} {onclose} /> }
        }
        Dialog::Invitation => html! {
            <Modal title="Join the class" class="class-joining inviting" {onclose}>{invitation::view(state, act)}</Modal>
        },
    }
}

fn robots(shared: &Rc<RefCell<ProjectorState>>, world: &Rc<RefCell<WorldPainter>>, act: &Callback<Action>) -> Html {
    let state = &*shared.borrow();
    let view = &state.view;
    let for_paint = shared.clone();
    let world = world.clone();
    let painter = Painter::new(state.frames, move |pen| world.borrow_mut().paint(pen, &for_paint.borrow()));
    let field = if view.field.is_some() { "the true field" } else { "its field is hidden" };
    html! {
        <>
            <div class="story" aria-live="polite">{sentence(view)}</div>
            <section class="class-world">
                <h2>{"The world"}<span>{field}</span></h2>
                <div class="class-map"><LiveCanvas label={format!("The world, with {}: {field}", parts::counted(view.robots.len(), "robot"))} {painter} /></div>
            </section>
            <section class="class-maps">
                <div class="class-key"><h2>{"What each robot knows"}</h2>{parts::legend()}</div>
                if view.robots.is_empty() {
                    <p class="class-empty">{"Each robot's map appears here."}</p>
                } else {
                    {wall::view(shared)}
                }
            </section>
            <div class="class-side">{invitation::view(state, act)}{score::view(shared)}</div>
        </>
    }
}

fn sentence(view: &ClassView) -> Html {
    let settings = view.settings;
    let (lead, rest) = match settings.stage() {
        Some(stage) => (stage.title, stage.prompt),
        None if view.robots.is_empty() => {
            ("Scan the code", "Your phone becomes a robot, on a landscape that nobody can see.")
        }
        None if settings.revealed => {
            ("This is the true field", "Compare it with the maps, which were made without ever seeing it.")
        }
        None if !settings.talking => {
            ("Steer your robot", "Talking is off, so each robot learns only the ground that it crosses.")
        }
        None if settings.wall => ("The room is cut in two", "No robot and no message crosses the wall."),
        None => ("Talking is on", "Each robot tells its neighbours what it knows, and every map fills in."),
    };
    html! { <p><b>{lead}{"."}</b>{" "}{rest}</p> }
}
