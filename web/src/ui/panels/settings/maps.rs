//! The layout, and how maps are drawn.

use crate::ui::{
    figures::transport::SpeedList,
    hooks::Workspace,
    widgets::{
        buttons::button,
        inputs::{check, labelled, select},
    },
};
use lidgpr_model::editor::view::Layout;
use yew::prelude::*;

pub fn view(workspace: &Workspace) -> Html {
    let view = workspace.view();
    let layouts = [(Layout::Simple, "Simple"), (Layout::Workbench, "Workbench")];
    let enlarge = format!("Enlarge {:.20}", workspace.scenario().agent_name(view.agent));
    html! {
        <>
            {select("Layout", layouts, |layout| *layout == view.layout, workspace.on_view(|view, layout| view.layout = layout))}
            {check("Show the grid's cells", view.cells, workspace.on_view(|view, on| view.cells = on))}
            // The workbench has these in sight.
            if view.layout == Layout::Simple {
                {labelled("Speed", html! { <SpeedList player={workspace.player.clone()} /> })}
                {button(enlarge, workspace.on_view(|view, _| view.enlarged = true))}
            }
        </>
    }
}
