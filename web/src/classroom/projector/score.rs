//! How well the class is doing: its error over time, and after the reveal who is nearest to the peak.

use super::state::ProjectorState;
use crate::{
    classroom::{
        canvas::{LiveCanvas, Painter},
        parts,
    },
    ui::paint::{
        chart::{self, ChartStyle, Names},
        colours::{Theme, css},
        layer::fingerprint,
    },
    ui::platform::appearance::Appearance,
};
use lidgpr::unstable::{
    chart::{Chart, Series, Tone},
    protocol::{lecturer::Score, thumbnail::Levels},
    world::distance,
};
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

/// The time axis grows by this many seconds at a time.
const AXIS_SECONDS: f64 = 30.0;

pub fn view(shared: &Rc<RefCell<ProjectorState>>) -> Html {
    let state = shared.borrow();
    let Some(&(step, Score { alone, together })) = state.view.scores.last() else { return Html::default() };
    let shared = shared.clone();
    let painter = Painter::new(fingerprint([step as f64, state.landscape().into()]), move |pen| {
        let state = shared.borrow();
        let end = (step as f64 / state.class.rate / AXIS_SECONDS + 0.3).ceil() * AXIS_SECONDS;
        chart::paint(pen, &curves(&state), ChartStyle { x_end: Some(end), names: Names::OnCurves });
        false
    });
    let change = (100.0 * (together / alone.max(1e-6) - 1.0)).round() as i32;
    let (title, figure) = if state.view.has_talked {
        ("error against alone", format!("{change:+}%").replace('-', "−"))
    } else {
        ("the class's error", format!("{alone:.2}"))
    };
    let label = format!("The class's mean squared error: {alone:.2} alone, and {together:.2} together");
    let theme = Theme::new(Appearance::current().dark);
    let colour = css(if state.view.has_talked { theme.tone(state.view.model.method.tone()) } else { theme.muted });
    let seeks_peak = state.view.settings.stage().is_some_and(|stage| stage.seeks_peak);
    html! {
        <section class="class-score" aria-label="The class's error">
            <p class="gain" style={format!("color:{colour}")}><b>{figure}</b>{title}</p>
            <div class="class-curves"><LiveCanvas {label} {painter} /></div>
            {state.view.field.as_ref().filter(|_| seeks_peak).map(|field| podium(&state, field))}
        </section>
    }
}

fn curves(state: &ProjectorState) -> Chart {
    let scores = &state.view.scores;
    let series = |name: &str, tone, part: fn(&Score) -> f32| Series {
        name: name.into(),
        tone,
        x: scores.iter().map(|(step, _)| *step as f64 / state.class.rate).collect(),
        y: scores.iter().map(|(_, score)| part(score).into()).collect(),
        ..Series::default()
    };
    let mut chart = Chart { x_label: "seconds".into(), ..Chart::default() };
    chart.series.push(series("alone", Tone::Alone, |score| score.alone));
    if state.view.has_talked {
        chart.series.push(series("talking", state.view.model.method.tone(), |score| score.together));
    }
    chart
}

fn podium(state: &ProjectorState, field: &Levels) -> Html {
    let peak = parts::peak(field);
    let nearest = state.view.podium(|id| Some(distance(state.tracks.get(&id)?.at, peak)));
    let rows = nearest.into_iter().map(|(robot, away)| {
        html! { <li>{parts::marker(robot.id)}<bdi>{&robot.name}</bdi><span>{format!("{away:.1}")}</span></li> }
    });
    html! { <><h2>{"Nearest to the peak"}</h2><ol class="class-list">{for rows}</ol></> }
}
