//! Which of the paper's assumptions a run meets.

use super::measure::steepest;
use crate::{
    methods::{
        lidgpr::constants::{condition_threshold, meets_condition},
        shared::covering_radius,
    },
    network::{Network, assumptions, weights::Weights},
    simulation::{Simulation, context::RunContext},
    study::{
        cells::{figure, yes},
        draws::Trial,
        report::Report,
    },
    words::rounded_up,
    world::field::Field,
};
use std::sync::Arc;

/// The weights to judge: the network's cycle if it never changes, or else those really used in the first steps.
fn weights(context: &Arc<RunContext>, report: &mut Report) -> Vec<Arc<Weights>> {
    let scenario = &context.scenario;
    let mut simulation = Simulation::on(context.clone());
    if !matches!(scenario.network, Network::Range { .. } | Network::Recorded { .. })
        && scenario.radio.loss == 0.0
        && scenario.events.is_empty()
    {
        return simulation.cycle();
    }
    // Finding b can take the square of the steps times the square of the agents.
    let steps = (4000 / scenario.agents.len()).min(500).min(scenario.steps);
    report.notes.push(format!("The links change, so they are judged on the first {steps} steps of the first run."));
    (0..steps).filter_map(|_| simulation.advance().then(|| simulation.weights.clone()).flatten()).collect()
}

/// Whether A(t) ⋯ A(1) is the same for every t > 1. Once a whole cycle leaves it alone, all later ones do.
fn product_is_constant(cycle: &[Arc<Weights>]) -> bool {
    (0..cycle[0].own.len()).all(|column| {
        let mut vector: Vec<f64> = (0..cycle[0].own.len()).map(|i| f64::from(i == column)).collect();
        (1..cycle.len() + 3).all(|t| {
            let Weights { own, heard, .. } = &*cycle[t % cycle.len()];
            let row = |i: usize| own[i] * vector[i] + heard[i].iter().map(|&(j, a)| a * vector[j]).sum::<f64>();
            let next: Vec<f64> = (0..vector.len()).map(row).collect();
            let before = std::mem::replace(&mut vector, next);
            t <= 2 || before.iter().zip(&vector).all(|(a, b)| (a - b).abs() < 1e-9)
        })
    })
}

pub fn write(trial: &Trial, context: &Arc<RunContext>, report: &mut Report) {
    let scenario = &context.scenario;
    let config = &context.config;
    let cycle = weights(context, report);
    let mut rows = Vec::new();
    let mut add = |name: &str, holds: Option<bool>, detail: String| {
        rows.push(vec![name.into(), holds.map_or("unknown".into(), yes), detail]);
    };
    let names = ["II.1 connected over time", "II.2 balanced weights", "II.3 weights not too small"];
    let lines = assumptions::Report::of(&cycle).lines(|agent| scenario.agent_name(agent));
    for (name, (holds, line)) in names.into_iter().zip(lines) {
        // The line ends with the assumption's number, which the name already gives.
        add(name, Some(holds), line.rsplit_once(" (II.").map_or(&line[..], |(detail, _)| detail).into());
    }
    add("IV.1 bounded, falling kernel", Some(true), "True of all four kernels".into());

    let (drawn, detail) = match scenario.field {
        Some(Field::Prior(own)) if own == Default::default() => (Some(true), "Drawn from the scenario's prior"),
        Some(_) => (Some(false), "Choose a field drawn from the prior to meet it"),
        None => (None, "There is no true field"),
    };
    add("IV.5 field drawn from the prior", drawn, detail.into());
    let constant = product_is_constant(&cycle);
    let detail = if constant { "It does not change after two steps" } else { "It still changes after two steps" };
    add("IV.6 constant product of weights", Some(constant), detail.into());
    let slope = steepest(context);
    let detail = format!("Steepest slope between test points in the first run: {}", figure(slope));
    add("IV.7 Lipschitz field", slope.is_finite().then_some(true), detail);

    let threshold = condition_threshold(&config.prior, &config.noises).map_or(f64::NAN, rounded_up);
    let [has, needs] = [config.prior.kernel.signal_variance, threshold].map(figure);
    let detail = format!("σ_f² is {has}, and the first run needs {needs}");
    add("The condition on σ_f²", Some(meets_condition(&config.prior, &config.noises)), detail);

    let mut distances = trial.blank_distances();
    trial.samples.iter().for_each(|sample| distances[sample.agent as usize].cover(context.grid(), sample.at));
    let scored = trial.scored();
    let farthest = distances
        .iter()
        .flat_map(|map| scored.iter().map(|&point| map.limit(context.grid(), point)))
        .fold(0.0, f64::max);
    let dispersion = farthest.sqrt();
    let length = scenario.kernel.length_scale;
    let detail =
        format!("The largest ends at {}, and counts as small below ℓ = {}", figure(dispersion), figure(length));
    add("Dispersion near 0", Some(dispersion < length), detail);
    report.table("The paper's assumptions", &["assumption", "met", "detail"], rows);

    let radius = covering_radius(context.grid(), &config.shared, |point| context.is_scored(point));
    if radius.is_finite() {
        report
            .notes
            .push(format!("Covering radius: no test point is farther than {} from a shared point.", figure(radius)));
    }
}
