//! Cross-validation on logs, where there is no true field: how well the team predicts agents that it has never heard from.

use super::{Simulation, metrics::Z_95};
use crate::{
    agent::Agent,
    chart::Table,
    error::{Error, Result, count_within},
    scenario::{Scenario, limits},
    words::{grouped, significant},
    world::{
        Point,
        grid::{Grid, corners},
        path::Path,
    },
};
use serde::{Deserialize, Serialize};

/// In a larger team, agents take turns to have their maps scored. Their maps are much alike, so the figures hardly move.
const MAPS_A_STEP: usize = 32;

/// Fold k leaves out the agents at places k, k + folds, and so on. They are taken out of the network too.
pub struct Validation {
    scenario: Scenario,
    folds: usize,
    maps_a_step: usize,
}

/// Sums over left-out readings. Each reading counts once, with its mean over the maps of the agents that stayed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Totals {
    readings: f64,
    /// Squared errors of the fused maps, the local maps, the mean of all other readings, and that of the same step's.
    squares: [f64; 4],
    covered: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Outcome {
    pub rmse: f64,
    /// The share of readings within the 95% interval, which allows for the left-out agent's own noise.
    pub coverage: f64,
    pub rmse_alone: f64,
    pub rmse_of_mean: f64,
    pub rmse_of_step_mean: f64,
    pub readings: usize,
}

/// A left-out reading, with the noise variance of the agent that took it.
struct Reading {
    at: Point,
    value: f64,
    noise: f64,
}

fn readings(scenario: &Scenario, agents: impl Iterator<Item = usize>, step: usize) -> Vec<Reading> {
    let reading = |agent: usize| {
        let Path::Log { samples } = &scenario.agents[agent].path else { return None };
        let [x, y, value] = (*samples.get(step - 1)?)?;
        Some(Reading { at: [x, y], value, noise: scenario.agents[agent].noise_variance })
    };
    agents.filter_map(reading).collect()
}

impl Validation {
    /// With fewer agents than `folds`, each is left out in turn.
    pub fn new(scenario: &Scenario, folds: usize) -> Result<Self> {
        count_within("folds", folds, [2, limits::AGENTS])?;
        if let Some(agent) = scenario.agents.iter().position(|agent| !matches!(agent.path, Path::Log { .. })) {
            let problem =
                "is not a log. Validation is for recorded readings; a simulated field is scored against itself";
            return Err(Error::invalid(format!("agents[{agent}].path"), problem));
        }
        if scenario.agents.iter().filter(|agent| agent.path.sample_count(scenario.steps) > 0).count() < 2 {
            return Err(Error::invalid(
                "agents",
                "validation needs at least two with readings, one to leave out and one to learn. \
                 If the data has stations, choose their column as the agent when importing",
            ));
        }
        Ok(Self { scenario: scenario.clone(), folds: folds.min(scenario.agents.len()), maps_a_step: MAPS_A_STEP })
    }

    /// Scores every map at every step, however large the team.
    #[cfg(feature = "cli")]
    pub fn with_all_maps(self) -> Self {
        Self { maps_a_step: usize::MAX, ..self }
    }

    pub fn folds(&self) -> usize {
        self.folds
    }

    /// Plays the run without one fold's agents. After each step, the others predict that step's left-out readings.
    pub fn fold(&self, fold: usize) -> Result<Totals> {
        let whole = &self.scenario;
        let left_out = (fold..self.scenario.agents.len()).step_by(self.folds);
        let rest = whole.with(|spec| left_out.clone().rev().for_each(|agent| spec.remove_agent(agent)))?;
        let kept = |step: usize| readings(&rest, 0..rest.agents.len(), step).into_iter().map(|reading| reading.value);
        let overall = mean((1..=rest.steps).flat_map(kept)).unwrap_or(rest.prior_mean);
        let mut simulation = Simulation::new(&rest).in_parallel();
        let grid = simulation.context.grid().clone();
        let mut totals = Totals::default();
        let turns = rest.agents.len().div_ceil(self.maps_a_step);
        for step in 1..=rest.steps {
            let readings = readings(whole, left_out.clone(), step);
            let of_step = mean(kept(step)).unwrap_or(overall);
            let around = |reading: &Reading| corners(rest.grid, grid.domain.shares(reading.at)).map(|corner| corner.0);
            let points: Vec<usize> = readings.iter().flat_map(around).collect();
            let mut scored: Vec<Option<Totals>> =
                (0..rest.agents.len()).map(|agent| (agent % turns == step % turns).then(Totals::default)).collect();
            simulation.advance_with(&mut scored, &|agent, slot| {
                slot.iter_mut().for_each(|totals| totals.score(agent, &grid, &readings, &points));
            });
            let share = 1.0 / scored.iter().flatten().count() as f64;
            scored.iter().flatten().for_each(|agent| totals.add(agent, share));
            for Reading { value, .. } in readings {
                let squares = [0.0, 0.0, (value - overall).powi(2), (value - of_step).powi(2)];
                totals.add(&Totals { readings: 1.0, squares, covered: 0.0 }, 1.0);
            }
        }
        Ok(totals)
    }
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

impl Totals {
    fn score(&mut self, agent: &mut Agent, grid: &Grid, readings: &[Reading], points: &[usize]) {
        if readings.is_empty() {
            return;
        }
        let maps = agent.predict_at(points);
        for &Reading { at, value, noise } in readings {
            let [fused, alone] = [maps.fused, maps.local].map(|map| (grid.interpolate(&map.mean, at) - value).powi(2));
            let covered = fused <= Z_95 * Z_95 * (grid.interpolate(&maps.fused.variance, at) + noise);
            self.add(&Self { readings: 0.0, squares: [fused, alone, 0.0, 0.0], covered: covered.into() }, 1.0);
        }
    }

    fn add(&mut self, other: &Self, share: f64) {
        self.readings += share * other.readings;
        self.covered += share * other.covered;
        self.squares.iter_mut().zip(other.squares).for_each(|(sum, square)| *sum += share * square);
    }
}

impl Outcome {
    pub fn of(folds: &[Totals]) -> Self {
        let mut all = Totals::default();
        folds.iter().for_each(|fold| all.add(fold, 1.0));
        let [rmse, rmse_alone, rmse_of_mean, rmse_of_step_mean] = all.squares.map(|sum| (sum / all.readings).sqrt());
        let coverage = all.covered / all.readings;
        let readings = all.readings as usize;
        Self { rmse, coverage, rmse_alone, rmse_of_mean, rmse_of_step_mean, readings }
    }

    pub fn table(&self) -> Table {
        let coverage = format!("{}%", significant(100.0 * self.coverage, 3));
        let rows = [
            ("the others' fused maps", self.rmse, coverage),
            ("their maps alone", self.rmse_alone, String::new()),
            ("the mean of their readings at that step", self.rmse_of_step_mean, String::new()),
            ("the mean of all their readings", self.rmse_of_mean, String::new()),
        ];
        Table {
            title: format!("{} readings of agents that were left out", grouped(self.readings as u64)),
            columns: ["predicted by", "RMSE", "95% coverage"].map(String::from).into(),
            rows: rows
                .into_iter()
                .map(|(name, rmse, coverage)| vec![name.into(), significant(rmse, 4), coverage])
                .collect(),
        }
    }
}
