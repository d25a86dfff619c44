//! The phone's screen during a class.

use super::{
    map::MapPainter,
    state::PhoneState,
    steering::{Destination, Joystick},
};
use crate::{
    classroom::{
        canvas::{LiveCanvas, Painter},
        parts,
    },
    ui::paint::{layer::fingerprint, marker},
};
use lidgpr::unstable::{
    protocol::{
        activity::STAGES,
        phone::{FromPhone, PhoneView},
        thumbnail::Levels,
    },
    world::distance,
};
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

pub fn robot(
    shared: &Rc<RefCell<PhoneState>>,
    map: &Rc<RefCell<MapPainter>>,
    connected: bool,
    on_steer: Callback<FromPhone>,
) -> Html {
    let state = &mut *shared.borrow_mut();
    let step = state.learner.as_ref().map_or(0, |learner| learner.step);
    let Some((fused, prior)) = state.map() else {
        return html! { <main class="class-card"><p role="status">{"Finding your robot…"}</p></main> };
    };
    let known = parts::known_percent(fused, prior);
    let mean = fused.mean.iter().sum::<f64>() / fused.mean.len() as f64;
    let view = &state.view;
    // The average, to its last digit, lets anyone check a replay against this phone.
    let label = format!("Your learned map, step {step}. {known}% of it is out of the fog.");
    let average = mean.to_string();
    let version = fingerprint(state.goal.into_iter().flatten().chain([state.version as f64]));
    let shared = shared.clone();
    let map = map.clone();
    let painter = Painter::new(version, move |pen| map.borrow_mut().paint(pen, &mut shared.borrow_mut()));
    let chip = match () {
        () if view.paused => ("Paused", ""),
        () if view.talking => ("Talking on", "on"),
        () => ("Talking off", ""),
    };
    let task = match view.stage.and_then(|stage| STAGES.get(stage)) {
        _ if view.field.is_some() => "Compare your map with the true field.",
        Some(stage) => stage.task,
        None if view.talking => "Your neighbours are telling you what they have seen.",
        None => "Push the pad or touch the map to drive, and clear the fog.",
    };
    let hearing = (view.talking && !view.paused).then(|| format!(", hearing {}", state.neighbours.len()));
    html! {
        <main class="class-phone" data-step={step.to_string()} data-average={average}>
            {header(view, connected, chip)}
            <p class="class-task">{task}</p>
            <Destination on_steer={&on_steer}><LiveCanvas {label} {painter} /></Destination>
            <div class="class-key">
                <p><strong>{format!("{known}%")}</strong>{" mapped"}{hearing}</p>
                {parts::legend()}
            </div>
            <footer>
                {view.field.as_ref().map(|field| revealed(field, state))}
                if view.field.is_none() || !view.paused { <Joystick {on_steer} /> }
            </footer>
        </main>
    }
}

/// `chip` is the class's state in a word or two, and the style to show it in.
pub fn header(player: &PhoneView, connected: bool, chip: (&'static str, &'static str)) -> Html {
    let (status, tone) = if connected { chip } else { ("Reconnecting…", "warning") };
    html! {
        <header>
            <h1>{parts::marker(player.id)}<bdi>{&player.name}</bdi></h1>
            <p class={classes!("class-chip", tone)} role="status">{status}</p>
        </header>
    }
}

fn revealed(field: &Levels, state: &PhoneState) -> Html {
    let id = state.view.id;
    let at = state.at;
    let shown = field.clone();
    let painter = Painter::new(fingerprint(at), move |pen| {
        parts::paint_field(pen, &shown);
        parts::paint_peak(pen, &shown);
        marker::paint(pen, id, parts::frame(pen).screen_from_world(at), 7.0);
        false
    });
    html! {
        <figure>
            <div class="class-map"><LiveCanvas label="The true field" {painter} /></div>
            <figcaption>{format!("You are {:.1} from the peak", distance(at, parts::peak(field)))}</figcaption>
        </figure>
    }
}
