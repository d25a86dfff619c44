//! One learner, for a real robot.

use super::convert::{Floats, exception, from_json, positions};
use lidgpr::{AgentConfig, Message};
use pyo3::prelude::*;

#[pyclass(module = "lidgpr._native")]
pub struct Agent(lidgpr::Agent);

#[pymethods]
impl Agent {
    #[new]
    fn new(
        py: Python<'_>,
        config: &str,
        index: usize,
        steps: usize,
        samples: Vec<(usize, [f64; 2], f64)>,
    ) -> PyResult<Self> {
        let config: AgentConfig = from_json("config", config)?;
        py.detach(|| lidgpr::Agent::resume(&config, index, steps, &samples)).map(Self).map_err(exception)
    }

    fn step(&self) -> usize {
        self.0.step()
    }

    /// As JSON.
    fn kernel(&self) -> String {
        serde_json::json!(self.0.kernel()).to_string()
    }

    fn suspects(&self) -> Vec<usize> {
        self.0.suspects().into()
    }

    fn observe(&mut self, py: Python<'_>, position: [f64; 2], value: f64) -> PyResult<()> {
        py.detach(|| self.0.observe(position, value)).map_err(exception)
    }

    fn receive(&mut self, py: Python<'_>, message: &[u8], weight: f64) -> PyResult<()> {
        py.detach(|| self.0.receive(&Message::from_bytes(message)?, weight)).map_err(exception)
    }

    fn finish_step(&mut self, py: Python<'_>) {
        py.detach(|| self.0.finish_step());
    }

    fn finish_exchange(&mut self, py: Python<'_>) -> PyResult<()> {
        py.detach(|| self.0.finish_exchange()).map_err(exception)
    }

    fn message(&self) -> Vec<u8> {
        self.0.message().to_bytes()
    }

    /// Its local and its fused map.
    fn maps(&mut self, py: Python<'_>) -> Floats {
        py.detach(|| {
            let beliefs = self.0.predict();
            Floats::of_maps([beliefs.local, beliefs.fused])
        })
    }

    fn maps_at(&mut self, py: Python<'_>, points: &[u8]) -> PyResult<Floats> {
        let maps = py.detach(|| self.0.predict_at_points(&positions(points))).map_err(exception)?;
        Ok(Floats::of_maps(&maps))
    }
}
