//! Checking for faulty sensors, and the fault of each agent.

use super::switch;
use crate::ui::{
    hooks::Workspace,
    widgets::{
        buttons::{group, toggle},
        inputs::{count, number, select},
        text::{badge, hint},
    },
};
use lidgpr::unstable::world::fault::Fault;
use lidgpr_model::editor::{
    edit::Edit,
    sensor::{self, KINDS},
    switches::Switch,
};
use yew::prelude::*;

pub fn view(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let about = if scenario.method.about().discloses_samples {
        "Each robot compares everyone's readings, and corrects or drops those that do not fit."
    } else {
        "This method passes on no readings, so each robot can check only its own. Relay and Pool catch more."
    };
    let agents = 0..scenario.agents.len();
    let chips = agents.clone().map(|agent| {
        let has_fault = scenario.agents[agent].fault.is_some();
        let player = workspace.player.clone();
        let spec = scenario.clone();
        let press = workspace.on_edit(move |_| match has_fault {
            true => Edit::Fault(agent, None),
            false => sensor::toggle(&spec, agent, player.clock().step),
        });
        toggle(badge(scenario, agent), has_fault, press)
    });
    let faults = agents.filter_map(|agent| Some(fault_settings(workspace, agent, scenario.agents[agent].fault?)));
    html! {
        <>
            {switch::view(workspace, Switch::Checking, "Checking for faulty sensors", about)}
            <div class="controls" data-control="sensors">
                <span aria-hidden="true">{"Broken sensors"}</span>
                {group("Broken sensors", "chips broken", chips.collect())}
            </div>
            {hint("A sensor breaks after the step shown. At the last step, it is broken from the start.")}
            {for faults}
        </>
    }
}

fn fault_settings(workspace: &Workspace, agent: usize, fault: Fault) -> Html {
    let scenario = workspace.scenario();
    let name = scenario.agent_name(agent);
    let set = workspace.on_edit(move |fault| Edit::Fault(agent, Some(fault)));
    let kinds = KINDS.map(|(kind, name, _)| (Fault { kind, size: sensor::usual_size(scenario, kind), ..fault }, name));
    let about = KINDS.iter().find(|(kind, ..)| *kind == fault.kind).map(|(.., about)| hint(*about));
    let size = fault.size.filter(|_| fault.kind.needs_size()).map(|size| {
        number(format!("Size of {name:.20}'s fault"), size, set.reform(move |size| Fault { size: Some(size), ..fault }))
    });
    html! {
        <div class="controls">
            {select(format!("{name:.20}'s fault"), kinds, |option| option.kind == fault.kind, set.clone())}
            {count(format!("First step of {name:.20}'s fault"), fault.step, set.reform(move |step| Fault { step, ..fault }))}
            {size}
            {about}
        </div>
    }
}
