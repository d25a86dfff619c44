//! The workers of one study. Each takes the next piece when it is free, and the first also adds up the sheets.

use super::{browser, state, worker::Worker};
use crate::{
    scenario::Scenario,
    study::Job,
    worker::{Reply, WorkerRequest},
};
use std::{ops::Range, rc::Rc};

const MOST_WORKERS: usize = 8;
/// Each worker holds a copy of the scenario, so a large one gets fewer.
const SCENARIO_BYTES: usize = 40_000_000;

/// They all stop when this is dropped.
pub struct Crew {
    workers: Vec<Worker>,
    briefing: (WorkerRequest, String),
    /// The pieces that no worker has taken.
    left: Range<usize>,
    idle: Vec<usize>,
}

impl Crew {
    /// Starts one worker, which says how many more are worth having. Reports and refusals go to `Page::hear_study`.
    pub fn start(job: Job, scenario: &Scenario) -> Result<Self, &'static str> {
        let (json, cores) = (scenario.to_json(), browser::window().navigator().hardware_concurrency() as usize);
        // The page keeps a core to itself where there are enough.
        let most = (cores - usize::from(cores > 2)).min(MOST_WORKERS).min(SCENARIO_BYTES / json.len());
        let mut crew = Self {
            workers: Vec::new(),
            briefing: (WorkerRequest::Study(job, most), json),
            left: 0..0,
            idle: Vec::new(),
        };
        crew.hire()?;
        Ok(crew)
    }

    fn hire(&mut self) -> Result<(), &'static str> {
        let index = self.workers.len();
        let worker = Worker::heard_by(Rc::new(move |reply| match reply {
            // These come many times a second, and change nothing that is shown.
            Reply::Ready { .. } | Reply::Sheet(..) => {
                state::with(|page| page.experiment.crew().map(|crew| crew.keep_busy(index, reply)));
            }
            _ => state::act(|page| page.hear_study(reply)),
        }))?;
        worker.send(&self.briefing.0, self.briefing.1.as_bytes());
        self.workers.push(worker);
        Ok(())
    }

    fn keep_busy(&mut self, index: usize, reply: Reply) {
        match reply {
            Reply::Ready { pieces, workers } if index == 0 => {
                self.left = 0..pieces;
                while self.workers.len() < workers && self.hire().is_ok() {}
            }
            Reply::Sheet(piece, sheet) => self.workers[0].send(&WorkerRequest::Absorb(piece), sheet.as_bytes()),
            _ => {}
        }
        self.idle.push(index);
        self.hand_out();
    }

    /// A hidden tab starts no work.
    pub fn hand_out(&mut self) {
        if !browser::document().hidden() {
            for (index, piece) in self.idle.drain(..).zip(&mut self.left) {
                self.workers[index].send(&WorkerRequest::Measure(piece), &[]);
            }
        }
    }
}
