//! The pictures that a figure can hold.

use super::{consensus_plot::ConsensusPlot, line_plot::LinePlotView};
use crate::ui::{
    figures::{map::MapView, world::World},
    hooks::Workspace,
    services::player::maps::{Map, Source, quantity_name},
    widgets::{legend::colour_bar, text::badge},
};
use lidgpr_model::{
    editor::view::{Mode, Quantity},
    lesson::passage::Panel,
};
use yew::prelude::*;

pub fn is_map(panel: &Panel) -> bool {
    *panel == Panel::World || panel.map().is_some()
}

/// What stands above a map.
pub fn title(panel: &Panel, workspace: &Workspace) -> Html {
    let Some((agent, quantity)) = panel.map() else { return "The world".into() };
    let owner = badge(workspace.scenario(), agent);
    if quantity == Quantity::Learned {
        html! { <>{owner}{"’s map"}<span class="aside">{", in fog where it is unsure"}</span></> }
    } else {
        html! { <>{owner}{"’s "}{quantity_name(quantity, workspace.scenario())}</> }
    }
}

/// What stands below a map whose colours are not the world's.
pub fn legend(panel: &Panel, workspace: Option<&Workspace>) -> Option<Html> {
    let (agent, quantity) = panel.map().filter(|&(_, quantity)| quantity != Quantity::Learned)?;
    let ends = if quantity == Quantity::Variance { ["sure", "unsure"] } else { ["right", "wrong"] };
    let bar = workspace.map(|workspace| {
        let scales = workspace.player.with(|state| state.run.scales);
        colour_bar("", Map(Source::Together(agent), quantity).scale(&scales), ends)
    });
    Some(html! { <div class="panel-legend">{bar}</div> })
}

/// A plot has words only if it is `detailed`, and takes input only if it is `open`.
pub fn picture(panel: &Panel, workspace: &Workspace, detailed: bool, open: bool) -> Html {
    let workspace = workspace.clone();
    match (panel, panel.map()) {
        (_, Some((agent, quantity))) => {
            let source =
                if workspace.view().mode == Mode::Alone { Source::Alone(agent) } else { Source::Together(agent) };
            html! { <MapView player={workspace.player} map={Map(source, quantity)} /> }
        }
        (Panel::Line(plot), _) => html! { <LinePlotView {workspace} plot={plot.clone()} {detailed} {open} /> },
        (&Panel::Consensus(point), _) => html! { <ConsensusPlot {workspace} {point} {detailed} /> },
        _ => html! { <World {workspace} editable=false /> },
    }
}
