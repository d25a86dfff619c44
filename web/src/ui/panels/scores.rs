//! A table of each method's error, variance, calibration and traffic at the step shown.

use crate::ui::{
    figures::transport::PlayerProps,
    hooks::use_results,
    services::player::PlayerState,
    widgets::text::{hint, table},
};
use lidgpr::{
    Prediction,
    unstable::{
        chart::Table,
        protocol::saved::method_at,
        simulation::{
            context::RunContext,
            drift::Gap,
            metrics::{Calibration, Score},
            timeline::Timeline,
        },
        words::{grouped, significant},
    },
};
use std::ops::Range;
use yew::prelude::*;

/// Scoring the calibration of more points than this, over all agents, would hold up the page.
const MOST_POINTS: usize = 150_000;

/// Error, variance, coverage in percent and negative log predictive density.
fn measure(map: &Prediction, score: Option<Score>, context: &RunContext, step: usize) -> [f64; 4] {
    let score = score.unwrap_or_else(|| Score::of(map, context, step));
    let calibration = Calibration::of(map, context, step);
    [
        score.error,
        score.variance,
        calibration.map_or(f64::NAN, |calibration| 100.0 * calibration.coverage),
        calibration.map_or(f64::NAN, |calibration| calibration.nlpd),
    ]
}

fn line(name: String, figures: [f64; 4], sent: Option<u64>) -> Vec<String> {
    let [error, variance, coverage, nlpd] = figures.map(|figure| significant(figure, 3));
    vec![
        name,
        error,
        variance,
        if figures[2].is_nan() { coverage } else { coverage + "%" },
        nlpd,
        sent.map_or("–".into(), grouped),
    ]
}

fn team_line(name: String, timeline: &mut Timeline, agents: Range<usize>, fused: bool) -> Vec<String> {
    let shown = &mut timeline.shown;
    let count = agents.len();
    let mut means = [0.0; 4];
    let step = shown.step();
    let scores = timeline.curves.at(shown.step());
    for agent in agents.clone() {
        let beliefs = shown.agents[agent].predict();
        let score = scores.get(agent);
        let (map, score) = if fused {
            (beliefs.fused, score.map(|score| score.fused))
        } else {
            (beliefs.local, score.map(|score| score.alone))
        };
        means
            .iter_mut()
            .zip(measure(map, score, &shown.context, step))
            .for_each(|(mean, figure)| *mean += figure / count as f64);
    }
    line(name, means, Some(if fused { shown.sent[agents].iter().sum::<u64>() / count as u64 } else { 0 }))
}

#[component]
pub fn Scores(PlayerProps { player }: &PlayerProps) -> Html {
    use_results(player, scores)
}

fn scores(state: &mut PlayerState) -> Html {
    let view = state.view.clone();
    let context = state.run.context().clone();
    let step = state.run.main.shown.step();
    let scenario = &context.scenario;
    let one = view.agent_curves || scenario.agents.len() * scenario.points() > MOST_POINTS;
    let agents = if one { view.agent..view.agent + 1 } else { 0..scenario.agents.len() };
    let mut rows = vec![
        team_line("alone".into(), &mut state.run.main, agents.clone(), false),
        team_line(
            format!("together ({})", method_at(scenario, step).about().name),
            &mut state.run.main,
            agents.clone(),
            true,
        ),
    ];
    rows.extend(
        state
            .run
            .comparison()
            .map(|second| team_line(format!("second ({})", view.comparison.method.about().name), second, agents, true)),
    );
    let main = &mut state.run.main;
    let nearest = main.curves.central_nearest.get(step).copied();
    let full = main.central_full.as_ref().ok().and_then(|full| full.scores.get(step).copied());
    rows.extend(
        main.shown
            .central_nearest()
            .map(|map| line("central nearest".into(), measure(map, nearest, &context, step), None)),
    );
    rows.extend(
        main.central_full_map().map(|map| line("central full".into(), measure(map, full, &context, step), None)),
    );
    let whose = if one { format!("Agent {}", scenario.agent_name(view.agent)) } else { "Mean of all agents".into() };
    let error = if scenario.field.is_some() { "squared error" } else { "error before learning" };
    let columns = ["method", error, "variance", "within 95% interval", "neg. log density", "numbers sent"]
        .map(String::from)
        .into();
    let gap = Gap::of(&mut main.shown).map(|gap| {
        let [drift, disagreement] =
            [gap.drift, gap.disagreement].map(|share| significant(if share < 1e-9 { 0.0 } else { 100.0 * share }, 2));
        hint(format!(
            "Consensus on precision: the agents differ by {disagreement}%, and their average has drifted by {drift}%."
        ))
    });
    let largest = main.shown.agents.iter().map(|agent| agent.message().numbers()).max().unwrap_or(0);
    html! {
        <div class="body scrolls" tabindex="0" role="group" aria-label="Scores at this step">
            {table(&Table { title: format!("{whose}, step {step}"), columns, rows })}
            {hint(format!("The largest message at this step has {} numbers.", grouped(largest as u64)))}
            {gap}
            {main.central_full.as_ref().err().map(|note| hint(note.clone()))}
        </div>
    }
}
