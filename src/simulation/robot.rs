//! An agent's body: where it is, and what its sensor reads.

use crate::{
    gp::Sample,
    scenario::Scenario,
    world::{
        Point,
        fault::FaultySensor,
        grid::Domain,
        path::{Path, Reading, Walker},
        random::{Purpose, Stream},
        truth::Truth,
    },
};

#[derive(Clone, Debug)]
pub struct Robot {
    walker: Walker,
    noise: Stream,
    deviation: f64,
    fault: Option<Box<FaultySensor>>,
    /// What its agent learned in the latest step.
    pub sample: Option<Sample>,
    /// Where a caller from outside has told an explorer to head in the next step.
    pub goal: Option<Point>,
}

impl Robot {
    pub fn new(scenario: &Scenario, index: usize) -> Self {
        let stream = |purpose| Stream::new(scenario.seed, purpose, [scenario.agent_id(index).into(), 0]);
        let agent = &scenario.agents[index];
        let walker = Walker::new(&agent.path, &scenario.domain, stream(Purpose::Motion));
        let fault = agent.fault.map(|fault| Box::new(FaultySensor::new(fault, stream(Purpose::Fault))));
        Self {
            walker,
            noise: stream(Purpose::Noise),
            deviation: agent.noise_variance.sqrt(),
            fault,
            sample: None,
            goal: None,
        }
    }

    pub fn position(&self) -> Point {
        self.walker.position
    }

    /// Moves to the position of `step`, and returns the reading there if there is one.
    pub fn advance(
        &mut self,
        path: &Path,
        step: usize,
        domain: &Domain,
        truth: Option<&Truth>,
        goal: impl FnOnce(Point, f64) -> Point,
    ) -> Option<f64> {
        let reading = self.walker.advance(path, step, domain, goal);
        let value = self.sound_value(reading, step, truth)?;
        Some(self.fault.as_mut().map_or(value, |fault| fault.read(step, value)))
    }

    /// What a sensor without a fault reads.
    fn sound_value(&mut self, reading: Reading, step: usize, truth: Option<&Truth>) -> Option<f64> {
        if let Reading::Recorded(value) = reading {
            return Some(value);
        }
        // Drawn at every step, so that a gap or a mask does not shift the noise that follows.
        let noise = self.deviation * self.noise.normal();
        let Reading::Field = reading else { return None };
        Some(truth?.at_step(self.position(), step)? + noise)
    }
}
