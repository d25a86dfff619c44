//! The way of talking, with its options, and the shared points. All that is said of a method comes from the registry.

use crate::ui::{
    figures::transport::PlayerProps,
    hooks::{Workspace, use_results},
    widgets::{
        buttons::button,
        inputs::{count, number, select},
        text::hint,
    },
};
use lidgpr::{
    Local, Method,
    unstable::{
        methods::{options::OptionKind, shared::covering_radius},
        words::{grouped, significant},
    },
};
use lidgpr_model::editor::edit::Edit;
use yew::prelude::*;

pub const MODELS: [(Local, &str); 3] =
    [(Local::Nearest {}, "Nearest"), (Local::Neighbours { count: 8 }, "Neighbours"), (Local::Full {}, "Full")];

/// A list of the registered methods, and a control for each option of the chosen one.
pub fn picker(method: Method, choose: &Callback<Method>) -> Html {
    let kinds = Method::defaults().map(|kind| (kind, kind.about().name));
    let options = method.options().map(|(spec, value)| {
        let set = choose.reform(move |value| method.with(spec.key, value));
        let control = match spec.kind {
            OptionKind::Choice(choices) => {
                let choices = choices.iter().enumerate().map(|(place, choice)| (place as f64, choice.label));
                select(spec.label, choices, |place| *place == value, set)
            }
            OptionKind::Count(_) => count(spec.label, value as usize, set.reform(|count| count as f64)),
            OptionKind::Number(_) => number(spec.label, value, set),
        };
        html! { <div class="controls" data-control={spec.key}>{control}{hint(spec.chosen(value).map_or(spec.about, |choice| choice.about))}</div> }
    });
    html! {
        <>
            <div data-control="method">{select("Method", kinds, |kind| kind.is_kind_of(method), choose.clone())}</div>
            {hint(method.about().summary)}
            {for options}
        </>
    }
}

pub(super) fn view(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let about = workspace.scenario().method.about();

    html! {
        <>
            {picker(scenario.method, &workspace.on_edit(Edit::Method))}
            <MessageSize player={workspace.player.clone()} />
            {count("Exchanges a step", scenario.rounds, workspace.on_edit(Edit::Rounds))}
            {count("Shared points value", scenario.shared.count(scenario.grid), workspace.on_edit(Edit::SharedCount))}
            if about.uses_shared_points {
                {button("Spread the shared points evenly", workspace.on_edit(|_| Edit::SpreadShared))}
                {hint(covering(workspace))}
            } else {
                {hint(format!("{} uses no shared points.", about.name))}
            }
            {hint(about.credit)}
        </>
    }
}

fn covering(workspace: &Workspace) -> String {
    let context = workspace.player.with(|state| state.run.context().clone());
    match covering_radius(context.grid(), &context.config.shared, |point| context.is_scored(point)) {
        f64::INFINITY => "No shared points.".into(),
        radius => {
            format!("Covering radius: no test point is more than {} from a shared point.", significant(radius, 3))
        }
    }
}

#[component]
fn MessageSize(PlayerProps { player }: &PlayerProps) -> Html {
    use_results(player, |state| {
        let largest = state.run.main.shown.agents.iter().map(|agent| agent.message().numbers()).max().unwrap_or(0);
        let message = state.scenario().method.about().message;
        html! { <p><b>{grouped(largest as u64)}</b>{" numbers a message. "}<span class="hint">{message}</span></p> }
    })
}
