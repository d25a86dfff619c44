//! The chart of error against numbers sent, as the run plays and as a study's result.

use crate::ui::{
    hooks::use_painter,
    paint::{axes, pen::Pen},
    platform::download,
    services::player::{Painter, Player, Refresh},
    widgets::canvas::Canvas,
};
use lidgpr::unstable::{plot, study::comparison_result::Comparison, words::significant};
use yew::prelude::*;

const TITLE: &str = "Error against numbers sent";

fn paint(pen: &Pen, comparison: &Comparison) -> Option<()> {
    let corners = [[0.0; 2], pen.size.map(|side| side / pen.unit)];
    axes::on_canvas(pen, |sheet| _ = plot::comparison::draw(sheet, comparison, corners))
}

/// The chart in words.
fn describe(comparison: &Comparison) -> String {
    let methods = comparison.methods.iter().map(|result| {
        let [error, sent] = [significant(result.error.mean, 4), significant(comparison.sent_a_step(result).round(), 9)];
        let marks =
            [(result.is_overconfident(), ", overconfident"), (result.discloses_samples(), ", discloses samples")];
        let marks: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
        format!(" {}: {error} for {sent} numbers a step{marks}.", result.choice.label())
    });
    let [alone, limit] = [comparison.alone, comparison.limit].map(|error| significant(error.mean, 4));
    let step = comparison.step;
    let methods = methods.collect::<String>();
    format!("{TITLE}, step {step}. Alone: {alone}. Flooding limit: {limit}.{methods}")
}

#[derive(Properties, PartialEq)]
pub struct LiveChartProps {
    pub player: Player,
}

#[component]
pub fn LiveChart(LiveChartProps { player }: &LiveChartProps) -> Html {
    let painter = Painter::new(Refresh::WithResults, |pen, state| paint(pen, &state.run.compared_step()?.comparison));
    let painter = painter.described(|state| {
        let shown = state.run.compared_step()?;
        Some(if shown.is_complete { describe(&shown.comparison) } else { format!("{TITLE}, still being worked out.") })
    });
    let node = use_painter(player, painter);
    html! { <div class="canvas chart"><canvas ref={node} role="img" aria-label={TITLE} /></div> }
}

/// A study's chart, with a button that saves it.
pub fn figure(comparison: &Comparison, name: &str) -> Html {
    let label = describe(comparison);
    let painted = comparison.clone();
    let saved = comparison.clone();
    let name = name.to_string();
    let save = move |_| download::bytes("Comparison", "svg", plot::comparison::svg(&saved, &name).as_bytes());
    html! {
        <figure class="comparison-figure">
            <div class="heading">
                <h3>{TITLE}</h3>
                <button type="button" class="quiet" aria-label="SVG of the comparison" onclick={save}>{"SVG"}</button>
            </div>
            <div class="canvas chart"><Canvas {label} paint={move |pen: Pen| _ = paint(&pen, &painted)} /></div>
        </figure>
    }
}
