//! Compare methods: one agent's map under each, on the same samples and at the same step, beside the chart.

use super::{
    compare_cards::Cards,
    compare_chart::LiveChart,
    compare_controls::{add_method, agent_list, budget_slider, quantities, quantity_buttons},
    heading::view_heading,
    method_details::method_details,
};
use crate::ui::{
    figures::transport::{PlayButtons, Timeline},
    hooks::Workspace,
    platform::browser,
    services::player::clock::Clock,
    widgets::{buttons::button, legend::colour_bar},
};
use lidgpr::unstable::study::FieldSource;
use lidgpr_model::editor::view::Quantity;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct CompareProps {
    pub workspace: Workspace,
    /// The buttons that choose a view of the tab.
    pub views: Html,
    /// Asks for the same comparison over fresh fields.
    pub onaverage: Callback<()>,
}

#[component]
pub fn CompareMethods(CompareProps { workspace, views, onaverage }: &CompareProps) -> Html {
    let scenario = workspace.scenario();
    let player = workspace.player.clone();
    let selected = use_state_eq(|| 0);
    use_effect_with(player.clone(), |player| {
        let player = player.clone();
        player.compare_methods(true);
        move || player.compare_methods(false)
    });
    // At step 0 all maps are fog, which shows nothing.
    use_effect_with((player.clone(), workspace.editor().swaps), |(player, _)| {
        if player.clock().step == 0 && !browser::prefers_reduced_motion() {
            player.control(Clock::play);
        }
    });
    let list = workspace.view().compared.list(scenario);
    let place = list.len().saturating_sub(1).min(*selected);
    let setter = selected.setter();
    let onselect = Callback::from(move |place| setter.set(place));
    let shown = workspace.view().shown.quantities();
    let quantity = quantities(scenario).iter().map(|each| each.0).find(|each| shown.contains(each));
    let quantity = quantity.unwrap_or(Quantity::Learned);
    let (name, ends) = match quantity {
        Quantity::Variance => ("variance", ["sure", "unsure"]),
        Quantity::Error => ("error", ["right", "wrong"]),
        _ => (if scenario.labels.value.is_empty() { "field" } else { &scenario.labels.value }, ["low", "high"]),
    };
    let scale = player.with(|state| state.run.scales.of_quantity(quantity));
    let is_logged = FieldSource::of(scenario) == FieldSource::Logged;
    let average = if is_logged { "Score the whole run" } else { "Average over fresh fields" };
    html! {
        <main class="compare">
            {view_heading("The same samples, shared in different ways.", "Who learns most, and at what price?", views)}
            <section class="compare-maps" aria-label="Maps under each method">
                <div class="heading">
                    {agent_list(workspace)}
                    <div class="row">{add_method(workspace, &list, &onselect)}{quantity_buttons(workspace, quantity)}</div>
                </div>
                <Cards workspace={workspace.clone()} list={list.clone()} {quantity} selected={place} onselect={onselect.clone()} />
                <div class="legends">
                    {colour_bar(name, scale, ends)}
                    if quantity == Quantity::Learned { <span class="fog-key">{"fog: does not know yet"}</span> }
                    <span>{if workspace.scenario().field.is_some() { "The team's gap closed: 0% is alone, 100% the limit" } else { "Error: the mean over all forecasts so far" }}</span>
                </div>
            </section>
            <section class="compare-chart" aria-label="Error against numbers sent">
                <div class="heading">
                    <h3>{"Error"}<span class="aside">{" against numbers sent"}</span></h3>
                    {button(average, onaverage.reform(drop))}
                </div>
                <LiveChart player={player.clone()} />
            </section>
            {method_details(workspace, &list, place)}
            <div class="play-bar">
                <section class="clock" aria-label="Clock">
                    <PlayButtons {player} /><Timeline workspace={workspace.clone()} />
                </section>
                <section class="dials" aria-label="Link budget">{budget_slider(workspace)}</section>
            </div>
        </main>
    }
}
