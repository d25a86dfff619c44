//! Appendix A's online variant: σ_f² over one run, and what it does to the maps.

use crate::{
    agent::signal::RunningSignal,
    chart::{Chart, Tone},
    error::Result,
    scenario::{Scenario, limits},
    simulation::{Simulation, context::RunContext, metrics::Scorer},
    study::{
        cells::{figure, yes},
        cost::Cost,
        draws::Trial,
        numbers::{floats, marks, mean},
        report::{Report, chart, curve},
    },
};
use std::sync::Arc;

/// The cost of a run with σ_f² fixed and another with it online, or why they are left out.
pub fn cost(scenario: &Scenario) -> Result<Cost, String> {
    let online = scenario.with(|spec| spec.tuning.online_signal_variance = true).map_err(|error| error.to_string())?;
    let one = Cost::of_team(&online, scenario.steps);
    let both = one.then(one).keeping(scenario, 0);
    both.over_budget(1, limits::BASELINE_MEMORY).map_or(Ok(both), Err)
}

/// What a run came to.
struct Run {
    /// By mark, then agent: the σ_f² in use, and the agent's own estimate before the floor.
    history: Vec<Vec<[f64; 2]>>,
    error: f64,
    least_variance: f64,
    rounds: (usize, bool),
}

fn play(context: &Arc<RunContext>, marks: &[usize]) -> Run {
    let mut simulation = Simulation::on(context.clone());
    let mut scorers = vec![Scorer::default(); simulation.agents.len()];
    let mut signals = vec![RunningSignal::default(); simulation.agents.len()];
    let mut run = Run { history: Vec::new(), error: f64::NAN, least_variance: f64::INFINITY, rounds: (0, false) };
    loop {
        let step = simulation.step();
        run.error = mean(simulation.agents.iter_mut().zip(&mut scorers).map(|(agent, scorer)| {
            let fused = agent.predict().fused;
            // Unlike `min`, this keeps a NaN, which must show.
            let lower =
                |least: f64, &variance: &f64| if variance < least || variance.is_nan() { variance } else { least };
            run.least_variance = fused.variance.iter().fold(run.least_variance, lower);
            scorer.score(fused, context, step).error
        }));
        if marks.binary_search(&step).is_ok() {
            let values =
                simulation.agents.iter().zip(&signals).map(|(agent, own)| [agent.signal_variance(), own.estimate]);
            run.history.push(values.collect());
        }
        if !simulation.advance() {
            return Run { rounds: simulation.tuning_rounds, ..run };
        }
        for sample in &simulation.samples {
            signals[sample.agent as usize].update(sample.value - context.scenario.prior_mean, sample.noise);
        }
    }
}

pub fn write(context: &Arc<RunContext>, report: &mut Report) -> Result<()> {
    let scenario = &context.scenario;
    let marks = marks(&context.scenario);
    if let Err(why) = cost(scenario) {
        report.notes.push(format!("The online variant is off: {why}."));
        return Ok(());
    }
    let trial = Trial::on(context.clone(), scenario.seed)?;
    let run = |online| trial.restage(&|spec| spec.tuning.online_signal_variance = online).map(|on| play(&on, &marks));
    let fixed = run(false)?;
    let online = run(true)?;
    report.panels(scenario.agents.len(), &|agent| {
        let over_time = |run: &Run, part: usize| {
            let at = |row: &Vec<[f64; 2]>| agent.map_or(mean(row.iter().map(|each| each[part])), |agent| row[agent][part]);
            run.history.iter().map(at).collect()
        };
        let series = vec![
            curve("In use", Tone::LIDGPR, false, floats(&marks), over_time(&online, 0)),
            curve("Own estimate", Tone::Alone, false, floats(&marks), over_time(&online, 1)),
            curve("Floor", Tone::Reference, true, floats(&marks), over_time(&fixed, 0)),
        ];
        let caption = "Each agent keeps a running mean of (y − μ₀)² − σᵢ². The largest is used, and never less than the scenario's σ_f².";
        Chart { series, ..chart("Online σ_f²", ["step", "σ_f²"], caption) }
    });
    if online.history.iter().flatten().all(|[in_use, _]| *in_use == scenario.kernel.signal_variance) {
        report.notes.push("No online estimate rose above the scenario's σ_f², so it changed nothing.".into());
    }
    let exchanges = [["–".into(), "–".into()], [online.rounds.0.to_string(), yes(!online.rounds.1)]];
    let rows = [("fixed", fixed), ("online", online)].into_iter().zip(exchanges).map(|((name, run), exchange)| {
        let last = mean(run.history.last().into_iter().flatten().map(|each| each[0]));
        let figures = [last, run.error / trial.power, run.least_variance].map(figure);
        [name.into()].into_iter().chain(figures).chain(exchange).collect()
    });
    let columns =
        ["σ_f²", "at the end", "relative error", "least fused variance", "most rounds a step", "always agreed"];
    report.table("Online σ_f² (appendix A)", &columns, rows.collect());
    Ok(())
}
