//! The network panel: phases, ready shapes, and the report on the paper's assumptions.

use super::graph::GraphEditor;
use crate::ui::{
    hooks::{Workspace, use_results},
    services::player::PlayerState,
    widgets::{
        buttons::{button, group, icon_button, toggle},
        icon,
        inputs::check,
        text::{heading, hint, row},
    },
};
use lidgpr::{
    Scenario,
    unstable::{
        network::{
            Network,
            assumptions::Report,
            weights::{Rule, Weights},
        },
        scenario::limits,
        simulation::drift::Gap,
        words::{listed, significant},
    },
};
use lidgpr_model::{
    editor::{edit::Edit, links::Shape},
    player::warnings,
};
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

#[derive(Properties, PartialEq)]
pub struct NetworkProps {
    pub workspace: Workspace,
    #[prop_or(true)]
    pub editable: bool,
}

#[component]
pub fn NetworkPanel(NetworkProps { workspace, editable }: &NetworkProps) -> Html {
    let view = workspace.view();
    let doing = match workspace.scenario().network.phase_count() {
        1 => "Drag between agents to link them. Click a link to cut it.",
        _ => "Phases take turns. Drag to link; click a link to cut it.",
    };
    let shapes = SHAPES.iter().map(|&(shape, name)| button(name, workspace.on_edit(move |_| Edit::Shape(shape))));
    html! {
        <div class="network">
            <Wiring workspace={workspace.clone()} editable={*editable} />
            if *editable {
                {hint(doing)}
                <div data-control="shape" title="A shape replaces all phases">{group("Ready shapes", "shapes", shapes.collect())}</div>
                {row([
                    check("One-way links", view.one_way, workspace.on_view(|view, on| view.one_way = on)),
                    check("From this step on", view.from_here, workspace.on_view(|view, on| view.from_here = on)),
                ])}
            }
        </div>
    }
}

/// The part that can change from step to step. It is drawn at once after an edit, as it needs no maps.
#[component]
fn Wiring(NetworkProps { workspace, editable }: &NetworkProps) -> Html {
    let drift = use_results(&workspace.player, drift);
    let scenario = workspace.scenario();
    let view = workspace.view();
    let (cycle, in_force, latest, graph) = workspace.player.with(|state| {
        let shown = &mut state.run.main.shown;
        let step = state.clock.step;
        let cycle = shown.cycle();
        let schedule = &shown.context.schedule;
        let graph = schedule.attempted(view.phase, step, &shown.positions);
        (cycle, schedule.phase(shown.step()), schedule.phase(step.saturating_sub(1)), graph)
    });
    let weights = &cycle[(view.phase + cycle.len() - in_force) % cycle.len()];
    let weighted = scenario.method.about().uses_weights;
    let lines = workspace.player.with(|state| warnings::network_report(&mut state.run.main.shown));
    html! {
        <>
            {heading("Network", phases(workspace, latest, *editable))}
            <div class="wiring">
                <GraphEditor workspace={workspace.clone()} editable={*editable} {graph} weights={weighted.then(|| weights.clone())} />
                <div tabindex="0" role="group" aria-label="Assumptions and weights">
                    <ul class="report" title={ASSUMPTIONS}>{for lines.into_iter().map(verdict)}{drift}</ul>
                    {hint(hearing(scenario, view.agent, weights))}
                </div>
            </div>
        </>
    }
}

fn verdict((holds, text): (bool, String)) -> Html {
    let (class, mark) = if holds { ("holds", "✓") } else { ("fails", "✗") };
    html! { <li {class}><span role="img" aria-label={format!("{class}:")}>{mark}</span>{text}</li> }
}

/// How far unbalanced weights have led consensus astray.
fn drift(state: &mut PlayerState) -> Html {
    let radio = state.scenario().radio;
    let shown = &mut state.run.main.shown;
    let unbalanced = Report::of(&shown.cycle()).balance.is_err() || (radio.one_way && radio.loss > 0.0);
    let gap = unbalanced.then(|| Gap::of(shown)).flatten().filter(|gap| gap.drift > 1e-6);
    gap.map(|gap| verdict((false, format!("Consensus has drifted by {}%", significant(100.0 * gap.drift, 2)))))
        .unwrap_or_default()
}

/// `latest` is the phase that the latest step used.
fn phases(workspace: &Workspace, latest: usize, editable: bool) -> Html {
    let network = &workspace.scenario().network;
    let chosen = workspace.view().phase;
    match network {
        Network::Range { .. } => return hint("links by distance"),
        Network::Recorded { .. } => return hint("links as recorded"),
        _ => {}
    }
    let count = network.phase_count();
    let tab = |phase: usize| {
        let now = (count > 1 && phase == latest)
            .then(|| html! { <span class="now" title="The latest step used this phase" /> });
        let name = html! { <><span class={(count > 3).then_some("unseen")}>{"Phase "}</span>{phase + 1}{now}</> };
        toggle(name, phase == chosen, workspace.on_view(move |view, _| view.phase = phase))
    };
    let tabs = group("Phases", "segments", (0..count).map(tab).collect());
    if !editable {
        return tabs;
    }
    row([
        tabs,
        icon_button("Add a phase", icon::PLUS, count < limits::PHASES, workspace.on_edit(|_| Edit::AddPhase)),
        icon_button("Remove this phase", icon::MINUS, count > 1, workspace.on_edit(move |_| Edit::RemovePhase(chosen))),
    ])
}

/// One agent's row of the weights.
fn hearing(scenario: &Scenario, agent: usize, weights: &Weights) -> String {
    let about = scenario.method.about();
    if !about.uses_weights {
        return format!("{} uses no weights, and needs only a connection.", about.name);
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
