//! Headings, hints, agents' badges and tables.

use crate::ui::paint::colours::{SHAPES, agent_colour, agent_shape, css};
use lidgpr::{Scenario, unstable::chart::Table};
use yew::prelude::*;

/// A panel's title, with its controls beside it.
pub fn heading(title: impl Into<AttrValue>, controls: Html) -> Html {
    html! { <div class="heading"><h2>{title.into()}</h2>{controls}</div> }
}

/// Text in which σ_f and Z_agg get their subscripts.
pub fn prose(text: &str) -> Html {
    let symbols = [("σ_f", "σ", "f"), ("Z_agg", "Z", "agg")];
    let mut pieces = Vec::new();
    let mut done = 0;
    for (at, _) in text.char_indices() {
        if let Some(&(plain, base, index)) = symbols.iter().find(|(plain, ..)| text[at..].starts_with(plain)) {
            pieces.push(html! { <>{&text[done..at]}{base}<sub>{index}</sub></> });
            done = at + plain.len();
        }
    }
    if pieces.is_empty() {
        text.to_string().into()
    } else {
        html! { <span>{for pieces}{&text[done..]}</span> }
    }
}

/// One of the paper's symbols, which follows the plain words for it.
pub fn symbol(base: &'static str, index: &'static str, power: &'static str) -> Html {
    html! { <span class="symbol"><i>{base}</i><sub>{index}</sub>{power}</span> }
}

pub fn hint(text: impl Into<AttrValue>) -> Html {
    html! { <p class="hint">{prose(&text.into())}</p> }
}

pub fn row(items: impl IntoIterator<Item = Html>) -> Html {
    html! { <div class="row">{for items}</div> }
}

/// An agent's shape, for a drawing in which it has unit radius.
pub fn shape(id: u32) -> Html {
    html! { <path d={SHAPES[agent_shape(id)]} fill={css(agent_colour(id))} /> }
}

/// An agent's shape and name.
pub fn badge(scenario: &Scenario, agent: usize) -> Html {
    html! {
        <span class="badge">
            <svg viewBox="-1.3 -1.3 2.6 2.6" aria-hidden="true">{shape(scenario.agent_id(agent))}</svg>
            <span>{scenario.agent_name(agent)}</span>
        </span>
    }
}

/// Its first column heads the rows.
pub fn table(table: &Table) -> Html {
    let line = |cells: &[String]| {
        let cell = |(column, text): (usize, &String)| {
            if column == 0 {
                html! { <th scope="row">{prose(text)}</th> }
            } else {
                html! { <td>{prose(text)}</td> }
            }
        };
        html! { <tr>{for cells.iter().enumerate().map(cell)}</tr> }
    };
    let head = |name: &String| {
        if name.is_empty() {
            html! { <td /> }
        } else {
            html! { <th scope="col">{prose(name)}</th> }
        }
    };
    html! {
        <div class="table" tabindex="0" role="group" aria-label={table.title.clone()}>
            <table>
                <caption>{prose(&table.title)}</caption>
                <thead><tr>{for table.columns.iter().map(head)}</tr></thead>
                <tbody>{for table.rows.iter().map(|cells| line(cells))}</tbody>
            </table>
        </div>
    }
}
