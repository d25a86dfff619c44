//! The pictures that a figure can hold.

use super::{consensus_plot::ConsensusPlot, line_plot::LinePlotView};
use crate::ui::{
    figures::{map::MapView, world::World},
    hooks::Workspace,
    services::player::maps::{Map, Source},
    widgets::text::badge,
};
use lidgpr_model::{
    editor::view::{Mode, Quantity},
    lesson::passage::Panel,
};
use yew::prelude::*;

pub fn is_map(panel: &Panel) -> bool {
    matches!(panel, Panel::World | Panel::Map(_))
}

/// What stands above a map.
pub fn title(panel: &Panel, workspace: &Workspace) -> Html {
    match *panel {
        Panel::World => "The world".into(),
        Panel::Map(agent) => {
            html! { <>{badge(workspace.scenario(), agent)}{"’s map"}<span class="aside">{", in fog where it is unsure"}</span></> }
        }
        Panel::Line(_) | Panel::Consensus(_) => Html::default(),
    }
}

/// A plot has words only if it is `detailed`, and takes input only if it is `open`.
pub fn picture(panel: &'static Panel, workspace: &Workspace, detailed: bool, open: bool) -> Html {
    let workspace = workspace.clone();
    match panel {
        Panel::World => html! { <World {workspace} editable=false /> },
        &Panel::Map(agent) => {
            let source =
                if workspace.view().mode == Mode::Alone { Source::Alone(agent) } else { Source::Together(agent) };
            html! { <MapView player={workspace.player} map={Map(source, Quantity::Learned)} /> }
        }
        Panel::Line(plot) => html! { <LinePlotView {workspace} {plot} {detailed} {open} /> },
        &Panel::Consensus(point) => html! { <ConsensusPlot {workspace} {point} {detailed} /> },
    }
}
