//! The arithmetic behind one point of a map. Every number in it is the engine's.

use super::{
    maths::formula,
    widgets::{badge, button, hint},
};
use crate::{
    editor::view::Tool, methods::explain::Line, scenario::Scenario, ui::state::Page, util::words::significant,
    world::Point,
};
use yew::prelude::*;

pub fn view(page: &mut Page) -> Html {
    let (scenario, agent) = (page.scenario().clone(), page.editor.view.agent);
    let Some(point) = page.editor.view.probe else {
        let centre = |page: &mut Page| {
            let point = page.run.context().grid().nearest(page.scenario().domain.at([0.5; 2]));
            (page.editor.view.probe, page.editor.view.tool) = (Some(point), Tool::Probe);
        };
        return html! { <div class="body empty">{hint("Click any point of any map to see how it was worked out.")}{button("Take the centre", centre)}</div> };
    };
    let probe = page.run.main.shown.probe(agent, point);
    let stages = probe.sections.iter().map(|section| {
        html! { <li><h3>{section.title}</h3>{for section.lines.iter().map(line)}</li> }
    });
    let truth = probe.truth.map(|truth| format!(", where the truth is {}", significant(truth, 3))).unwrap_or_default();
    html! {
        <div class="body scrolls" tabindex="0" role="group" aria-label="Arithmetic at the probed point">
            <p class="hint">{badge(&scenario, agent)}{format!(" at × {}{truth}. On its maps, ○ is a sample used and □ the shared point.", place(&scenario, probe.at))}</p>
            <ol class="stages">{for stages}</ol>
        </div>
    }
}

fn place(scenario: &Scenario, at: Point) -> String {
    let [x, y] =
        at.map(|along| significant(along, 3 + (along.abs() / scenario.domain.span()).log10().max(0.0) as usize));
    format!("({x}, {y})")
}

fn line(line: &Line) -> Html {
    match line {
        Line::Text(words) => hint(words.clone()),
        Line::Formula(words, numbers) => formula(words, numbers),
        Line::Table { columns, rows } => html! {
            <table>
                <thead><tr>{for columns.iter().map(|name| html! { <th scope="col">{name}</th> })}</tr></thead>
                <tbody>{for rows.iter().map(|row| html! { <tr>{for row.cells.iter().map(|cell| html! { <td>{cell}</td> })}</tr> })}</tbody>
            </table>
        },
    }
}
