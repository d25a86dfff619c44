//! A chart's canvas and its legend.

use crate::{
    ui::{
        paint::{
            Picture,
            colours::{Theme, css},
        },
        state::Page,
        surface::surface,
    },
    util::chart::Chart,
    util::words::significant,
};
use yew::prelude::*;

/// The canvas, labelled with each curve's last value.
pub fn figure(picture: Picture, chart: &Chart) -> Html {
    let ends = chart
        .series
        .iter()
        .take(12)
        .filter_map(|series| Some(format!("{} {}", series.name, significant(*series.y.last()?, 4))));
    let label = format!("{}. Last values: {}.", chart.title, ends.collect::<Vec<_>>().join(", "));
    html! { <div class="canvas chart" role="img" aria-label={label}>{surface(picture)}</div> }
}

pub fn legend(page: &Page, chart: &Chart) -> Html {
    let entries = chart.series.iter().map(|series| {
        let style = format!("--tone:{}", css(Theme::new(page.dark).tone(series.tone)));
        html! { <li class={series.dashed.then_some("dashed")} {style}>{&series.name}</li> }
    });
    html! { <ul class="legend">{for entries}</ul> }
}
