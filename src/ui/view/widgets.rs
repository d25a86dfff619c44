//! Buttons, tables and other small pieces that every view uses.

use crate::{
    scenario::Scenario,
    ui::{
        paint::colours::{SHAPES, agent_colour, agent_shape, css},
        state::{Page, on},
    },
    util::chart::Table,
};
use yew::prelude::*;

/// Outlines on a 20 by 20 grid.
pub mod icon {
    pub const CLOSE: &str = "M5 5l10 10M15 5L5 15";
    pub const HELP: &str = "M7 7.4a3 3 0 1 1 4.4 2.6c-.9.5-1.4 1-1.4 2.2M10 15.4v.2";
    pub const MINUS: &str = "M5 10h10";
    pub const PAUSE: &str = "M7 4.5v11M13 4.5v11";
    pub const PLAY: &str = "M6 4l10 6-10 6z";
    pub const PLUS: &str = "M5 10h10M10 5v10";
    pub const PRESENT: &str = "M3.5 7.5v-4h4M12.5 3.5h4v4M16.5 12.5v4h-4M7.5 16.5h-4v-4";
    pub const REDO: &str = "M12.5 4l4 4-4 4M16 8H8a4 4 0 0 0 0 8h3";
    pub const RESTART: &str = "M5 4.5v11M15.5 4.5v11L8 10z";
    pub const THEME: &str = "M16.5 11.5a6.7 6.7 0 1 1-8-8 5.6 5.6 0 0 0 8 8z";
    pub const UNDO: &str = "M7.5 4l-4 4 4 4M4 8h8a4 4 0 0 1 0 8H9";

    pub fn draw(outline: &'static str) -> yew::Html {
        yew::html! { <svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d={outline} /></svg> }
    }
}

pub fn button(label: impl Into<AttrValue>, action: impl Fn(&mut Page) + 'static) -> Html {
    styled_button(label.into(), "", on(action))
}

/// The button that the user is most likely to want.
pub fn main_button(label: impl Into<AttrValue>, action: impl Fn(&mut Page) + 'static) -> Html {
    styled_button(label.into(), "primary", on(action))
}

fn styled_button(label: AttrValue, class: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" {class} {onclick}>{prose(&label)}</button> }
}

pub fn icon_button(
    label: impl Into<AttrValue>,
    outline: &'static str,
    enabled: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    let label = label.into();
    html! { <button type="button" class="quiet square" aria-label={&label} title={&label} disabled={!enabled} {onclick}>{icon::draw(outline)}</button> }
}

/// One of a group of buttons, of which one is down.
pub fn toggle(content: Html, pressed: bool, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" aria-pressed={pressed.to_string()} {onclick}>{content}</button> }
}

pub fn group(label: &'static str, class: &'static str, buttons: Html) -> Html {
    html! { <div role="group" aria-label={label} {class}>{buttons}</div> }
}

pub fn segments<T: Copy + PartialEq + 'static>(
    label: &'static str,
    options: &[(T, &'static str)],
    chosen: T,
    choose: fn(&mut Page, T),
) -> Html {
    let buttons = options
        .iter()
        .map(|&(option, name)| toggle(name.into(), option == chosen, on(move |page| choose(page, option))));
    group(label, "segments", buttons.collect())
}

/// A panel's title, with its controls beside it.
pub fn heading(title: impl Into<AttrValue>, controls: Html) -> Html {
    html! { <div class="heading"><h2>{title.into()}</h2>{controls}</div> }
}

/// Text in which σ_f and Z_agg get their subscripts.
pub fn prose(text: &str) -> Html {
    let symbols = [("σ_f", "σ", "f"), ("Z_agg", "Z", "agg")];
    let split = symbols.iter().find_map(|&(plain, base, index)| Some((text.split_once(plain)?, base, index)));
    let Some(((before, after), base, index)) = split else { return text.to_string().into() };
    html! { <span>{prose(before)}{base}<sub>{index}</sub>{prose(after)}</span> }
}

pub fn hint(text: impl Into<AttrValue>) -> Html {
    html! { <p class="hint">{text.into()}</p> }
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
