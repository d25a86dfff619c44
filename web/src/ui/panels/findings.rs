//! The switches for learning and checking, and what the agents have found with them.

use crate::ui::{
    figures::transport::PlayerProps,
    hooks::{Workspace, use_results},
    widgets::{buttons::switch, text::prose},
};
use lidgpr_model::{editor::switches::Switch, player::findings};
use yew::prelude::*;

/// The name by which an exercise points at a switch.
pub fn control_key(which: Switch) -> &'static str {
    match which {
        Switch::Learning => "learning",
        Switch::Checking => "checking",
    }
}

pub fn any_offered(workspace: &Workspace) -> bool {
    Switch::ALL.iter().any(|which| which.is_offered(workspace.view()))
}

/// Those that the scene is about. One that cannot go on says why when it is pressed.
pub fn switches(workspace: &Workspace) -> Html {
    let offered = Switch::ALL.into_iter().filter(|which| which.is_offered(workspace.view()));
    let switches = offered.map(|which| {
        let set = workspace.on_edit(move |on| which.set(on));
        html! { <div class="heading" data-control={control_key(which)}>{switch(which.name(), which.is_on(workspace.scenario()), set)}</div> }
    });
    switches.collect()
}

/// Suspicions are announced as they change. Length scales change too often for that.
#[component]
pub fn Findings(PlayerProps { player }: &PlayerProps) -> Html {
    use_results(player, |state| {
        let simulation = &state.run.main.shown;
        let obstacles = Switch::ALL.into_iter().filter(|which| which.is_offered(&state.view));
        let obstacles = obstacles.filter_map(|which| which.obstacle(state.scenario()));
        html! {
            <div class="findings">
                if state.view.offers_learning { <p>{findings::lengths(simulation)}</p> }
                if state.view.offers_checking { <p role="status">{findings::checking(simulation)}</p> }
                {for obstacles.chain(findings::caveat(state).map(String::from)).map(|words| html! { <p class="hint">{prose(&words)}</p> })}
            </div>
        }
    })
}
