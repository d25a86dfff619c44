//! A challenge without code. The student edits a scenario of its own, apart from the playground's.

use super::brief::Brief;
use crate::ui::{
    code::open_program::{InView, use_in_view},
    figures::{
        transport::{PlayButtons, Timeline},
        wall::{self, Wall},
        world::{self, World},
    },
    hooks::{Workspace, use_notifier, use_window_event, use_workspace},
    panels::settings::Drawer,
    platform::{browser, storage},
    services::player::{PlayerOptions, clock::Clock},
    widgets::{
        buttons::{button, group, icon_button, toggle},
        icon,
        text::badge,
    },
};
use lidgpr::{
    Scenario,
    unstable::challenge::{Answer, Challenge},
};
use lidgpr_model::editor::{
    reducer::{Action, WorkState},
    snapshot::Snapshot,
    view::{Layout, Tool, View},
};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct SketchProps {
    pub challenge: Challenge,
    /// The name under which the answer is stored.
    pub draft: AttrValue,
    pub visible: bool,
}

#[component]
pub fn Sketch(SketchProps { challenge, draft, visible }: &SketchProps) -> Html {
    let key = format!("lidgpr.answer.{draft}");
    let only_paths = challenge.terms().change.iter().all(|key| key.contains("].path"));
    let workspace = use_workspace(PlayerOptions::MAPS, || {
        let stored = storage::read(&key).and_then(|text| Scenario::from_json(&text).ok());
        let scenario = stored.unwrap_or_else(|| challenge.scenario().clone());
        // Only the workbench has a tool that draws and never links.
        let view = View { layout: Layout::Workbench, tool: Tool::Draw, ..View::default() };
        let view = if only_paths { view } else { View::default() };
        WorkState::new(Snapshot { step: challenge.scenario().steps, scenario, view }, false)
    });
    let settings_open = use_state(|| false);
    use_stored(key, challenge, &workspace);
    let player = workspace.player.clone();
    use_effect_with(*visible, move |_| player.control(Clock::pause));
    use_undo_keys(&workspace, *visible);
    use_in_view(visible.then(|| InView::Sketch(workspace.clone())));
    if !visible {
        return html! { {""} };
    }

    let scenario = workspace.scenario();
    let editor = workspace.editor();
    let set = challenge.scenario().clone();
    let [open, close] = [true, false].map(|open| {
        let setter = settings_open.setter();
        Callback::from(move |()| setter.set(open))
    });
    let robots = (0..scenario.agents.len()).map(|agent| {
        let choose = workspace.on_view(move |view, _| view.agent = agent);
        toggle(badge(scenario, agent), agent == editor.view.agent, choose)
    });
    html! {
        <main class="sketch">
            <div class="side">
                <Brief challenge={challenge.clone()} answer={Answer::Scenario(challenge.at_set_length(scenario))} />
                if *settings_open { <Drawer workspace={workspace.clone()} onclose={close} head={Html::default()} pointed={None::<AttrValue>} /> }
            </div>
            <section class="panel drawing" aria-label="World">
                <div class="heading">
                    {group("Whose path", "chips", robots.collect())}
                    <div class="row" data-repeats="">
                        {icon_button("Undo in the challenge", icon::UNDO, editor.can_undo(), workspace.on(|_| Action::Undo))}
                        {button("Start again", workspace.on(move |_| Action::Change(set.clone())))}
                        if !only_paths { {button("Settings", open.reform(drop))} }
                    </div>
                </div>
                <div class="canvas"><World workspace={workspace.clone()} axes=true /></div>
                <p class="hint">
                    <span class="by-pointer">{"Drag to draw "}{badge(scenario, editor.view.agent)}{"'s path. "}{length_note(&workspace, challenge)}</span>
                    <span class="by-key">{world::KEYS}</span>
                </p>
                <section class="clock" aria-label="Clock">
                    <PlayButtons player={workspace.player.clone()} /><Timeline workspace={workspace.clone()} />
                </section>
            </section>
            <section class="panel knowing" aria-label="Maps">
                <div class="heading"><h3>{"What each one knows"}</h3></div>
                <Wall workspace={workspace.clone()} clickable=false />
                {wall::legends(&workspace)}
            </section>
        </main>
    }
}

/// How much of the chosen robot's path there is time for.
fn length_note(workspace: &Workspace, challenge: &Challenge) -> String {
    let steps = challenge.scenario().steps;
    let route = workspace.scenario().agents[workspace.view().agent].path.route();
    match route.map(|route| route.steps()) {
        Some(taken) if taken > steps => format!("It takes {taken} steps, and only the first {steps} count."),
        Some(taken) => format!("It takes {taken} of the {steps} steps."),
        None => String::new(),
    }
}

/// The page's own keys undo in the playground, and only while that is in view.
#[hook]
fn use_undo_keys(workspace: &Workspace, visible: bool) {
    let workspace = workspace.clone();
    let press = move |event: KeyboardEvent| {
        let is_undo = (event.ctrl_key() || event.meta_key()) && event.key().eq_ignore_ascii_case("z");
        if visible
            && is_undo
            && browser::find("dialog[open], input[type=text]:focus, input[type=number]:focus").is_none()
        {
            event.prevent_default();
            workspace.dispatch(if event.shift_key() { Action::Redo } else { Action::Undo });
        }
    };
    use_window_event("keydown", press.into());
}

/// Stores the answer after each edit, and says so once if it cannot.
#[hook]
fn use_stored(key: String, challenge: &Challenge, workspace: &Workspace) {
    let notifier = use_notifier();
    let has_warned = use_mut_ref(|| false);
    let set = challenge.scenario().clone();
    let settled = (!workspace.editor().in_gesture()).then(|| workspace.scenario().clone());
    use_effect_with(settled, move |settled| match settled {
        Some(scenario) if *scenario == set => storage::remove(&key),
        Some(scenario) if storage::write(&key, &scenario.to_json()).is_err() && !has_warned.replace(true) => {
            notifier.warn("This browser cannot store your answer. Press Hand in to keep it as a file.");
        }
        _ => {}
    });
}
