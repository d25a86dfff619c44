//! A run's learning curves and its slice, as charts.

use super::state::PlayerState;
use crate::editor::{
    mismatch::{any_fault, has_own_prior},
    view::Quantity,
};
use lidgpr::unstable::{
    chart::{Chart, Series, Tone},
    simulation::{
        metrics::{AgentScore, Score},
        timeline::Timeline,
    },
};

const MOST_POINTS: usize = 240;

/// Of the first `count` steps, enough for a smooth curve, and always the last.
pub fn plotted_steps(count: usize) -> Vec<usize> {
    let stride = count.div_ceil(MOST_POINTS).next_power_of_two();
    (0..count.saturating_sub(1)).step_by(stride).chain(count.checked_sub(1)).collect()
}

/// Up to the step shown, for the mean over agents or for the selected one.
pub fn learning(state: &mut PlayerState, quantity: Quantity) -> Chart {
    let step = state.clock.step;
    let view = state.view.clone();
    let scenario = state.scenario().clone();
    let curve = |name: String, tone, dashed, known: usize, score: &dyn Fn(usize) -> Score| {
        let steps = plotted_steps(known.min(step + 1));
        let pick = |score: Score| if quantity == Quantity::Variance { score.variance } else { score.error };
        let (x, y) = steps.iter().map(|&step| (step as f64, pick(score(step)))).unzip();
        Series { name, tone, dashed, x, y, spread: Vec::new() }
    };
    let of = |timeline: &Timeline, step: usize| -> AgentScore {
        if view.agent_curves { timeline.curves.at(step)[view.agent] } else { timeline.curves.team[step] }
    };
    let main = &state.run.main;
    let method = scenario.method;
    let together = format!("together ({})", method.about().name);
    let central = &main.curves.central_nearest;
    let mut series = vec![
        curve("alone".into(), Tone::Alone, false, main.curves.len(), &|step| of(main, step).alone),
        curve(together, method.tone(), false, main.curves.len(), &|step| of(main, step).fused),
        curve("central nearest".into(), Tone::Central, true, central.len(), &|step| central[step]),
    ];
    if let Ok(full) = &main.central_full {
        series.push(curve("central full".into(), Tone::Central, false, full.scores.len(), &|step| full.scores[step]));
    }
    if let Some(second) = state.run.comparison() {
        let other = view.comparison.method;
        let name = format!("second ({})", other.about().name);
        let alike = other.tone() == method.tone();
        series.insert(2, curve(name, other.tone(), alike, second.curves.len(), &|step| of(second, step).fused));
    }
    let y_label = match quantity {
        Quantity::Variance => "mean variance",
        _ if scenario.field.is_none() => "error before learning",
        _ => "mean squared error",
    };
    let whose =
        if view.agent_curves { format!("agent {}", scenario.agent_name(view.agent)) } else { "all agents".into() };
    Chart {
        title: format!("Learning curves, {whose}: {y_label}"),
        x_label: "step".into(),
        y_label: y_label.into(),
        series,
        ..Chart::default()
    }
}

/// The error alone, when talking, and with every sample in one place, in plain words.
pub fn summary(state: &mut PlayerState) -> Chart {
    summary_of(state, Quantity::Error)
}

pub fn summary_of(state: &mut PlayerState, quantity: Quantity) -> Chart {
    let mut chart = learning(state, quantity);
    // Far behind the others, as it is just after a seek, its end would be misread.
    let is_near = |best: &Series| best.x.last().is_some_and(|&end| 2.0 * end >= state.clock.step as f64);
    // The baseline keeps the first guess of the kernel, so it is no yardstick for robots that learn theirs.
    let learns = state.scenario().tuning.learn_kernel;
    let best = chart.series.pop_if(|last| !last.dashed).filter(|best| is_near(best) && !learns);
    chart.series.truncate(2);
    chart.series[1].name = "talking".into();
    // With a prior that does not suit the field, having every sample is not the best.
    let last = |series: &Series| series.y.last().copied().unwrap_or(f64::NAN);
    let is_beaten = best.as_ref().is_some_and(|best| chart.series.iter().any(|other| 1.2 * last(other) < last(best)));
    // The baseline believes its kernel and every sample.
    let scenario = state.scenario();
    let is_misled = any_fault(scenario) || has_own_prior(scenario);
    let name = if is_beaten || is_misled { "all samples" } else { "best possible" };
    chart.series.extend(best.map(|best| Series { name: name.into(), dashed: true, ..best }));
    Chart { y_label: String::new(), ..chart }
}

/// The selected agent's means and 95% bands along the view's line.
pub fn slice(state: &mut PlayerState) -> Option<Chart> {
    let agent = state.view.agent;
    let scenario = state.scenario().clone();
    let slice = state.run.main.shown.slice(agent, state.view.slice?);
    let line = |name: &str, tone, y, spread| Series {
        name: name.into(),
        tone,
        dashed: tone == Tone::Reference,
        x: slice.distances.clone(),
        y,
        spread,
    };
    let band = |name, tone, intervals: &[[f64; 3]]| {
        let (means, spreads) = intervals.iter().map(|[_, mean, high]| (*mean, high - mean)).unzip();
        line(name, tone, means, spreads)
    };
    let mut series = vec![
        band("alone, 95% band", Tone::Alone, &slice.alone),
        band("together, 95% band", scenario.method.tone(), &slice.fused),
    ];
    series
        .extend(scenario.field.is_some().then(|| line("true field", Tone::Reference, slice.truth.clone(), Vec::new())));
    let y_label = if scenario.labels.value.is_empty() { "value".into() } else { scenario.labels.value.clone() };
    let title = format!("Slice through agent {}'s map", scenario.agent_name(agent));
    Some(Chart { title, x_label: "distance along the line".into(), y_label, series, ..Chart::default() })
}
