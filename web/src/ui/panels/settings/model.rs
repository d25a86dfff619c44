//! What the agents assume about the field, and how each learns from its own samples.

use super::{method::MODELS, switch};
use crate::ui::{
    figures::{sliders, transport::PlayerProps},
    hooks::{Workspace, use_results},
    widgets::{
        buttons::button,
        inputs::{check, count, number, select},
        text::hint,
    },
};
use lidgpr::{
    KernelKind, Local,
    unstable::{
        scenario::Tuning,
        words::{listed, significant},
    },
};
use lidgpr_model::editor::{edit::Edit, switches::Switch};
use std::mem::discriminant;
use yew::prelude::*;

const KERNELS: [(KernelKind, &str); 4] = [
    (KernelKind::SquaredExponential, "Squared exp."),
    (KernelKind::Matern52, "Matérn 5/2"),
    (KernelKind::Matern32, "Matérn 3/2"),
    (KernelKind::Exponential, "Exponential"),
];

pub fn view(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let tuning = scenario.tuning;
    let forgets = scenario.kernel.time_scale.is_some();
    let is_chosen = |local: &Local| discriminant(local) == discriminant(&scenario.local);
    let usual_memory = (scenario.steps as f64 / 4.0).ceil();
    html! {
        <>
            {sliders::length_scale(workspace)}
            {number("Signal variance value", scenario.kernel.signal_variance, workspace.on_edit(Edit::SignalVariance))}
            {number("Prior mean", scenario.prior_mean, workspace.on_edit(Edit::PriorMean))}
            {switch::view(workspace, Switch::Learning, "Learning the kernel", "Robots start from the three values above, and learn better ones as they go.")}
            {select("Kernel", KERNELS, |kind| *kind == scenario.kernel.kind, workspace.on_edit(Edit::Kernel))}
            <div data-control="local">{select("Local model", MODELS, is_chosen, workspace.on_edit(Edit::Local))}</div>
            if let Local::Neighbours { count: used } = scenario.local {
                {count("Neighbours, M", used, workspace.on_edit(|count| Edit::Local(Local::Neighbours { count })))}
            }
            {check("The field changes, so old samples fade", forgets, workspace.on_edit(move |on: bool| Edit::TimeScale(on.then_some(usual_memory))))}
            {sliders::memory(workspace)}
            {condition(workspace)}
            {check("Estimate signal variance online", tuning.online_signal_variance, workspace.on_edit(move |on| Edit::Tuning(Tuning { online_signal_variance: on, ..tuning })))}
            if tuning.online_signal_variance { <OnlineEstimate player={workspace.player.clone()} /> }
            {count("Samples to estimate noise", tuning.noise_from_samples, workspace.on_edit(move |count| Edit::Tuning(Tuning { noise_from_samples: count, ..tuning })))}
            {hint(noises(workspace))}
        </>
    }
}

fn condition(workspace: &Workspace) -> Html {
    let Some(least) = sliders::threshold(workspace) else {
        return hint("No signal variance meets the paper's condition for these noises.");
    };
    html! {
        <>
            {button(format!("Adopt the paper's condition: {}", significant(least, 4)), workspace.on_edit(move |_| Edit::SignalVariance(least)))}
            if workspace.player.with(|state| state.changes_in_time()) { {hint("The paper's condition and theorems are for static fields.")} }
        </>
    }
}

fn noises(workspace: &Workspace) -> String {
    let scenario = workspace.scenario();
    if scenario.tuning.noise_from_samples == 0 {
        return "With 0, each agent is told its noise.".into();
    }
    let noises = workspace.player.with(|state| state.run.context().config.noises.clone());
    let each = noises
        .iter()
        .enumerate()
        .map(|(agent, &noise)| format!("{} {}", scenario.agent_name(agent), significant(noise, 2)));
    format!("Estimated noise variances: {}.", listed(each))
}

#[component]
fn OnlineEstimate(PlayerProps { player }: &PlayerProps) -> Html {
    use_results(player, |state| {
        let shown = &state.run.main.shown;
        let agent = state.view.agent;
        let agreement = match shown.tuning_rounds {
            (_, true) => "The graph has kept maximum consensus from finishing, so agents may differ.".into(),
            (rounds, false) => format!("Maximum consensus has taken at most {rounds} rounds."),
        };
        let name = state.scenario().agent_name(agent);
        let value = significant(shown.agents[agent].signal_variance(), 3);
        hint(format!("{name} now uses {value}. {agreement}"))
    })
}
