//! Who hears whom: the network, range, lost messages, silence, and the list of events.

use crate::ui::{
    figures::sliders::on_slide,
    hooks::Workspace,
    panels::network::NetworkPanel,
    widgets::{
        buttons::{button, icon_button},
        icon,
        inputs::{NumberBox, check, count},
        slider::{Slider, Track},
        text::{hint, row},
    },
};
use lidgpr::unstable::{
    network::{
        Network,
        radio::{Event, Radio},
    },
    words::rounded,
};
use lidgpr_model::editor::{edit::Edit, fixed_links, links, view::Layout};
use yew::prelude::*;

const USUAL_BUDGET: usize = 200;

pub fn view(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let agent = workspace.view().agent;
    let radio = scenario.radio;
    let span = scenario.domain.span();
    let name = scenario.agent_name(agent);
    let range = if let Network::Range { range } = scenario.network { Some(range) } else { None };
    let work = workspace.work.clone();
    let by_distance = workspace.on_edit(move |on| match on {
        true => Edit::Range(rounded(0.5 * span, 2)),
        false => Edit::Network(fixed_links::restored(work.editor.view.fixed_links.as_ref(), &work.editor.scenario)),
    });
    let add_event = |event: fn(usize, usize) -> Event| {
        let player = workspace.player.clone();
        workspace.on_edit(move |_| Edit::AddEvent(event(player.clock().step, agent)))
    };
    let set_budget = workspace.on_edit(move |budget| Edit::Radio(Radio { budget, ..radio }));
    html! {
        <>
            if workspace.view().layout == Layout::Simple { <NetworkPanel workspace={workspace.clone()} /> }
            {check("Links by distance", range.is_some(), by_distance)}
            if let Some(value) = range {
                <Slider label="Range" {value} track={Track::Linear { most: rounded(1.5 * span, 1) }} onslide={on_slide(workspace, Edit::Range)} />
            }
            <Slider label="Share of messages lost" value={radio.loss} track={Track::Linear { most: 1.0 }}
                onslide={on_slide(workspace, move |loss| Edit::Radio(Radio { loss, ..radio }))} />
            {check("Each direction fails on its own", radio.one_way, workspace.on_edit(move |one_way| Edit::Radio(Radio { one_way, ..radio })))}
            {check("Links have a budget", radio.budget.is_some(), set_budget.reform(|on: bool| on.then_some(USUAL_BUDGET)))}
            if let Some(budget) = radio.budget { {count("Numbers a link carries in a step", budget, set_budget.reform(Some))} }
            {row([
                button(format!("Silence {name}"), add_event(|step, agent| Event::Silence { step, agent })),
                button(format!("Bring {name} back"), add_event(|step, agent| Event::Return { step, agent })),
            ])}
            {hint("Events act from the step shown, and leave the past as it was. For a link, tick “From this step on” in the network.")}
            {for (0..scenario.events.len()).map(|index| event(workspace, index))}
        </>
    }
}

fn event(workspace: &Workspace, index: usize) -> Html {
    let event = workspace.scenario().events[index];
    let name = links::describe(workspace.scenario(), event);
    let onchange = workspace.on_edit(move |step: f64| Edit::MoveEvent(index, step as usize));
    html! {
        <div class="field listed">
            <span>{&name}</span>
            <NumberBox label={format!("Step of event {}: {name}", index + 1)} value={event.step() as f64} whole=true {onchange} />
            {icon_button(format!("Delete event: {name}"), icon::CLOSE, true, workspace.on_edit(move |_| Edit::RemoveEvent(index)))}
        </div>
    }
}
