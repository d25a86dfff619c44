//! A finished run as plain data, which the Python package writes. docs/python.md describes the format.

use crate::{
    error::{Error, Result, count_within, each, length},
    gp::Prediction,
    scenario::Scenario,
    world::path::Path,
};
use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, de::DeserializeOwned};

const VERSION: u32 = 1;
/// How the file starts, once its spaces are taken out.
const START: &[u8] = br#"{"format":"lidgprrecording""#;

#[derive(Debug, PartialEq)]
pub struct Recording {
    /// With its explorers tied to the paths that they took, so that any method gets the same samples.
    pub scenario: Scenario,
    /// The names of what was run.
    pub method: String,
    pub planner: Option<String>,
    /// The team's mean error at each step from 0. NaN where there is none.
    pub errors: Vec<f64>,
    map_steps: Vec<usize>,
    /// By entry of `map_steps`, then agent, then test point.
    means: Vec<f32>,
    variances: Vec<f32>,
}

#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
struct File {
    method: String,
    planner: Option<String>,
    steps: usize,
    scenario: serde_json::Value,
    trail: Vec<Vec<(f64, f64, Option<f64>)>>,
    scores: Scores,
    maps: Maps,
}

#[derive(Deserialize)]
struct Scores {
    error: Vec<Vec<Option<f64>>>,
}

#[derive(Deserialize)]
struct Maps {
    steps: Vec<usize>,
    mean: String,
    variance: String,
}

pub fn is_recording(bytes: &[u8]) -> bool {
    bytes.iter().filter(|byte| !byte.is_ascii_whitespace()).take(START.len()).eq(START)
}

impl Recording {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let Header { version } = parse(bytes)?;
        if version != VERSION {
            let problem = format!("this program reads recordings of version {VERSION}, and not {version}");
            return Err(Error::invalid("version", problem));
        }
        let file: File = parse(bytes)?;
        let scenario = Scenario::from_json(&file.scenario.to_string()).map_err(|error| error.under("scenario"))?;
        count_within("steps", file.steps, [1, scenario.steps])?;
        check_by_step("trail", &file.trail, file.steps, &scenario)?;
        check_by_step("scores.error", &file.scores.error, file.steps, &scenario)?;
        let map_steps = file.maps.steps;
        if map_steps.first() != Some(&0) || !map_steps.is_sorted_by(|a, b| a < b) {
            return Err(Error::invalid("maps.steps", "must rise from 0"));
        }
        let numbers = map_steps.len().saturating_mul(scenario.team_size() * scenario.points());
        let team_mean = |errors: &Vec<Option<f64>>| {
            errors.iter().map(|error| error.unwrap_or(f64::NAN)).sum::<f64>() / errors.len() as f64
        };
        Ok(Self {
            scenario: retraced(&scenario, &file.trail)?,
            method: file.method,
            planner: file.planner,
            errors: file.scores.error.iter().map(team_mean).collect(),
            map_steps,
            means: unpack("maps.mean", &file.maps.mean, numbers)?,
            variances: unpack("maps.variance", &file.maps.variance, numbers)?,
        })
    }

    /// The latest step up to `step` that has maps. A large run keeps only some.
    pub fn map_step(&self, step: usize) -> usize {
        self.map_steps[self.map_place(step)]
    }

    /// An agent's map at [`Self::map_step`].
    pub fn map(&self, step: usize, agent: usize) -> Prediction {
        let points = self.scenario.points();
        let first = (self.map_place(step) * self.scenario.team_size() + agent) * points;
        let widened = |values: &[f32]| values[first..first + points].iter().map(|&value| value.into()).collect();
        Prediction::new(widened(&self.means), widened(&self.variances))
    }

    fn map_place(&self, step: usize) -> usize {
        self.map_steps.partition_point(|&kept| kept <= step) - 1
    }
}

fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_slice(bytes))
        .map_err(|error| Error::Unreadable(format!("The recording is damaged: {error}")))
}

fn check_by_step<T>(key: &str, rows: &[Vec<T>], steps: usize, scenario: &Scenario) -> Result<()> {
    length(key, rows.len(), [steps + 1; 2])?;
    each(key, rows, |row| length("", row.len(), [scenario.team_size(); 2]))
}

fn retraced(scenario: &Scenario, trail: &[Vec<(f64, f64, Option<f64>)>]) -> Result<Scenario> {
    scenario.with(|spec| {
        spec.steps = trail.len() - 1;
        for (index, agent) in spec.agents.iter_mut().enumerate() {
            if matches!(agent.path, Path::Explorer { .. }) {
                let positions = trail[1..].iter().map(|row| Some([row[index].0, row[index].1])).collect();
                agent.path = Path::Track { positions };
            }
        }
    })
}

fn unpack(key: &str, text: &str, numbers: usize) -> Result<Vec<f32>> {
    let bytes = STANDARD.decode(text).map_err(|_| Error::invalid(key, "is not base64"))?;
    length(key, bytes.len(), [numbers.saturating_mul(4); 2])?;
    Ok(bytes.as_chunks().0.iter().map(|&value| f32::from_le_bytes(value)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simulation::Simulation;
    use serde_json::{Value, json};

    const FROZEN: &[u8] = include_bytes!("../../tests/frozen/recording-1.json");

    #[test]
    fn its_scenario_and_maps_give_the_recorded_samples_and_errors() {
        let file: Value = serde_json::from_slice(FROZEN).unwrap();
        let recording = Recording::read(FROZEN).unwrap();
        assert!(is_recording(FROZEN) && !is_recording(recording.scenario.to_json().as_bytes()));
        let mut simulation = Simulation::new(&recording.scenario);
        for step in 1..=4 {
            assert!(simulation.advance());
            assert_eq!(file["trail"][step][1][2], simulation.samples()[1].value);
            let means = (0..2).flat_map(|agent| recording.map(step, agent).mean);
            let gaps = means.zip(simulation.truth().unwrap().iter().cycle()).map(|(mean, truth)| mean - truth);
            let error = gaps.map(|gap| gap * gap).sum::<f64>() / 60.0;
            assert!((error - recording.errors[step]).abs() < 1e-6);
        }
    }

    #[test]
    fn a_damaged_one_is_refused_by_name() {
        for (place, value, refusal) in [
            ("/version", json!(2), "version: this program reads recordings of version 1"),
            ("/steps", json!(0), "steps: 0 is outside"),
            ("/scenario/steps", json!(-1), "scenario.steps"),
            ("/trail/2", json!([]), "trail[2]: has 0 entries"),
            ("/scores/error", json!([]), "scores.error: has 0 entries"),
            ("/maps/steps", json!([1, 2, 3, 4, 5]), "maps.steps: must rise from 0"),
            ("/maps/mean", json!("AAAA"), "maps.mean: has 3 entries"),
            ("/method", json!(null), "The recording is damaged: method"),
        ] {
            let mut file: Value = serde_json::from_slice(FROZEN).unwrap();
            *file.pointer_mut(place).unwrap() = value;
            let error = Recording::read(file.to_string().as_bytes()).unwrap_err().to_string();
            assert!(error.starts_with(refusal), "{error}");
        }
    }
}
