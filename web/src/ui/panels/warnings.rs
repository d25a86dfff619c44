//! Says when talking cannot help, or when the network breaks one of the paper's assumptions.

use crate::ui::{figures::transport::PlayerProps, hooks::use_results, services::player::PlayerState};
use lidgpr::unstable::network::assumptions::Report;
use lidgpr_model::editor::{advice, view::Layout};
use yew::prelude::*;

/// The workbench's network panel reports on the assumptions itself.
fn broken_assumption(state: &mut PlayerState) -> Option<String> {
    let scenario = state.scenario().clone();
    if state.view.layout == Layout::Workbench {
        return None;
    }
    let lines = Report::of(&state.run.main.shown.cycle()).lines(|agent| scenario.agent_name(agent));
    let relevant = if scenario.method.about().uses_weights { lines.len() } else { 1 };
    let (_, line) = lines.into_iter().take(relevant).find(|(holds, _)| !holds)?;
    Some(format!("The network breaks an assumption. {line}."))
}

#[component]
pub fn Warnings(PlayerProps { player }: &PlayerProps) -> Html {
    let warning = use_results(player, |state| {
        let useless = advice::why_talking_is_useless(state.scenario()).map(String::from);
        let text = state.run.comparison_problem().or(useless).or_else(|| broken_assumption(state));
        text.map(|text| html! { <p class="advice">{text}</p> }).unwrap_or_default()
    });
    html! { <div class="warnings" role="status">{warning}</div> }
}
