//! Scenarios, and the runs of an experiment on them.

use super::convert::{Floats, exception, from_json, refusal};
use lidgpr::{
    Method,
    experiment::{self, Experiment, MethodChoice, Run},
};
use pyo3::prelude::*;
use serde_json::Value;
use std::time::Instant;

#[pyclass(frozen, eq, module = "lidgpr._native")]
#[derive(PartialEq)]
pub struct Scenario(pub lidgpr::Scenario);

/// A method's text, or `None` for one that Python runs.
fn choice(method: Option<&str>) -> PyResult<MethodChoice> {
    method.map_or_else(|| Ok(Method::external().into()), str::parse).map_err(exception)
}

impl Scenario {
    fn run(&self, method: Option<&str>, setting: &str, seed: u64) -> PyResult<Run> {
        let setting: Vec<(String, Value)> = from_json("vary", setting)?;
        Ok(Run { scenario: self.0.clone(), method: choice(method)?, setting: setting.into_iter().collect(), seed })
    }
}

#[pymethods]
impl Scenario {
    #[staticmethod]
    fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
        py.detach(|| lidgpr::Scenario::from_json(text)).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn from_link(link: &str) -> PyResult<Self> {
        lidgpr::Scenario::from_link(link).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn preset(name: &str) -> PyResult<Self> {
        lidgpr::Scenario::preset(name).map(Self).map_err(exception)
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn link(&self, page: &str) -> PyResult<String> {
        self.0.link(page).map_err(exception)
    }

    fn replace(&self, py: Python<'_>, changes: &str) -> PyResult<Self> {
        let changes: Vec<(String, Value)> = from_json("changes", changes)?;
        py.detach(|| self.0.replace_all(changes)).map(Self).map_err(exception)
    }

    fn steps(&self) -> usize {
        self.0.steps()
    }

    fn team_size(&self) -> usize {
        self.0.team_size()
    }

    fn method(&self) -> String {
        self.0.method().to_string()
    }

    fn axes(&self) -> [Vec<f64>; 2] {
        self.0.axes()
    }

    fn agent_config(&self) -> PyResult<String> {
        serde_json::to_string(&self.0.agent_config()).map_err(refusal)
    }

    /// Refuses an experiment that this scenario cannot take.
    fn check_experiment(
        &self,
        py: Python<'_>,
        methods: Vec<Option<String>>,
        vary: &str,
        seeds: Vec<u64>,
    ) -> PyResult<()> {
        let methods: Vec<MethodChoice> = methods.iter().map(|text| choice(text.as_deref())).collect::<PyResult<_>>()?;
        let vary: Vec<(String, Vec<Value>)> = from_json("vary", vary)?;
        let mut experiment = Experiment::new(&self.0).methods(methods).seeds(seeds);
        for (key, values) in vary {
            experiment = experiment.vary(&key, values);
        }
        py.detach(|| experiment.runs().map(drop)).map_err(exception)
    }

    /// The scenario of one run of an experiment.
    fn resolve(&self, py: Python<'_>, method: Option<&str>, setting: &str, seed: u64) -> PyResult<Self> {
        let run = self.run(method, setting, seed)?;
        py.detach(|| run.resolve()).map(Self).map_err(exception)
    }

    fn rows(&self, py: Python<'_>, method: &str, setting: &str, seed: u64) -> PyResult<Rows> {
        let run = self.run(Some(method), setting, seed)?;
        py.detach(|| run.rows()).map(Rows).map_err(exception)
    }
}

#[pyclass(module = "lidgpr._native")]
pub struct Rows(experiment::Rows);

#[pymethods]
impl Rows {
    /// Plays for about this long. Gives step, error, variance, coverage and numbers sent for each step; at the end, nothing.
    fn play(&mut self, py: Python<'_>, seconds: f64) -> PyResult<Floats> {
        let rows = &mut self.0;
        py.detach(|| {
            let started = Instant::now();
            let mut table = Floats::default();
            for row in rows {
                let row = row.map_err(exception)?;
                table.push(&[row.step as f64, row.error, row.variance, row.coverage, row.numbers_sent as f64]);
                if started.elapsed().as_secs_f64() > seconds {
                    break;
                }
            }
            Ok(table)
        })
    }
}
