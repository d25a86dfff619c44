//! Every robot's map, as large as they can all be.

use super::state::ProjectorState;
use crate::{
    classroom::{
        canvas::{LiveCanvas, Painter},
        parts,
    },
    ui::{
        paint::{layer::fingerprint, marker, pen::Pen},
        platform::{appearance::Appearance, observer::SizeObserver},
    },
};
use lidgpr::unstable::protocol::lecturer::Robot;
use std::{cell::RefCell, rc::Rc};
use web_sys::Element;
use yew::prelude::*;

/// These are in pixels at the usual size of type, and match class.css.
const GAP: f64 = 6.0;
const CAPTION: f64 = 20.0;
/// Smaller maps go without names.
const LEAST_NAMED: f64 = 58.0;
const LEAST_SIDE: f64 = 24.0;

pub fn view(shared: &Rc<RefCell<ProjectorState>>) -> Html {
    let state = shared.borrow();
    let tiles = state.view.robots.iter().map(|robot| tile(shared, &state, robot));
    html! { <Tiles count={state.view.robots.len()}>{for tiles}</Tiles> }
}

fn tile(shared: &Rc<RefCell<ProjectorState>>, state: &ProjectorState, robot: &Robot) -> Html {
    let id = robot.id;
    let shared = shared.clone();
    let came = state.tracks.get(&id).and_then(|track| Some(track.map.as_ref()?.0)).unwrap_or(0);
    let painter = Painter::new(fingerprint([came as f64, state.landscape().into()]), move |pen| {
        paint(pen, &shared.borrow(), id);
        false
    });
    html! {
        <figure key={id} class={classes!((!robot.active).then_some("away"))} title={robot.name.clone()}>
            <div class="class-map"><LiveCanvas label={format!("{}: learned map", robot.name)} {painter} /></div>
            <figcaption>{parts::marker(id)}<bdi>{&robot.name}</bdi></figcaption>
        </figure>
    }
}

fn paint(pen: &Pen, state: &ProjectorState, id: u32) {
    let Some(track) = state.tracks.get(&id) else { return };
    track.map.iter().for_each(|(_, map)| parts::paint_learned(pen, &map.prediction(), 1.0));
    let radius = (pen.size[0] / pen.unit / 26.0).round().clamp(3.0, 8.0);
    marker::paint(pen, id, parts::frame(pen).screen_from_world(track.at), radius);
}

#[derive(Properties, PartialEq)]
struct Props {
    count: usize,
    children: Html,
}

/// The columns and the side of the largest squares, each with a caption of this height, that fit in a box.
fn fit(count: usize, [width, height]: [f64; 2], gap: f64, caption: f64) -> (usize, f64) {
    let side = |columns: usize| {
        let [across, down] = [columns, count.div_ceil(columns).max(1)].map(|tiles| tiles as f64);
        ((width + gap) / across - gap).min((height + gap) / down - gap - caption).floor()
    };
    (1..=count.max(1))
        .map(|columns| (columns, side(columns)))
        .fold((1, f64::MIN), |best, next| if next.1 > best.1 { next } else { best })
}

#[component]
fn Tiles(props: &Props) -> Html {
    let node = use_node_ref();
    let size = use_state_eq(|| [0.0; 2]);
    let set_size = size.setter();
    use_effect_with(node.clone(), move |node| {
        let observer = node.cast::<Element>().and_then(|wall| SizeObserver::new(&wall, move |size| set_size.set(size)));
        move || drop(observer)
    });
    let unit = Appearance::current().unit;
    let with_names = fit(props.count, *size, GAP * unit, CAPTION * unit);
    let named = with_names.1 >= LEAST_NAMED * unit;
    let (columns, side) = if named { with_names } else { fit(props.count, *size, GAP * unit / 2.0, 0.0) };
    let style = format!("grid-template-columns:repeat({columns},{}px)", side.max(LEAST_SIDE));
    html! { <div ref={node} class={classes!("class-wall", (!named).then_some("nameless"))} {style}>{props.children.clone()}</div> }
}
