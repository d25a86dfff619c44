//! One run of an experiment, and its rows.

use super::{
    method_choice::MethodChoice,
    play::{Detail, Play},
    setting::Setting,
};
use crate::{error::Result, scenario::Scenario, simulation::context::RunContext};

/// One item of an experiment. It is plain data, which can be sent elsewhere and played there.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// The experiment's scenario, before the other three are applied.
    pub scenario: Scenario,
    /// What every agent uses.
    pub method: MethodChoice,
    /// The value of each varied key.
    pub setting: Setting,
    /// It takes the place of the scenario's.
    pub seed: u64,
}

/// How a run stands after one step. Scores are of the fused maps, and are means over agents and test points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The run's method.
    pub method: MethodChoice,
    /// The run's value of each varied key.
    pub setting: Setting,
    /// The run's seed.
    pub seed: u64,
    /// From 1.
    pub step: usize,
    /// The squared error. Without a true field, that of all samples so far, each predicted before it was learned.
    pub error: f64,
    /// The predictive variance.
    pub variance: f64,
    /// The share of test points whose true value lies in the 95% interval. NaN without a true field.
    pub coverage: f64,
    /// By the whole team so far, counted once for each listener.
    pub numbers_sent: u64,
}

impl Run {
    /// The scenario that is played, for whoever would drive its [`Simulation`](crate::Simulation) themselves. Restarts
    /// are left out, so that the method runs from start to end.
    pub fn resolve(&self) -> Result<Scenario> {
        let world = self.setting.of_world(&self.scenario)?;
        let method = self.setting.of_method(self.method, &world)?;
        world.with(|spec| {
            method.apply(spec);
            spec.seed = self.seed;
        })
    }

    /// Plays the run, one step for each row that is asked for. So count the rows to show progress, and stop asking to
    /// cancel.
    ///
    /// ```
    /// # fn main() -> Result<(), lidgpr::Error> {
    /// let scenario = lidgpr::Scenario::preset("paper")?;
    /// let runs = lidgpr::experiment::Experiment::new(&scenario).seeds(0..20).runs()?;
    /// let rows = runs[7].rows()?;
    /// assert_eq!(rows.len(), 25);
    /// for row in rows.take(3) {
    ///     assert!(row?.variance < 1.1);
    /// }
    /// # Ok(()) }
    /// ```
    pub fn rows(&self) -> Result<Rows> {
        let scenario = self.resolve()?;
        let steps = 1..scenario.steps + 1;
        Ok(Rows { play: Play::new(RunContext::new(&scenario)), run: self.clone(), steps })
    }
}

/// A run being played, from [`Run::rows`]. If a [`CustomMethod`](crate::CustomMethod) fails, its error is the last item.
pub struct Rows {
    play: Play,
    run: Run,
    steps: std::ops::Range<usize>,
}

impl Rows {
    /// What is amiss with the maps of the latest row, as [`Simulation::warnings`](crate::Simulation::warnings) words it.
    pub fn warnings(&mut self) -> Vec<String> {
        self.play.warnings()
    }
}

impl Iterator for Rows {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Result<Row>> {
        let step = self.steps.next()?;
        let scores = self.play.score_at(step, Detail::WithCalibration, &|| 0.0);
        if scores.is_err() {
            self.steps = 0..0;
        }
        Some(scores.map(|scores| Row {
            method: self.run.method,
            setting: self.run.setting.clone(),
            seed: self.run.seed,
            step,
            error: scores.fused.error(),
            variance: scores.fused.variance(),
            coverage: scores.fused.coverage,
            numbers_sent: scores.numbers_sent,
        }))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.steps.size_hint()
    }
}

impl ExactSizeIterator for Rows {}
