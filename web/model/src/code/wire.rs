//! What passes to and from the sandbox. `python/lidgpr/_robots/session.py` is the other end.
//!
//! A request holds only what a robot could know: never the field, the seed or a score. An answer is not trusted.

use super::outcome::{Cause, Failure};
use lidgpr::{
    Prediction,
    unstable::{words::shortened, world::Point},
};
use serde::{Deserialize, Serialize};

const NAME_LETTERS: usize = 40;

/// A header in JSON, and maps as little-endian 64-bit floats: each its means, and then its variances.
#[derive(Clone, Debug, Default)]
pub struct Packet {
    pub header: String,
    pub floats: Vec<u8>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Request<'a> {
    Load(&'a str),
    /// The floats are each robot's local map.
    Start(Vec<Setup>),
    Exchange(Vec<Turn>),
}

#[derive(Serialize)]
pub struct Setup {
    pub index: usize,
    pub team_size: usize,
    pub steps: usize,
    pub rounds: usize,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub shared: Vec<usize>,
    pub noise_variance: f64,
    pub prior_mean: f64,
    pub kernel: serde_json::Value,
    pub budget: Option<usize>,
    pub speed: Option<f64>,
    pub position: Point,
}

#[derive(Serialize)]
pub struct Turn {
    pub step: usize,
    pub round: usize,
    pub position: Point,
    pub value: Option<f64>,
    pub heard: Vec<(usize, f64)>,
    pub signal_variance: f64,
    /// Whether the floats have each of these maps of this robot.
    pub local: bool,
    pub fused: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    Loaded {
        method: Option<String>,
        planner: Option<String>,
    },
    /// The floats are each robot's map, at the end of a step of a program that has a method.
    Replies(Vec<Reply>),
    Failed {
        message: String,
        line: Option<usize>,
        traceback: String,
        out_of_memory: bool,
    },
}

#[derive(Deserialize)]
pub struct Reply {
    pub numbers: usize,
    pub goal: Option<Point>,
}

pub fn garbled() -> Failure {
    Failure::new(Cause::Program, "The program interfered with the loop that calls it, whose answer made no sense.")
}

impl Packet {
    pub(super) fn of(request: &Request, floats: Vec<u8>) -> Self {
        Self { header: serde_json::to_string(request).unwrap_or_default(), floats }
    }

    /// Never [`Answer::Failed`], which is the error.
    pub(super) fn answer(&self) -> Result<Answer, Failure> {
        match serde_json::from_str(&self.header).map_err(|_| garbled())? {
            Answer::Failed { message, out_of_memory: true, line, traceback } => {
                let message = format!("The program ran out of memory, of which it has 1 GB. {message}");
                Err(Failure { cause: Cause::Memory, message, line, traceback })
            }
            Answer::Failed { message, line, traceback, .. } => {
                Err(Failure { cause: Cause::Program, message, line, traceback })
            }
            Answer::Loaded { method, planner } => {
                let [method, planner] = [method, planner].map(|name| Some(shortened(&name?, NAME_LETTERS)));
                Ok(Answer::Loaded { method, planner })
            }
            replies => Ok(replies),
        }
    }

    pub(super) fn maps(&self, count: usize, points: usize) -> Result<Vec<Prediction>, Failure> {
        if self.floats.len() != count * points * 16 {
            return Err(garbled());
        }
        let read = |bytes: &[u8]| bytes.as_chunks().0.iter().map(|&value| f64::from_le_bytes(value)).collect();
        let map = |bytes: &[u8]| Prediction::new(read(&bytes[..points * 8]), read(&bytes[points * 8..]));
        Ok(self.floats.chunks(points * 16).map(map).collect())
    }
}

pub fn push_map(floats: &mut Vec<u8>, map: &Prediction) {
    floats.reserve(16 * map.mean.len());
    for value in map.mean.iter().chain(&map.variance) {
        floats.extend_from_slice(&value.to_le_bytes());
    }
}
