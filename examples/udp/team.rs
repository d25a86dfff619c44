//! Four robots in a ring, each a copy of this program that is started with the argument `robot`.

use super::robot::{Order, Outcome, Report, Setup};
use lidgpr::Scenario;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;
use std::{
    io::{BufRead, BufReader, Write},
    net::SocketAddr,
    process::{Child, ChildStdout, Command, Stdio},
    time::Duration,
};

pub const AGENTS: usize = 4;
pub const STEPS: usize = 30;
/// Each agent counts itself and its two neighbours alike.
const WEIGHT: f64 = 1.0 / 3.0;
/// The field is Σ a sin(w1 x + w2 y) over these `[a, w1, w2]`.
const WAVES: [[f64; 3]; 2] = [[1.0, 0.6, 0.3], [0.7, -0.4, 0.8]];

fn neighbours(agent: usize) -> [usize; 2] {
    [(agent + 1) % AGENTS, (agent + AGENTS - 1) % AGENTS]
}

/// Each agent spirals out from the middle of its own quarter of the field.
fn sample(agent: usize, step: usize) -> [f64; 3] {
    let radius = 0.08 * step as f64;
    let angle = 0.9 * step as f64;
    let x = [2.5, 7.5, 7.5, 2.5][agent] + radius * angle.cos();
    let y = [2.5, 2.5, 7.5, 7.5][agent] + radius * angle.sin();
    [x, y, WAVES.iter().map(|[a, w1, w2]| a * (w1 * x + w2 * y).sin()).sum()]
}

/// The same team as a scenario, for the simulation to play.
pub fn scenario(method: &serde_json::Value) -> Outcome<Scenario> {
    let ring: Vec<_> = (0..AGENTS).map(|agent| [agent, neighbours(agent)[0]]).collect();
    let log = |agent| json!({"kind": "log", "samples": (0..STEPS).map(|step| sample(agent, step)).collect::<Vec<_>>()});
    let scenario = json!({
        "version": 1, "steps": STEPS, "domain": {"x": [0, 10], "y": [0, 10]}, "grid": [20, 20],
        "shared": {"kind": "stride", "every": 2},
        "kernel": {"kind": "squared_exponential", "signal_variance": 1, "length_scale": 1.2},
        "local": {"kind": "nearest"}, "method": method,
        "field": {"kind": "waves", "terms": WAVES},
        "network": {"kind": "links", "phases": [{"two_way": ring}]},
        "agents": (0..AGENTS).map(|agent| json!({"noise_variance": 0.02, "path": log(agent)})).collect::<Vec<_>>(),
    });
    Ok(Scenario::from_json(&scenario.to_string())?)
}

struct Robot {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Robot {
    fn start() -> Outcome<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        let mut process = command.arg("robot").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        Ok(Self { answers: BufReader::new(process.stdout.take().ok_or("no output")?), process })
    }

    fn tell(&mut self, value: impl Serialize) -> Outcome {
        Ok(writeln!(self.process.stdin.as_ref().ok_or("no input")?, "{}", serde_json::to_string(&value)?)?)
    }

    fn answer<T: DeserializeOwned>(&mut self) -> Outcome<T> {
        let mut line = String::new();
        self.answers.read_line(&mut line)?;
        Ok(serde_json::from_str(&line)?)
    }

    /// The end of its input tells it to report and stop.
    fn stop(mut self) -> Outcome<Report> {
        self.process.stdin = None;
        let report = self.answer();
        self.process.wait()?;
        report
    }
}

/// Gives every robot its order, and waits until all have carried it out.
fn tick(robots: &mut [Robot], order: impl Fn(usize) -> Order) -> Outcome {
    robots.iter_mut().enumerate().try_for_each(|(index, robot)| robot.tell(order(index)))?;
    robots.iter_mut().try_for_each(Robot::answer)
}

pub fn run(scenario: &Scenario, loss: f64, patience: Duration) -> Outcome<Vec<Report>> {
    let mut robots = (0..AGENTS).map(|_| Robot::start()).collect::<Outcome<Vec<_>>>()?;
    let addresses = robots.iter_mut().map(Robot::answer).collect::<Outcome<Vec<SocketAddr>>>()?;
    for (index, robot) in robots.iter_mut().enumerate() {
        let neighbours = neighbours(index).map(|neighbour| addresses[neighbour]).into();
        robot.tell(Setup { config: scenario.agent_config(), index, neighbours, weight: WEIGHT, loss, patience })?;
    }
    for step in 0..STEPS {
        tick(&mut robots, |_| Order::Send)?;
        tick(&mut robots, |agent| {
            let [x, y, value] = sample(agent, step);
            Order::Step { at: [x, y], value }
        })?;
    }
    robots.into_iter().map(Robot::stop).collect()
}
