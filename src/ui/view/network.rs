//! The network panel: phases, ready shapes, and the report on the paper's assumptions.

use super::{
    inputs::check,
    widgets::{button, group, heading, hint, icon, icon_button, row, toggle},
    wiring,
};
use crate::{
    editor::{edit::Edit, links::Shape},
    methods::relay::relay,
    network::{
        Network,
        assumptions::Report,
        weights::{Rule, Weights},
    },
    scenario::limits,
    simulation::drift::Gap,
    ui::{
        live::Topic,
        state::{Page, on},
    },
    util::words::{listed, significant},
};
pub use wiring::Wiring;
use yew::prelude::*;

const SHAPES: [(Shape, &str); 6] = [
    (Shape::None, "None"),
    (Shape::Line, "Line"),
    (Shape::Ring, "Ring"),
    (Shape::Star, "Star"),
    (Shape::Complete, "Complete"),
    (Shape::Paper, "Paper's"),
];

const ASSUMPTIONS: &str = "The paper's three assumptions: any b steps in a row join everyone up; each agent is listened to as much as it listens; and no weight is below α.";

/// Most networks look the same at every step, and a large one is slow to draw.
pub fn topic(page: &mut Page) -> Topic {
    let scenario = page.scenario();
    let moves = matches!(scenario.network, Network::Range { .. }) || scenario.network.phase_count() > 1;
    let steady = !moves && scenario.events.is_empty() && scenario.radio.loss == 0.0;
    if steady && Report::of(&page.run.main.shown.cycle()).balance.is_ok() { Topic::Edits } else { Topic::Clock }
}

pub fn view(page: &mut Page) -> Html {
    let (scenario, view) = (page.scenario().clone(), page.editor.view.clone());
    let cycle = page.run.main.shown.cycle();
    let in_force = page.run.context().schedule.phase(page.run.main.shown.step());
    let weights = &cycle[(view.phase + cycle.len() - in_force) % cycle.len()];
    let report = Report::of(&cycle);
    let line = |(holds, text): (bool, String)| {
        html! { <li class={if holds { "holds" } else { "fails" }}><span role="img" aria-label={if holds { "holds:" } else { "fails:" }}>{if holds { "✓" } else { "✗" }}</span>{text}</li> }
    };
    let unbalanced = report.balance.is_err() || (scenario.radio.one_way && scenario.radio.loss > 0.0);
    let drift = (unbalanced && page.run.main.is_ready())
        .then(|| Gap::of(&mut page.run.main.shown))
        .flatten()
        .filter(|gap| gap.drift > 1e-6);
    let drift = drift.map(|gap| (false, format!("Consensus has drifted by {}%", significant(100.0 * gap.drift, 2))));
    let doing = match page.wiring.from {
        Some(from) => format!("Now choose whom to link {} with, or to cut it from.", scenario.agent_name(from)),
        None if cycle.len() > 1 => "Phases take turns. Drag to link; click a link to cut it.".into(),
        None => "Drag between agents to link them. Click a link to cut it.".into(),
    };
    html! {
        <section class="panel network" aria-label="Network">
            {heading("Network", phases(page))}
            <div class="wiring">
                {wiring::view(page, weights)}
                <div tabindex="0" role="group" aria-label="Assumptions and weights">
                    <ul class="report" title={ASSUMPTIONS}>{for report.lines(|agent| scenario.agent_name(agent)).into_iter().chain(drift).map(line)}</ul>
                    {hint(hearing(page, weights))}
                </div>
            </div>
            {hint(doing)}
            <div data-control="shape" title="A shape replaces all phases">
                {group("Ready shapes", "shapes", SHAPES.iter().map(|&(shape, name)| button(name, move |page| page.edit(Edit::Shape(shape)))).collect())}
            </div>
            {row([
                check("One-way links", view.one_way, |page, on| page.view().one_way = on),
                check("From this step on", view.from_here, |page, on| page.view().from_here = on),
            ])}
        </section>
    }
}

fn phases(page: &Page) -> Html {
    let (network, chosen) = (&page.scenario().network, page.editor.view.phase);
    if let Network::Range { .. } = network {
        return hint("links by distance");
    }
    let (count, latest) =
        (network.phase_count(), page.run.context().schedule.phase(page.editor.step.saturating_sub(1)));
    let tab = |phase: usize| {
        let name = html! { <><span class={(count > 3).then_some("unseen")}>{"Phase "}</span>{phase + 1}{(count > 1 && phase == latest).then(|| html! { <span class="now" title="The latest step used this phase" /> })}</> };
        toggle(name, phase == chosen, on(move |page| page.view().phase = phase))
    };
    let add = move |page: &mut Page| {
        page.edit(Edit::AddPhase);
        page.view().phase = page.scenario().network.phase_count() - 1;
    };
    row([
        group("Phases", "segments", (0..count).map(tab).collect()),
        icon_button("Add a phase", icon::PLUS, count < limits::PHASES, on(add)),
        icon_button("Remove this phase", icon::MINUS, count > 1, on(move |page| page.edit(Edit::RemovePhase(chosen)))),
    ])
}

/// The selected agent's row of the weights.
fn hearing(page: &Page, weights: &Weights) -> String {
    let (scenario, agent) = (page.scenario(), page.editor.view.agent);
    if scenario.method == relay() {
        return "Relay uses no weights, and needs only a connection.".into();
    }
    let rule = match weights.rule {
        Rule::Given => "Given weights",
        Rule::Metropolis => "Metropolis weights",
        Rule::Sinkhorn => "Sinkhorn weights",
        Rule::RowsNormalised => "Equal weights",
    };
    let others = weights.heard[agent]
        .iter()
        .map(|&(speaker, weight)| format!("{}\u{a0}{}", scenario.agent_name(speaker), significant(weight, 2)));
    let own = format!("itself\u{a0}{}", significant(weights.own[agent], 2));
    format!("{rule}: {} gives {}.", scenario.agent_name(agent), listed([own].into_iter().chain(others)))
}
