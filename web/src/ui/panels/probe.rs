//! The arithmetic behind one point of a map. Every number in it is the engine's.

use crate::ui::{
    figures::transport::PlayerProps,
    hooks::use_results,
    widgets::{
        maths::formula,
        text::{badge, hint},
    },
};
use lidgpr::{
    Scenario,
    unstable::{
        methods::explain::{Line, Row},
        words::significant,
    },
};
use yew::prelude::*;

/// It explains the view's probed point on the selected agent's map.
#[component]
pub fn Arithmetic(PlayerProps { player }: &PlayerProps) -> Html {
    use_results(player, |state| {
        let scenario = state.scenario().clone();
        let agent = state.view.agent;
        let Some(point) = state.view.probe else { return Html::default() };
        let probe = state.run.main.shown.probe(agent, point);
        let digits = |along: f64| 3 + (along.abs() / scenario.domain.span()).log10().max(0.0) as usize;
        let [x, y] = probe.at.map(|along| significant(along, digits(along)));
        let truth =
            probe.truth.map(|truth| format!(", where the truth is {}", significant(truth, 3))).unwrap_or_default();
        let square = if probe.shared_point.is_some() { " and □ the shared point" } else { "" };
        let stages = probe.sections.iter().map(|section| {
            html! { <li><h3>{section.title}</h3>{for section.lines.iter().map(|one| line(&scenario, one))}</li> }
        });
        html! {
            <div class="body scrolls" tabindex="0" role="group" aria-label="Arithmetic at the probed point">
                <p class="hint">{badge(&scenario, agent)}{format!(" at × ({x}, {y}){truth}. On its maps, ○ is a sample used{square}.")}</p>
                <ol class="stages">{for stages}</ol>
            </div>
        }
    })
}

fn line(scenario: &Scenario, line: &Line) -> Html {
    let row = |Row { agent, cells }: &Row| {
        let name = agent.map_or_else(|| cells.first().cloned().into_iter().collect(), |agent| badge(scenario, agent));
        html! { <tr><th scope="row">{name}</th>{for cells.iter().skip(1).map(|cell| html! { <td>{cell}</td> })}</tr> }
    };
    match line {
        Line::Text(words) => hint(words.clone()),
        Line::Formula(words, numbers) => formula(words, numbers),
        Line::Table { columns, rows } => html! {
            <table>
                <thead><tr>{for columns.iter().map(|name| html! { <th scope="col">{name}</th> })}</tr></thead>
                <tbody>{for rows.iter().map(row)}</tbody>
            </table>
        },
    }
}
