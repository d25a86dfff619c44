//! One run's measured quantities, and what the theorems say of them.

use super::lines::{LINES, Line, RISK};
use crate::{
    gp::{Prediction, Prior, frontier::Frontier},
    methods::{
        fuser::Distributed,
        lidgpr::{constants::printed_gain, fusion::Fusion, tables::Tables},
    },
    simulation::{Simulation, context::RunContext, metrics::Score},
    study::{
        draws::Trial,
        numbers::mean,
        tally::{Figure, Sheet},
    },
};
use std::sync::Arc;

/// Relative room for rounding, where a bound is met with equality.
const SLACK: f64 = 1e-9;

/// One agent's figures at one step.
struct Figures([f64; LINES]);

impl Figures {
    fn set(&mut self, line: Line, value: f64) {
        self.0[line as usize] = value;
    }
}

/// What stays the same throughout a run.
struct Facts<'a> {
    context: &'a RunContext,
    prior: Prior,
    scored: Vec<usize>,
    /// As the models assume them.
    tables: Tables,
    noises: Vec<f64>,
    /// ‖η − μ₀‖, ℓ_η and ε.
    height: f64,
    slope: f64,
    epsilon: f64,
    /// The mean over test points of κ(distance to Z_agg).
    closeness: f64,
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NAN, f64::max)
}

/// ℓ_η, estimated as the steepest slope between neighbouring test points. NaN without a true field.
pub fn steepest(context: &RunContext) -> f64 {
    let (Some(truth), nx, [px, py]) = (&context.truth, context.grid().nx(), context.grid().pitch()) else {
        return f64::NAN;
    };
    let values = &truth.values;
    // Past an edge or a mask there is no slope, and `max` turns its NaN into 0.
    let square =
        |from: usize, to: Option<&f64>, pitch: f64| to.map_or(0.0, |to| ((to - values[from]) / pitch).powi(2).max(0.0));
    let right = |point: usize| values.get(point + 1).filter(|_| point % nx + 1 < nx);
    largest((0..values.len()).map(|k| square(k, right(k), px) + square(k, values.get(k + nx), py))).sqrt()
}

pub fn run(trial: &Trial, context: &Arc<RunContext>, marks: &[usize], sheet: &mut Sheet) {
    let facts = Facts::of(trial, context);
    let shared = &context.config.shared;
    let mut simulation = Simulation::on(context.clone());
    let mut distances = trial.blank_distances();
    let mut fusions: Vec<Fusion> = distances.iter().map(|_| Fusion::default()).collect();
    let mut at_gain_one = Prediction::default();
    while simulation.advance() {
        simulation.samples.iter().for_each(|sample| distances[sample.agent as usize].cover(context.grid(), sample.at));
        if marks.binary_search(&simulation.step()).is_err() {
            continue;
        }
        let estimates: Vec<Distributed> = simulation.agents.iter().filter_map(|agent| agent.distributed()).collect();
        let beliefs: Vec<_> = simulation.agents.iter_mut().map(|agent| agent.predict()).collect();
        // By agent, then shared point: κ(distance to the agent's nearest sample)².
        let known: Vec<Vec<f64>> = distances
            .iter()
            .map(|map| shared.iter().map(|&point| facts.kappa(map.limit(context.grid(), point)).powi(2)).collect())
            .collect();
        let team: Vec<f64> = (0..shared.len()).map(|k| mean(known.iter().map(|row| row[k]))).collect();
        let exact = product_of_experts(shared, &beliefs.iter().map(|maps| maps.local).collect::<Vec<_>>());
        let drift = root_mean(exact.iter().enumerate().map(|(k, [_, precision])| {
            mean(estimates.iter().map(|estimate| 1.0 / estimate.variance[k])) / precision - 1.0
        }));
        let mut rows = Vec::new();
        for (agent, fusion) in fusions.iter_mut().enumerate() {
            let mut figures = Figures([f64::NAN; LINES]);
            let maps = beliefs[agent];
            let estimate = &estimates[agent];
            fusion.fuse(&facts.tables, 1.0, maps.local, &states(estimate), &mut at_gain_one);
            facts.part_one(agent, &distances[agent], maps.local, &mut figures);
            facts.drops(maps.local, [&at_gain_one, maps.fused], &mut figures);
            facts.part_two(agent, fusion, [&team, &known[agent]], &mut figures);
            facts.steady_state(agent, &mut figures);
            let gaps = estimate.mean.iter().zip(&exact).map(|(estimate, [exact, _])| estimate - exact);
            figures.set(Line::MeanGap, root_mean(gaps) / facts.signal().sqrt());
            let gaps =
                estimate.variance.iter().zip(&exact).map(|(variance, [_, exact])| 1.0 / (variance * exact) - 1.0);
            figures.set(Line::PrecisionGap, root_mean(gaps));
            figures.set(Line::Drift, if drift < SLACK { 0.0 } else { drift });
            rows.push(figures);
        }
        for line in 0..LINES {
            sheet.put_each(Figure::Theory, line, &rows.iter().map(|row| row.0[line]).collect::<Vec<_>>());
        }
    }
}

fn root_mean(values: impl Iterator<Item = f64>) -> f64 {
    mean(values.map(|value| value * value)).sqrt()
}

/// The mean and precision that consensus tracks at each shared point.
fn product_of_experts(shared: &[usize], locals: &[&Prediction]) -> Vec<[f64; 2]> {
    let at = |point: usize| {
        let precision = mean(locals.iter().map(|map| 1.0 / map.variance[point]));
        [mean(locals.iter().map(|map| map.mean[point] / map.variance[point])) / precision, precision]
    };
    shared.iter().map(|&point| at(point)).collect()
}

/// θ, ξ and λ, which do not depend on the gain.
fn states(estimate: &Distributed) -> Vec<f64> {
    let theta = estimate.mean.iter().zip(&estimate.variance).map(|(mean, variance)| mean / variance);
    let xi = estimate.variance.iter().map(|variance| 1.0 / variance);
    theta.chain(xi).chain(estimate.average_variance.iter().copied()).collect()
}

impl<'a> Facts<'a> {
    fn of(trial: &Trial, context: &'a RunContext) -> Self {
        let prior = context.config.prior;
        let grid = context.grid();
        let values = context.truth.iter().flat_map(|truth| &truth.values);
        let mut facts = Self {
            context,
            prior,
            scored: trial.scored(),
            tables: Tables::new(&context.config),
            noises: context.config.noises.iter().map(|&noise| prior.floored(noise)).collect(),
            height: largest(values.map(|value| (value - prior.mean).abs())),
            slope: steepest(context),
            epsilon: (largest(context.scenario.noises().into_iter()) / RISK).sqrt(),
            closeness: 0.0,
        };
        let mut to_shared = Frontier::new(grid);
        context.config.shared.iter().for_each(|&point| to_shared.cover(grid, grid.point(point)));
        facts.closeness = facts.over_points(|point| facts.kappa(to_shared.limit(grid, point)));
        facts
    }

    fn signal(&self) -> f64 {
        self.prior.kernel.signal_variance
    }

    /// κ at a squared distance, which is infinite before the first sample.
    fn kappa(&self, squared_distance: f64) -> f64 {
        self.signal() * self.prior.kernel.correlation(squared_distance)
    }

    fn over_points(&self, value: impl Fn(usize) -> f64) -> f64 {
        mean(self.scored.iter().map(|&point| value(point)))
    }

    /// σ_f² σᵢ²/(σ_f² + σᵢ²): the variance at a sample, and so everywhere once samples are dense.
    fn floor(&self, noise: f64) -> f64 {
        self.signal() * noise / (self.signal() + noise)
    }

    fn part_one(&self, agent: usize, distances: &Frontier, local: &Prediction, figures: &mut Figures) {
        let signal = self.signal();
        let noise = self.noises[agent];
        let farthest = largest(self.scored.iter().map(|&point| distances.limit(self.context.grid(), point)));
        let dispersion = if farthest.is_finite() { farthest.sqrt() } else { f64::NAN };
        let kappa = self.kappa(farthest);
        let score = Score::of(local, self.context, 0);
        let floor = self.floor(noise);
        let ceiling = signal - kappa * kappa / (signal + noise);
        let allowed = floor - SLACK * signal..=ceiling + SLACK * signal;
        figures.set(Line::Dispersion, dispersion);
        figures.set(Line::VarianceFloor, floor);
        figures.set(Line::VarianceCeiling, ceiling);
        figures.set(Line::MeanVariance, score.variance);
        figures.set(Line::LargestVariance, largest(self.scored.iter().map(|&point| local.variance[point])));
        figures
            .set(Line::WithinVariance, self.over_points(|point| f64::from(allowed.contains(&local.variance[point]))));
        if let Some(truth) = self.context.truth.as_ref().filter(|_| dispersion.is_finite()) {
            let error = |point: usize| (local.mean[point] - truth.values[point]).abs();
            let bound = (1.0 - kappa / (signal + noise)) * self.height + self.slope * dispersion + self.epsilon;
            figures.set(Line::ErrorCeiling, bound);
            figures.set(Line::RootMeanError, score.error.sqrt());
            figures.set(Line::LargestError, largest(self.scored.iter().map(|&point| error(point))));
            figures.set(Line::WithinError, self.over_points(|point| f64::from(error(point) <= bound * (1.0 + SLACK))));
        }
    }

    fn drops(&self, local: &Prediction, fused: [&Prediction; 2], figures: &mut Figures) {
        let alone = Score::of(local, self.context, 0);
        let lines = [
            [Line::VarianceDrop, Line::ErrorDrop, Line::ErrorRose],
            [Line::PrintedVarianceDrop, Line::PrintedErrorDrop, Line::PrintedErrorRose],
        ];
        for (map, [variance, error, rose]) in fused.into_iter().zip(lines) {
            let score = Score::of(map, self.context, 0);
            figures.set(variance, alone.variance - score.variance);
            figures.set(error, alone.error - score.error);
            if !score.error.is_nan() {
                figures.set(rose, f64::from(score.error > (1.0 + SLACK) * alone.error));
            }
        }
        let sound = |variance: f64, local: f64| variance > 0.0 && variance <= local * (1.0 + SLACK);
        let both = |point: usize| fused.iter().all(|map| sound(map.variance[point], local.variance[point]));
        figures.set(Line::NoLessSure, self.over_points(|point| f64::from(both(point))));
    }

    /// κ(z*, a)² · (mean over j of κ(a, Zⱼ)² − (σ_f² + σ²_max)/(σ_f² + σᵢ²) · κ(a, Zᵢ)²), for z*'s usable point a.
    fn part_two(&self, agent: usize, fusion: &Fusion, [team, own]: [&[f64]; 2], figures: &mut Figures) {
        let signal = self.signal();
        let ratio = (signal + largest(self.noises.iter().copied())) / (signal + self.noises[agent]);
        let order = |(k, correlation, _): (usize, f64, _)| (signal * correlation).powi(2) * (team[k] - ratio * own[k]);
        figures
            .set(Line::VarianceOrder, self.over_points(|point| fusion.anchor(&self.tables, point).map_or(0.0, order)));
        figures.set(Line::ErrorOrder, self.closeness);
        figures.set(Line::Usable, mean(fusion.usable.iter().map(|&usable| f64::from(usable))));
    }

    fn steady_state(&self, agent: usize, figures: &mut Figures) {
        let above = |of: &dyn Fn(f64) -> f64| {
            f64::from(of(self.noises[agent]) > (1.0 + SLACK) * mean(self.noises.iter().map(|&noise| of(noise))))
        };
        figures.set(Line::Noise, self.context.config.noises[agent]);
        figures.set(Line::PrintedGain, printed_gain(&self.prior, &self.noises, agent));
        figures.set(Line::AboveInVariance, above(&|noise| self.floor(noise)));
        figures.set(Line::AboveInNoise, above(&|noise| noise));
    }
}
