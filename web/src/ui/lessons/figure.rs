//! A passage's figure. It is an empty frame of the right size until its passage has been on screen.

use super::{controls, panels, sight::use_sight};
use crate::ui::{
    figures::world::aspect_style,
    hooks::{Workspace, use_results, use_workspace},
    platform::browser,
    services::player::{
        PlayerOptions,
        clock::{Clock, Speed},
    },
    widgets::text::prose,
};
use lidgpr_model::{
    editor::{
        reducer::{Action, WorkState},
        snapshot::Snapshot,
    },
    lesson::passage::{Figure, Passage},
};
use std::sync::Arc;
use yew::prelude::*;

/// A figure plays its whole run in about this long.
const SECONDS: usize = 5;

#[derive(Properties, PartialEq)]
pub struct FigureProps {
    pub passage: Arc<Passage>,
    pub live: bool,
    pub revealed: bool,
}

#[component]
pub fn FigureView(FigureProps { passage, live, revealed }: &FigureProps) -> Html {
    let node = use_node_ref();
    let revealed = *revealed;
    let in_sight = use_sight(&node).now;
    let states = use_memo((*live, passage.clone()), |(live, passage)| {
        live.then(|| Some([passage.before().ok()?, passage.after().ok()?])).flatten()
    });
    // A passage that is being written starts afresh with each new scene or picture, but not with each new word.
    let starts = use_mut_ref(|| 0u32);
    let start =
        *use_memo((Option::clone(&states), passage.figure.panels.clone()), |_| starts.replace_with(|count| *count + 1));
    html! {
        <figure ref={node} class={classes!(passage.figure.panels.iter().any(panels::is_map).then_some("of-maps"))}>
            if let Some(states) = &*states {
                <LiveFigure key={start} passage={passage.clone()} states={states.clone()} {revealed} {in_sight} />
            } else {
                {body(passage, None, true)}
            }
            <figcaption>
                if is_locked(passage, revealed) && !passage.figure.controls.is_empty() {
                    <b>{"Predict first, to unlock the controls. "}</b>
                }
                {prose(&passage.figure.caption)}
            </figcaption>
        </figure>
    }
}

#[derive(Properties, PartialEq)]
struct LiveProps {
    passage: Arc<Passage>,
    /// Before and after the prediction.
    states: [Snapshot; 2],
    revealed: bool,
    in_sight: bool,
}

/// Where the figure starts, and whether it plays from there.
fn entrance(passage: &Passage, states: &[Snapshot; 2], revealed: bool) -> (Snapshot, bool) {
    let moves =
        passage.prediction.as_ref().filter(|_| revealed).map_or(&passage.scene, |prediction| &prediction.reveal);
    let state = &states[usize::from(revealed)];
    let from = moves.play_from.filter(|_| !browser::prefers_reduced_motion());
    (Snapshot { step: from.unwrap_or(state.step), ..state.clone() }, from.is_some())
}

#[component]
fn LiveFigure(LiveProps { passage, states, revealed, in_sight }: &LiveProps) -> Html {
    let workspace = use_workspace(PlayerOptions::MAPS, || {
        let (snapshot, play) = entrance(passage, states, *revealed);
        WorkState::new(snapshot, play)
    });
    let opener = workspace.clone();
    let (snapshot, play) = entrance(passage, states, *revealed);
    let shown = use_mut_ref(|| (*revealed, play));
    use_effect_with((*revealed, play), move |&(revealed, _)| {
        if shown.replace((revealed, play)) != (revealed, play) {
            opener.dispatch(Action::Open { snapshot, play });
        }
    });
    let player = workspace.player.clone();
    use_effect_with(workspace.editor().swaps, move |_| {
        player.control(|clock| clock.speed = Speed::PerSecond((clock.last / SECONDS).clamp(1, 30) as u8));
    });
    // A plot has no canvas by which its player could tell that nobody is watching.
    let player = workspace.player.clone();
    let held = use_mut_ref(|| false);
    use_effect_with((*in_sight, workspace.editor().swaps), move |&(in_sight, _)| {
        let playing = player.clock().playing;
        match (in_sight, held.replace(playing && !in_sight)) {
            (false, _) if playing => player.control(Clock::pause),
            (true, true) if player.clock().step < player.clock().last => player.control(Clock::play),
            _ => {}
        }
    });
    body(passage, Some(&workspace), is_locked(passage, *revealed))
}

/// The controls stay locked until the reader has predicted.
fn is_locked(passage: &Passage, revealed: bool) -> bool {
    passage.prediction.is_some() && !revealed
}

fn body(passage: &Arc<Passage>, workspace: Option<&Workspace>, locked: bool) -> Html {
    let Figure { panels, controls, readouts, .. } = &passage.figure;
    let aspect = workspace.map(|workspace| aspect_style(workspace.scenario()));
    let panels = panels.iter().map(|panel| {
        html! {
            <div>
                if panels::is_map(panel) { <p class="title">{workspace.map(|workspace| panels::title(panel, workspace))}</p> }
                <div class="picture" style={aspect.clone()}>{workspace.map(|workspace| panels::picture(panel, workspace, true, !locked))}</div>
                {panels::legend(panel, workspace)}
            </div>
        }
    });
    let controls = controls.iter().map(
        |control| html! { <div>{workspace.map(|workspace| controls::view(control, &passage.figure, workspace))}</div> },
    );
    html! {
        <>
            <div class="panels">{for panels}</div>
            if !readouts.is_empty() {
                <div class="readouts">{workspace.map(|workspace| html! { <Readouts passage={passage.clone()} workspace={workspace.clone()} /> })}</div>
            }
            <fieldset disabled={locked} aria-label="The figure’s controls" title={locked.then_some("Predict first")}>{for controls}</fieldset>
        </>
    }
}

#[derive(Properties, PartialEq)]
struct ReadoutsProps {
    passage: Arc<Passage>,
    workspace: Workspace,
}

#[component]
fn Readouts(ReadoutsProps { passage, workspace }: &ReadoutsProps) -> Html {
    use_results(&workspace.player, |state| {
        let agent = state.scenario().agent_name(state.view.agent);
        let readouts = passage.figure.readouts.iter().map(|(measure, words)| {
            html! { <p><b>{measure.written(measure.of(&state.view, &mut state.run.main.shown))}</b>{" "}{prose(&words.replace("{agent}", &agent))}</p> }
        });
        readouts.collect()
    })
}
