//! The tab's views.

use super::study_view::Studies;
use crate::ui::hooks::Workspace;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ExperimentProps {
    /// The playground's.
    pub workspace: Workspace,
    /// The tab stays mounted while another is shown, so that a study runs on and its results stay.
    pub visible: bool,
}

#[component]
pub fn Experiment(ExperimentProps { workspace, visible }: &ExperimentProps) -> Html {
    html! { <Studies workspace={workspace.clone()} visible={*visible} /> }
}
