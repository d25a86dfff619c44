//! The workers of one study. Each takes the next piece when it is free, and the first also adds up the sheets.

use crate::ui::platform::{browser, worker::Worker};
use gloo_events::EventListener;
use lidgpr::{
    Scenario,
    unstable::study::{Job, Report},
};
use lidgpr_model::worker::{
    WorkerReply, WorkerRequest,
    study::{StudyReply, StudyRequest},
};
use std::{
    cell::RefCell,
    ops::Range,
    rc::{Rc, Weak},
};
use yew::Callback;

const MOST_WORKERS: usize = 8;
/// Each worker holds a copy of the scenario, so a large one gets fewer.
const SCENARIO_BYTES: usize = 40_000_000;

/// All its workers stop when this is dropped.
pub struct WorkerPool {
    _queue: Rc<RefCell<Queue>>,
    _visibility: EventListener,
}

struct Queue {
    this: Weak<RefCell<Self>>,
    workers: Vec<Worker>,
    preparation: (WorkerRequest, String),
    /// The pieces that no worker has taken.
    left: Range<usize>,
    idle: Vec<usize>,
    on_report: Callback<Result<Report, String>>,
}

impl WorkerPool {
    /// Starts one worker, which says how many more are worth having. `on_report` also gets refusals.
    pub fn start(
        job: Job,
        scenario: &Scenario,
        on_report: Callback<Result<Report, String>>,
    ) -> Result<Self, &'static str> {
        let json = scenario.to_json();
        let cores = browser::window().navigator().hardware_concurrency() as usize;
        // The page keeps a core to itself where there are enough.
        let most = (cores - usize::from(cores > 2)).min(MOST_WORKERS).min(SCENARIO_BYTES / json.len());
        let preparation = (WorkerRequest::Study(StudyRequest::Prepare(job, most)), json);
        let queue = Rc::new_cyclic(|this| {
            let workers = Vec::new();
            let idle = Vec::new();
            RefCell::new(Queue { this: this.clone(), workers, preparation, left: 0..0, idle, on_report })
        });
        queue.borrow_mut().add_worker()?;
        let waiting = queue.clone();
        let resume = move |_: &_| waiting.borrow_mut().hand_out();
        Ok(Self { _queue: queue, _visibility: EventListener::new(&browser::document(), "visibilitychange", resume) })
    }
}

impl Queue {
    fn add_worker(&mut self) -> Result<(), &'static str> {
        let index = self.workers.len();
        let this = self.this.clone();
        let on_report = self.on_report.clone();
        let worker = Worker::start(move |reply| match (reply, this.upgrade()) {
            (WorkerReply::Study(StudyReply::Report(report)), _) => on_report.emit(Ok(report)),
            (WorkerReply::Refusal(reason), _) => on_report.emit(Err(reason)),
            (WorkerReply::Study(reply), Some(queue)) => queue.borrow_mut().keep_busy(index, reply),
            _ => {}
        })?;
        worker.send(&self.preparation.0, self.preparation.1.as_bytes());
        self.workers.push(worker);
        Ok(())
    }

    fn keep_busy(&mut self, index: usize, reply: StudyReply) {
        match reply {
            StudyReply::Ready { pieces, workers } if index == 0 => {
                self.left = 0..pieces;
                while self.workers.len() < workers && self.add_worker().is_ok() {}
            }
            StudyReply::Sheet(piece, sheet) => {
                self.workers[0].send(&WorkerRequest::Study(StudyRequest::Absorb(piece)), sheet.as_bytes());
            }
            _ => {}
        }
        self.idle.push(index);
        self.hand_out();
    }

    /// A hidden tab starts no work.
    fn hand_out(&mut self) {
        if !browser::document().hidden() {
            for (index, piece) in self.idle.drain(..).zip(&mut self.left) {
                self.workers[index].send(&WorkerRequest::Study(StudyRequest::Measure(piece)), &[]);
            }
        }
    }
}
