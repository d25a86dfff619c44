//! A simulation, with the trail that its robots leave.

use super::{
    convert::{Floats, exception, floats, positions, refusal},
    scenario::Scenario,
    threads::on_all_cores,
};
use lidgpr::{Prediction, Setup, Turn};
use pyo3::prelude::*;
use std::time::Instant;

#[pyclass(module = "lidgpr._native")]
pub struct Simulation {
    pub simulation: lidgpr::Simulation,
    /// x, y and the reading or NaN, by step from 0 and then by agent.
    trail: Vec<[f64; 3]>,
    in_parallel: bool,
}

/// An agent's position, its reading, and the senders that it heard with their weights.
type PlainTurn = ([f64; 2], Option<f64>, Vec<(usize, f64)>);

impl Simulation {
    fn start(scenario: &lidgpr::Scenario, in_parallel: bool) -> Self {
        let simulation = lidgpr::Simulation::new(scenario);
        let simulation = if in_parallel { simulation.in_parallel() } else { simulation };
        let mut started = Self { simulation, trail: Vec::new(), in_parallel };
        started.extend_trail();
        started
    }

    fn extend_trail(&mut self) {
        let first = self.trail.len();
        self.trail.extend(self.simulation.positions().iter().map(|&[x, y]| [x, y, f64::NAN]));
        for sample in self.simulation.samples() {
            self.trail[first + sample.agent as usize][2] = sample.value;
        }
    }

    /// Does work without the GIL.
    fn work<T: Send>(&mut self, py: Python<'_>, work: impl FnOnce(&mut Self) -> T + Send) -> PyResult<T> {
        if self.in_parallel { on_all_cores(py, || work(self)) } else { Ok(py.detach(|| work(self))) }
    }

    fn team(&self) -> std::ops::Range<usize> {
        0..self.simulation.scenario().team_size()
    }

    fn setup_of(&self, agent: usize) -> PyResult<Setup> {
        self.simulation.setup(agent).ok_or_else(|| refusal(format!("agent: there is no agent {agent}")))
    }
}

#[pymethods]
impl Simulation {
    #[new]
    fn new(py: Python<'_>, scenario: PyRef<'_, Scenario>, in_parallel: bool) -> PyResult<Self> {
        let scenario = &scenario.0;
        let start = || Self::start(scenario, in_parallel);
        if in_parallel { on_all_cores(py, start) } else { Ok(py.detach(start)) }
    }

    fn step(&self) -> usize {
        self.simulation.step()
    }

    /// Plays on to the step `until`, but returns after about this many seconds.
    fn advance(&mut self, py: Python<'_>, until: usize, seconds: f64) -> PyResult<()> {
        self.work(py, |this| {
            let started = Instant::now();
            while this.simulation.step() < until && this.simulation.advance() {
                this.extend_trail();
                if started.elapsed().as_secs_f64() > seconds {
                    break;
                }
            }
        })
    }

    /// Each agent's turn, or none at the end of the run.
    fn exchange(&mut self, py: Python<'_>, numbers: Vec<usize>) -> PyResult<Vec<PlainTurn>> {
        let step = self.step();
        let turns = self.work(py, |this| this.simulation.exchange(&numbers))?.map_err(exception)?;
        if self.step() > step {
            self.extend_trail();
        }
        let plain = |turn: Turn| (turn.position, turn.sample.map(|sample| sample.value), turn.heard);
        Ok(turns.into_iter().flatten().map(plain).collect())
    }

    fn set_map(&mut self, agent: usize, mean: &[u8], variance: &[u8]) -> PyResult<()> {
        self.simulation.set_map(agent, Prediction::new(floats(mean), floats(variance))).map_err(exception)
    }

    fn steer(&mut self, agent: usize, goal: [f64; 2]) -> PyResult<()> {
        self.simulation.steer(agent, goal).map_err(exception)
    }

    /// An agent's shared points, noise variance, prior mean and budget.
    fn setup(&self, agent: usize) -> PyResult<(Vec<usize>, f64, f64, Option<usize>)> {
        let setup = self.setup_of(agent)?;
        Ok((setup.shared().to_vec(), setup.noise_variance(), setup.prior_mean(), setup.budget()))
    }

    fn signal_variance(&self, agent: usize) -> PyResult<f64> {
        Ok(self.setup_of(agent)?.kernel([0.0; 2], [0.0; 2]))
    }

    /// Each agent's, as JSON.
    fn kernels(&self) -> String {
        serde_json::json!(Vec::from_iter(self.team().map(|agent| self.simulation.kernel(agent)))).to_string()
    }

    fn suspects(&self) -> Vec<Vec<usize>> {
        self.team().filter_map(|agent| self.simulation.suspects(agent)).map(Vec::from).collect()
    }

    /// By agent, the mean and the variance of its local map or of its fused one.
    fn maps(&mut self, py: Python<'_>, local: bool) -> PyResult<Floats> {
        self.work(py, |this| {
            let mut maps = Floats::default();
            for agent in this.team() {
                if let Some(beliefs) = this.simulation.beliefs(agent) {
                    maps.push_map(if local { beliefs.local } else { beliefs.fused });
                }
            }
            maps
        })
    }

    /// By agent, its local and its fused estimates.
    fn maps_at(&mut self, py: Python<'_>, points: &[u8]) -> PyResult<Floats> {
        let points = positions(points);
        let all = |this: &mut Self| -> Result<Vec<_>, lidgpr::Error> {
            this.team().map(|agent| this.simulation.beliefs_at(agent, &points)).collect()
        };
        let maps = self.work(py, all)?.map_err(exception)?;
        Ok(Floats::of_maps(maps.iter().flatten()))
    }

    fn truth(&self) -> Option<Floats> {
        self.simulation.truth().map(Floats::of)
    }

    fn trail(&self, first_step: usize) -> Floats {
        let first = first_step.saturating_mul(self.team().len());
        Floats::of(self.trail.get(first..).unwrap_or_default().as_flattened())
    }

    /// The round, sender, receiver and weight of each message of the latest step.
    fn links(&self) -> Floats {
        let mut links = Floats::default();
        for link in self.simulation.delivered_links() {
            links.push(&[link.round as f64, link.speaker as f64, link.listener as f64, link.weight]);
        }
        links
    }

    /// By agent: error, variance, coverage, numbers sent, local error and local variance.
    fn scores(&mut self, py: Python<'_>) -> PyResult<Floats> {
        let mut table = Floats::default();
        for of in self.work(py, |this| this.simulation.agent_scores())?.map_err(exception)? {
            let sent = of.numbers_sent as f64;
            table.push(&[of.error, of.variance, of.coverage, sent, of.local_error, of.local_variance]);
        }
        Ok(table)
    }

    fn warnings(&mut self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.work(py, |this| this.simulation.warnings())
    }
}
