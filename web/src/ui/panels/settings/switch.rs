//! The settings' box for learning or for checking.

use crate::ui::{
    hooks::Workspace,
    panels::findings::control_key,
    widgets::{inputs::check, text::hint},
};
use lidgpr_model::editor::switches::Switch;
use yew::prelude::*;

/// Under it stands `about`, or why it cannot be ticked.
pub fn view(workspace: &Workspace, which: Switch, label: &'static str, about: &'static str) -> Html {
    let obstacle = which.obstacle(workspace.scenario());
    html! {
        <div data-control={control_key(which)}>
            <fieldset class="plain" disabled={obstacle.is_some()}>
                {check(label, which.is_on(workspace.scenario()), workspace.on_edit(move |on| which.set(on)))}
            </fieldset>
            {hint(obstacle.unwrap_or_else(|| about.into()))}
        </div>
    }
}
