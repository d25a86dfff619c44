//! A chart on the page, and the ways to save one.

use super::{canvas::Canvas, text::row};
use crate::ui::{
    hooks::use_appearance,
    paint::{
        chart::{self, ChartStyle},
        colours::{Theme, css},
        pen::Pen,
        slide,
    },
    platform::download,
};
use lidgpr::unstable::{
    chart::{Chart, Table, Tone},
    files::export,
    words::significant,
};
use std::rc::Rc;
use yew::prelude::*;

/// The chart in words: each curve's last value.
pub fn describe(chart: &Chart) -> String {
    let last = chart.series.iter().take(12).filter_map(|series| Some((&series.name, *series.y.last()?)));
    let ends: Vec<String> = last.map(|(name, value)| format!("{name} {}", significant(value, 4))).collect();
    format!("{}. Last values: {}.", chart.title, ends.join(", "))
}

#[derive(Properties, PartialEq)]
pub struct ChartViewProps {
    pub chart: Rc<Chart>,
    #[prop_or_default]
    pub style: ChartStyle,
}

/// It fills a box of class `chart`, which needs a height.
#[component]
pub fn ChartView(ChartViewProps { chart, style }: &ChartViewProps) -> Html {
    let label = describe(chart);
    let chart = chart.clone();
    let style = *style;
    html! { <div class="canvas chart"><Canvas {label} paint={move |pen: Pen| _ = chart::paint(&pen, &chart, style)} /></div> }
}

#[derive(Properties, PartialEq)]
struct KeyProps {
    /// Each curve's name and tone, and whether it is dashed.
    curves: Vec<(String, Tone, bool)>,
}

#[component]
fn Key(KeyProps { curves }: &KeyProps) -> Html {
    let theme = Theme::new(use_appearance().dark);
    let entries = curves.iter().map(|(name, tone, dashed)| {
        html! { <li class={dashed.then_some("dashed")} style={format!("--tone:{}", css(theme.tone(*tone)))}>{name}</li> }
    });
    html! { <ul class="legend">{for entries}</ul> }
}

/// The curves' names beside their colours.
pub fn legend(chart: &Chart) -> Html {
    let curves: Vec<_> = chart.series.iter().map(|series| (series.name.clone(), series.tone, series.dashed)).collect();
    html! { <Key {curves} /> }
}

pub fn save_buttons(chart: &Rc<Chart>) -> Html {
    row(["CSV", "SVG", "PNG"].map(|format| {
        let label = format!("{format} of {}", chart.title);
        let chart = chart.clone();
        let onclick = move |_| match format {
            "CSV" => download::bytes(&chart.title, "csv", export::chart(&chart).as_bytes()),
            "SVG" => download::bytes(&chart.title, "svg", chart::svg(&chart).as_bytes()),
            _ => slide::of_chart(&chart).iter().for_each(|png| download::url(&chart.title, "png", png)),
        };
        html! { <button type="button" class="quiet" aria-label={label} {onclick}>{format}</button> }
    }))
}

pub fn save_table_button(table: &Table) -> Html {
    let label = format!("Table as CSV: {}", table.title);
    let table = table.clone();
    let onclick = move |_| download::bytes(&table.title, "csv", export::table(&table).as_bytes());
    html! { <button type="button" class="quiet" aria-label={label} {onclick}>{"Table as CSV"}</button> }
}
