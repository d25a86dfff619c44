//! Plays a recording from the Python package beside a built-in method, which gets the same samples.

use crate::ui::{
    figures::{
        map_picture,
        transport::{PlayButtons, Timeline},
        world_picture::WorldPicture,
    },
    hooks::{use_painter, use_workspace},
    paint::{
        chart::{self, ChartStyle, Names},
        frame::Frame,
        heatmap::Heatmap,
        marker,
        pen::Pen,
    },
    platform::browser,
    services::player::{
        Painter, PlayerOptions, PlayerState, Refresh, curves,
        maps::{Map, Source},
    },
    widgets::{buttons::button, chart::describe, inputs::select},
};
use lidgpr::{
    Method, Scenario,
    unstable::{
        chart::{Chart, Series, Tone},
        files::recording::Recording,
        words::shortened,
    },
};
use lidgpr_model::editor::{edit::Edit, reducer::WorkState, snapshot::Snapshot, view::Quantity};
use std::rc::Rc;
use yew::prelude::*;

/// A longer name would crowd the curves out.
const NAME_LETTERS: usize = 24;
const MARKER_RADIUS: f64 = 7.0;

#[derive(Properties, PartialEq)]
pub struct RecordingProps {
    pub recording: Rc<Recording>,
    /// It gets the scenario, with the recorded paths and the chosen method.
    pub onopen: Callback<Scenario>,
}

#[component]
pub fn RecordingView(RecordingProps { recording, onopen }: &RecordingProps) -> Html {
    let workspace = use_workspace(PlayerOptions::FULL, || {
        WorkState::new(Snapshot::of(recording.scenario.clone()), !browser::prefers_reduced_motion())
    });
    let agent = workspace.view().agent;
    let player = &workspace.player;
    let world =
        use_painter(player, Painter::new(Refresh::EachStep, |pen, state| WorldPicture::new(false).paint(pen, state)));
    let painted = recording.clone();
    let recorded = use_painter(
        player,
        Painter::new(Refresh::EachStep, move |pen, state| paint_recorded(pen, state, &painted, agent)),
    );
    let built_in = use_painter(player, built_in_painter(agent));
    let errors = use_painter(player, errors_painter(recording));

    let scenario = workspace.scenario().clone();
    let name = shortened(&recording.method, NAME_LETTERS);
    let agents = (0..scenario.team_size()).map(|agent| (agent, scenario.agent_name(agent)));
    let methods = Method::defaults().map(|method| (method, method.about().name));
    let opened = scenario.clone();
    html! {
        <div class="replay">
            <div class="replay-pictures">
                {picture(recording.planner.as_ref().map_or("The world".into(), |planner| format!("Steered by {}", shortened(planner, NAME_LETTERS))), world)}
                {picture(format!("{name}, as recorded"), recorded)}
                {picture(format!("{}, on the same samples", scenario.method.about().name), built_in)}
                {picture("The team’s error".into(), errors)}
            </div>
            <div class="row"><PlayButtons player={player.clone()} /><Timeline workspace={workspace.clone()} /></div>
            <div class="row">
                {select("Robot", agents, |&other| other == agent, workspace.on_view(|view, agent: usize| view.agent = agent))}
                {select("Built-in method", methods, |method| method.is_kind_of(scenario.method), workspace.on_edit(Edit::Method))}
                {button("Open these paths in the playground", onopen.reform(move |_| opened.clone()))}
            </div>
        </div>
    }
}

fn picture(title: String, node: NodeRef) -> Html {
    html! {
        <figure>
            <figcaption>{title.clone()}</figcaption>
            <div class="canvas" role="img" aria-label={title}><canvas ref={node} aria-hidden="true" /></div>
        </figure>
    }
}

fn frame(pen: &Pen, state: &PlayerState) -> Frame {
    Frame::fitting([0.0; 2], pen.size, state.scenario().domain)
}

fn paint_recorded(pen: &Pen, state: &mut PlayerState, recording: &Recording, agent: usize) -> Option<()> {
    let scenario = &recording.scenario;
    let shown = &state.run.main.shown;
    let map = recording.map(shown.step(), agent);
    let scale = Map(Source::Together(agent), Quantity::Learned).scale(&state.run.scales);
    let frame = frame(pen, state);
    Heatmap::learned(scenario.grid, &map.mean, &map.variance, scenario.kernel.signal_variance, scale)
        .paint(pen, &frame)?;
    let at = frame.screen_from_world(shown.positions()[agent]);
    frame.clipped(pen, || marker::paint(pen, scenario.agent_id(agent), at, MARKER_RADIUS));
    let map_step = recording.map_step(shown.step());
    if map_step != shown.step() {
        pen.tag(&format!("step {map_step}"), frame.screen_from_shares([0.5, 0.93]));
    }
    Some(())
}

fn built_in_painter(agent: usize) -> Painter {
    let map = Map(Source::Together(agent), Quantity::Learned);
    Painter::new(Refresh::EachStep, move |pen, state| {
        let frame = frame(pen, state);
        map_picture::paint(pen, state, map, &frame)
    })
}

fn errors_painter(recording: &Rc<Recording>) -> Painter {
    let painted = recording.clone();
    let described = recording.clone();
    let painter = Painter::new(Refresh::WithResults, move |pen, state| {
        let style = ChartStyle { x_end: Some(state.clock.last as f64), names: Names::OnCurves };
        chart::paint(pen, &errors(state, &painted), style)
    });
    painter.described(move |state| Some(describe(&errors(state, &described))))
}

fn errors(state: &mut PlayerState, recording: &Recording) -> Chart {
    let mut chart = curves::summary(state);
    chart.series[1].name = state.scenario().method.about().name.into();
    let y: Vec<f64> = recording.errors.iter().take(state.clock.step + 1).copied().collect();
    let x = (0..y.len()).map(|step| step as f64).collect();
    let name = shortened(&recording.method, NAME_LETTERS);
    chart.series.push(Series { name, tone: Tone::Reference, x, y, ..Series::default() });
    chart
}
