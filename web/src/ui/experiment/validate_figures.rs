//! Where each fold's agents took their readings, and how well those were predicted.

use crate::ui::{
    paint::{axes, pen::Pen},
    services::player::Player,
    widgets::{canvas::Canvas, chart::save_table_button},
};
use lidgpr::unstable::{
    chart::Tone,
    simulation::{context::own_samples, validation::Outcome},
    study::{Report, comparison_result::LEAST_COVERAGE},
    words::{grouped, significant},
};
use std::collections::HashSet;
use yew::prelude::*;

/// The map shows no more readings than this, the earliest of each agent. Those of a simulated field are slow to take.
const MOST_LOGGED: usize = 20_000;
const MOST_SIMULATED: usize = 2_000;

pub fn fold_map(player: &Player, folds: usize) -> Html {
    let context = player.with(|state| state.run.context().clone());
    let label = format!("Where the readings were taken, coloured by which of {folds} folds leaves them out");
    let paint = move |pen: Pen| {
        let scenario = &context.scenario;
        let truth = context.truth.as_deref();
        let titles = [&*scenario.labels.x, &*scenario.labels.y];
        let frame = axes::map_frame(pen.size, pen.unit, scenario.domain, titles, 12.0);
        let most = if truth.is_some() { MOST_SIMULATED } else { MOST_LOGGED };
        let steps = scenario.steps.min(most / scenario.agents.len());
        let mut dots = HashSet::new();
        for agent in 0..scenario.agents.len() {
            let places = own_samples(scenario, truth, agent, steps).map(|sample| frame.screen_from_world(sample.at));
            dots.extend(places.map(|at| (agent % folds.max(1), at.map(|place| place.round() as i32))));
        }
        let radius = pen.unit * (60.0 / (dots.len() as f64).sqrt()).clamp(1.5, 6.0);
        pen.block(frame.corner, frame.size, pen.theme.fog, 0.5);
        frame.clipped(&pen, || {
            for fold in 0..folds {
                pen.begin();
                dots.iter().filter(|dot| dot.0 == fold).for_each(|dot| _ = pen.circle(dot.1.map(f64::from), radius));
                pen.fill(pen.theme.tone(Tone::Method(fold)), 0.9);
            }
        });
        axes::around_map(&pen, &frame, titles);
    };
    html! { <div class="canvas"><Canvas {label} {paint} /></div> }
}

/// `value` is what the readings are called.
pub fn results(report: &Report, value: &str) -> Html {
    let outcome = Outcome::of(&report.folds);
    let notes = html! { <ul class="notes">{for report.notes.iter().map(|note| html! { <li>{note}</li> })}</ul> };
    if outcome.readings == 0 {
        return notes;
    }
    let rivals = [
        ("The team's maps, after talking", outcome.rmse),
        ("Each agent alone", outcome.rmse_alone),
        ("The mean of that step's readings", outcome.rmse_of_step_mean),
        ("The mean of all readings", outcome.rmse_of_mean),
    ];
    let worst = rivals.iter().map(|rival| rival.1).fold(f64::MIN_POSITIVE, f64::max);
    let bars = rivals.map(|(name, rmse)| {
        html! { <tr><th scope="row">{name}</th><td><span class="gap-bar" style={format!("--share:{}", rmse / worst)} /></td><td>{significant(rmse, 4)}</td></tr> }
    });
    let overconfident = outcome.coverage < LEAST_COVERAGE;
    let unfinished = (!report.is_finished()).then(|| format!("unfinished: {} of {} folds", report.done, report.total));
    let saved = outcome.table().with_remark(&unfinished.unwrap_or_default());
    html! {
        <>
            <div class="headlines">
                <p class="gain"><b>{significant(outcome.rmse, 3)}</b>{"RMSE"}if !value.is_empty() { {format!(" of {value}")} }</p>
                <p class={classes!("gain", overconfident.then_some("overconfident"))}>
                    <b>{format!("{:.1}%", 100.0 * outcome.coverage)}</b>
                    {if overconfident { "within the 95% intervals: overconfident" } else { "within the 95% intervals" }}
                </p>
            </div>
            <table class="rivals">
                <caption>{format!("RMSE on {} left-out readings", grouped(outcome.readings as u64))}<span class="aside">{", lower is better"}</span></caption>
                <tbody>{for bars}</tbody>
            </table>
            <div class="tables">{save_table_button(&saved)}</div>
            {notes}
        </>
    }
}
