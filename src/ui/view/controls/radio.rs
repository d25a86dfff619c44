//! Range, lost messages, silence, and the list of events.

use crate::{
    editor::{
        edit::Edit,
        links::{self, Shape},
    },
    network::{
        Network,
        radio::{Event, Radio},
    },
    ui::{
        state::{Page, on},
        view::{
            inputs::{bare_number, check},
            slider::{Slider, Track},
            widgets::{button, hint, icon, icon_button},
        },
    },
    util::words::rounded,
};
use std::rc::Rc;
use yew::prelude::*;

pub fn view(page: &Page) -> Vec<Html> {
    let (scenario, agent) = (page.scenario(), page.editor.view.agent);
    let (radio, span) = (scenario.radio, scenario.domain.span());
    let range = if let Network::Range { range } = scenario.network { Some(range) } else { None };
    let by_distance = move |page: &mut Page, on| {
        page.edit(if on { Edit::Range(rounded(0.5 * span, 2)) } else { Edit::Shape(Shape::Ring) })
    };
    let silence = move |page: &mut Page| page.edit(Edit::AddEvent(Event::Silence { step: page.editor.step, agent }));
    let bring_back = move |page: &mut Page| page.edit(Edit::AddEvent(Event::Return { step: page.editor.step, agent }));
    let name = scenario.agent_name(agent);
    vec![
        check("Links by distance", range.is_some(), by_distance),
        range
            .map(|range| {
                Slider::new("Range", range, Track::Linear { most: rounded(1.5 * span, 1) }, Edit::Range).view(page)
            })
            .unwrap_or_default(),
        Slider::new("Share of messages lost", radio.loss, Track::Linear { most: 1.0 }, move |loss| {
            Edit::Radio(Radio { loss, ..radio })
        })
        .view(page),
        check("Each direction fails on its own", radio.one_way, move |page, one_way| {
            page.edit(Edit::Radio(Radio { one_way, ..radio }))
        }),
        html! { <div class="row">{button(format!("Silence {name}"), silence)}{button(format!("Bring {name} back"), bring_back)}</div> },
        hint(
            "Events act from the step shown, and leave the past as it was. For a link, tick “From this step on” in the network.",
        ),
        (0..scenario.events.len()).map(|index| event(page, index)).collect(),
    ]
}

fn event(page: &Page, index: usize) -> Html {
    let event = page.scenario().events[index];
    let name = links::describe(page.scenario(), event);
    let moved = Rc::new(move |page: &mut Page, step: f64| page.edit(Edit::MoveEvent(index, step as usize)));
    html! {
        <div class="field listed">
            <span>{&name}</span>
            {bare_number(page, &format!("Step of event {}: {name}", index + 1), event.step() as f64, true, moved)}
            {icon_button(format!("Delete event: {name}"), icon::CLOSE, true, on(move |page| page.edit(Edit::RemoveEvent(index))))}
        </div>
    }
}
