//! Shows what is amiss with the run.

use crate::ui::{figures::transport::PlayerProps, hooks::use_results};
use lidgpr_model::player::warnings;
use yew::prelude::*;

#[component]
pub fn Warnings(PlayerProps { player }: &PlayerProps) -> Html {
    let shown = use_results(player, |state| {
        warnings::of(state).into_iter().map(|text| html! { <p class="advice">{text}</p> }).collect()
    });
    html! { <div class="warnings" role="status">{shown}</div> }
}
