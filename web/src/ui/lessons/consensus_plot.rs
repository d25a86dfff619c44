//! How the agents' running averages of the precision at one shared point come together.

use super::plot::{self, Plot, agent_mark};
use crate::ui::{
    hooks::{Workspace, use_clock},
    paint::{
        axes,
        colours::{agent_colour, css},
    },
    widgets::text::{badge, hint},
};
use lidgpr::{
    Agent, Scenario, Simulation,
    unstable::{
        words::significant,
        world::{grid::Domain, path::Path},
    },
};
use yew::prelude::*;

/// The step at which each curve is named, as they are still apart there.
const NAMED_AT: usize = 4;

#[derive(Properties, PartialEq)]
pub struct ConsensusProps {
    pub workspace: Workspace,
    /// Its place among the shared points.
    pub point: usize,
    pub detailed: bool,
}

/// By step from 0, and then by agent. `None` if a slider has taken the point away, or if a precision is infinite.
fn precisions(scenario: &Scenario, point: usize) -> Option<Vec<Vec<f64>>> {
    let mut simulation = Simulation::new(scenario);
    let mut steps = Vec::new();
    loop {
        let precision =
            |agent: &Agent| Some(1.0 / agent.distributed()?.variance.get(point)?).filter(|value| value.is_finite());
        steps.push(simulation.agents.iter().map(precision).collect::<Option<_>>()?);
        if !simulation.advance() {
            return Some(steps);
        }
    }
}

/// The point by the name of the robot that starts on it, if one does.
fn spot(workspace: &Workspace, point: usize) -> String {
    let context = workspace.player.with(|state| state.run.context().clone());
    let is_there = |path: &Path| {
        path.start().is_some_and(|at| context.config.shared.get(point) == Some(&context.grid().nearest(at)))
    };
    let owner = context.scenario.agents.iter().position(|agent| is_there(&agent.path));
    owner.map_or("one shared point".into(), |agent| format!("{}’s spot", context.scenario.agent_name(agent)))
}

#[component]
pub fn ConsensusPlot(ConsensusProps { workspace, point, detailed }: &ConsensusProps) -> Html {
    let (scenario, all) = (
        workspace.scenario(),
        use_memo((workspace.scenario().clone(), *point), |(scenario, point)| precisions(scenario, *point)),
    );
    let step = use_clock(&workspace.player).step.min(scenario.steps);
    let Some(all) = &*all else { return hint("There is no precision to plot at this shared point.") };
    let most = all.iter().flatten().copied().fold(0.0, f64::max);
    let last = scenario.steps as f64;
    let stride = 5 * scenario.steps.div_ceil(30);
    let now = &all[step];
    let plot = Plot(Domain { x: [-0.07 * last, 1.03 * last], y: [-0.14 * most, 1.16 * most] });
    let agents = 0..now.len();
    let average = now.iter().sum::<f64>() / now.len() as f64;
    let curves = agents.clone().map(|agent| {
        let outline = plot.outline((0..=step).map(|step| [step as f64, all[step][agent]]));
        html! { <path class="agent" stroke={css(agent_colour(scenario.agent_id(agent)))} d={outline} /> }
    });
    let marks = agents.clone().map(|agent| {
        html! { <span class="sample" style={plot.position([step as f64, now[agent]])}>{agent_mark(scenario.agent_id(agent))}</span> }
    });
    // Agents whose curves still coincide share a label.
    let named = &all[step.min(NAMED_AT)];
    let alike = |agent: usize| (0..named.len()).filter(move |&other| (named[other] - named[agent]).abs() < 0.04 * most);
    let names = agents.clone().filter(|&agent| alike(agent).next() == Some(agent)).map(|agent| {
        let badges: Html = alike(agent).map(|agent| badge(scenario, agent)).collect();
        plot.label("beside names", [step.min(NAMED_AT) as f64, named[agent]], badges)
    });
    let values = agents.map(|agent| format!("{} {}", scenario.agent_name(agent), significant(now[agent], 3)));
    let words = format!("Each robot’s precision at step {step}: {}.", values.collect::<Vec<_>>().join(", "));
    let paths = html! {
        <>
            {plot.curve("axis", [[0.0, 1.05 * most], [0.0, 0.0], [last, 0.0]])}
            if step > NAMED_AT { {plot.curve("truth", [[0.0, average], [last, average]])} }
            <>{for curves}</>
        </>
    };
    html! {
        <div class="plot stepwise">
            {plot::curves(detailed.then_some(words), paths)}
            <>{for marks}</>
            if *detailed {
                {for names}
                {plot.label("beside", [0.0, 1.1 * most], format!("precision at {}", spot(workspace, *point)))}
                {for axes::ticks([0.0, most], 5).into_iter().map(|(tick, label)| plot.label("before", [0.0, tick], label))}
                {for (stride..scenario.steps).step_by(stride).map(|tick| plot.label("below", [tick as f64, 0.0], format!("step {tick}")))}
                if step > 3 * NAMED_AT { {plot.label("of-truth above", [0.75 * last, average + 0.02 * most], format!("the average, {}", significant(average, 3)))} }
            }
        </div>
    }
}
