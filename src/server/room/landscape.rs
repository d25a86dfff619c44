//! The hidden field, and what the agents on it agree on. Both come from a scenario, so that a replay has the same.

use crate::{
    agent::{Agent, AgentConfig},
    methods::{Method, message::Message},
    protocol::{
        arena::{self, Position, Reading},
        limits,
        settings::{Model, message_bytes},
        thumbnail::Levels,
    },
    scenario::Scenario,
    server::secret,
    simulation::context::RunContext,
    world::{
        distance,
        random::{Purpose, Stream},
        truth::Truth,
    },
};
use serde_json::{Value, json};
use std::sync::Arc;

/// The peak must stand this far above all ground that is `PEAK_RADIUS` away, and `MARGIN` inside the edge.
const PROMINENCE: f64 = 0.4;
const PEAK_RADIUS: f64 = 1.5;
const MARGIN: f64 = 0.8;
const MOST_DRAWS: usize = 60;

/// The keys of a scenario that do not depend on what happens in the class. The field is drawn from its kernel.
pub fn scenario_head(seed: u64, model: Model) -> Value {
    json!({
        "version": 1,
        "seed": seed,
        "domain": arena::DOMAIN,
        "grid": [arena::GRID_SIDE, arena::GRID_SIDE],
        "shared": {"kind": "stride", "every": arena::SHARED_EVERY},
        "kernel": {"kind": "squared_exponential", "signal_variance": model.signal_variance, "length_scale": arena::LENGTH_SCALE},
        "local": {"kind": "neighbours", "count": 8},
        "method": method_json(model.method),
        "field": {"kind": "prior"},
    })
}

/// As a scenario file writes it, with its kind beside its options.
pub fn method_json(method: Method) -> Value {
    let kind = method.about().kind;
    let mut options = json!(method);
    options[kind]["kind"] = kind.into();
    options[kind].take()
}

fn idle_scenario(seed: u64, model: Model, agents: usize) -> Result<Scenario, String> {
    let mut scenario = scenario_head(seed, model);
    scenario["steps"] = 1.into();
    scenario["network"] = json!({"kind": "range", "range": 0});
    scenario["agents"] =
        vec![json!({"noise_variance": arena::NOISE_VARIANCE, "path": {"kind": "log", "samples": []}}); agents].into();
    Scenario::from_json(&scenario.to_string()).map_err(|error| error.for_controls().to_string())
}

pub struct Landscape {
    pub seed: u64,
    truth: Arc<Truth>,
    values: Vec<f64>,
    pub levels: Levels,
}

impl Landscape {
    pub fn new(seed: u64) -> Result<Self, String> {
        let scenario = idle_scenario(seed, Model::default(), 1)?;
        let truth = RunContext::new(&scenario).truth.clone().ok_or("the class has no field")?;
        let values = truth.values.clone();
        Ok(Self { seed, truth, levels: Levels::of_values(&values), values })
    }

    /// A new one, with one clear peak to find, which the colours can tell from other hills.
    pub fn draw() -> Result<Self, String> {
        let mut draws = (0..MOST_DRAWS).map(|_| Self::new(secret::seed()));
        draws.find(|drawn| drawn.as_ref().is_ok_and(Self::has_clear_peak)).unwrap_or_else(|| Self::new(secret::seed()))
    }

    fn has_clear_peak(&self) -> bool {
        let grid = arena::grid();
        let peak = self.levels.peak();
        let summit = grid.point(peak);
        let height = self.values[peak];
        let is_below = |(at, value): (_, &f64)| distance(at, summit) < PEAK_RADIUS || *value < height - PROMINENCE;
        height <= arena::COLOUR_REACH
            && summit.iter().all(|place| (MARGIN..arena::SIDE - MARGIN).contains(place))
            && grid.points().zip(&self.values).all(is_below)
    }

    pub fn sample(&self, at: Position, id: u32, step: usize) -> Reading {
        let noise = Stream::new(self.seed, Purpose::Noise, [id.into(), step as u64]).normal();
        Reading::new(at, self.truth.at(at.point()).unwrap_or_default() + arena::NOISE_VARIANCE.sqrt() * noise)
    }

    pub fn error(&self, mean: &Levels) -> f64 {
        mean.squared_error(&self.values)
    }
}

/// A model, ready to give to agents and to check their messages with.
pub struct Rules {
    pub model: Model,
    pub config: AgentConfig,
    /// Never steps.
    checker: Agent,
}

impl Rules {
    pub fn new(model: Model) -> Result<Self, String> {
        let name = model.method.label();
        let bytes = message_bytes(model.method);
        let limit = limits::MESSAGE_BYTES;
        if bytes > limit {
            return Err(format!("A message of {name} can take {bytes} bytes, and a class's limit is {limit}."));
        }
        let scenario = idle_scenario(0, model, limits::SEATS)?;
        let mut config = scenario.agent_config();
        if let Some(size) = model.team_size {
            config = config.with_team_size(size);
        }
        let checker = Agent::new(&config, 0).map_err(|error| error.to_string())?;
        Ok(Self { model, config, checker })
    }

    /// Passes only what every honest listener will take.
    pub fn check(&self, bytes: &[u8], sender: usize, step: usize) -> Result<(), String> {
        if bytes.len() > limits::MESSAGE_BYTES {
            return Err(format!("it has {} bytes, and the limit is {}", bytes.len(), limits::MESSAGE_BYTES));
        }
        let message = Message::from_bytes(bytes).map_err(|error| error.to_string())?;
        if (message.sender(), message.step()) != (sender, Some(step)) {
            return Err("it names another sender or another step".into());
        }
        self.checker.check_contents(&message).map_err(|error| error.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{protocol::settings::offered_methods, scenario::limits::FILE_VALUES, world::path::Path};

    #[test]
    fn the_largest_class_fits_a_scenario_under_every_method() {
        // A recording is full at nine values a sample, or a little sooner.
        let samples: Arc<[_]> = vec![Some([1.0; 3]); FILE_VALUES / 9 / limits::SEATS].into();
        for method in offered_methods() {
            let scenario = idle_scenario(0, Model { method, ..Model::default() }, limits::SEATS).unwrap();
            let largest = scenario.with(|spec| {
                spec.steps = limits::STEPS;
                spec.agents.iter_mut().for_each(|agent| agent.path = Path::Log { samples: samples.clone() });
            });
            assert_eq!(largest.err(), None, "{method}");
        }
    }
}
