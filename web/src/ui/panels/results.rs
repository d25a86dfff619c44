//! The panel under the maps: learning curves, scores, the arithmetic at a point, or a slice.

use super::{probe::Arithmetic, scores::Scores};
use crate::ui::{
    figures::curves::{Curves, CurvesView},
    hooks::Workspace,
    widgets::{
        buttons::{button, segments},
        chart::legend,
        inputs::list,
        text::{hint, row},
    },
};
use lidgpr_model::editor::view::{Panel, Quantity, Tool};
use yew::prelude::*;

const PANELS: [(Panel, &str); 4] = [
    (Panel::Curves, "Learning curves"),
    (Panel::Figures, "Scores"),
    (Panel::Probe, "Arithmetic"),
    (Panel::Slice, "Along a line"),
];

pub fn view(workspace: &Workspace) -> Html {
    let view = workspace.view();
    let scenario = workspace.scenario();
    let player = workspace.player.clone();
    let of_team = matches!(view.panel, Panel::Curves | Panel::Figures);
    let agents = (0..scenario.agents.len()).map(|agent| (Some(agent), format!("Agent {}", scenario.agent_name(agent))));
    let options = of_team.then(|| (None, "Mean of all agents".into())).into_iter().chain(agents);
    let chosen = (view.agent_curves || !of_team).then_some(view.agent);
    let choose = workspace.on_view(move |view, agent: Option<usize>| {
        view.agent = agent.unwrap_or(view.agent);
        view.agent_curves = if of_team { agent.is_some() } else { view.agent_curves };
    });
    let content = match view.panel {
        Panel::Curves => learning(workspace),
        Panel::Figures => html! { <Scores {player} /> },
        Panel::Probe if view.probe.is_some() => html! { <Arithmetic {player} /> },
        Panel::Probe => {
            let point = player.with(|state| state.run.context().grid().nearest(scenario.domain.at([0.5; 2])));
            let centre = workspace.on_view(move |view, _| (view.probe, view.tool) = (Some(point), Tool::Probe));
            html! { <div class="body empty">{hint("Click any point of any map to see how it was worked out.")}{button("Take the centre", centre)}</div> }
        }
        Panel::Slice => slice(workspace),
    };
    html! {
        <section class="panel results" aria-label="Results">
            <div class="heading">
                {segments("Results", &PANELS, view.panel, workspace.on_view(|view, panel| view.panel = panel))}
                {list("Whose results", options, |option| *option == chosen, choose)}
            </div>
            {content}
        </section>
    }
}

fn key(workspace: &Workspace, curves: Curves) -> Html {
    workspace.player.with(|state| curves.chart(state)).as_ref().map(legend).unwrap_or_default()
}

fn learning(workspace: &Workspace) -> Html {
    let both = [Quantity::Error, Quantity::Variance].map(Curves::Learning);
    let player = &workspace.player;
    let off = player.with(|state| state.run.main.central_full.as_ref().err().cloned());
    let off = off.map(|note| html! { <span class="hint" title={note}>{"central full is off: see Scores"}</span> });
    html! {
        <div class="body">
            <div class="pair">{for both.iter().map(|&curves| html! { <CurvesView player={player.clone()} {curves} /> })}</div>
            {row([key(workspace, both[0]), off.unwrap_or_default()])}
            if workspace.scenario().field.is_none() { {hint("With no true field, each sample is scored before anyone learns it.")} }
        </div>
    }
}

fn slice(workspace: &Workspace) -> Html {
    if workspace.view().slice.is_none() {
        let domain = workspace.scenario().domain;
        let ends = [[0.0; 2], [1.0; 2]].map(|shares| domain.clamp(domain.at(shares)));
        let diagonal = workspace.on_view(move |view, _| (view.slice, view.tool) = (Some(ends), Tool::Slice));
        return html! { <div class="body empty">{hint("Choose the Slice tool and drag a line across the world.")}{button("Take the diagonal", diagonal)}</div> };
    }
    html! { <div class="body"><CurvesView player={workspace.player.clone()} curves={Curves::Slice} />{key(workspace, Curves::Slice)}</div> }
}
