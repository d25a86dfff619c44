//! Has a worker score the run ahead of its play, once scoring has held play back. Until that worker has overtaken the
//! clock, or if it fails, the page scores as it plays.

use crate::ui::platform::{browser, worker::Worker};
use lidgpr::unstable::simulation::{score_feed::ScoreFeed, timeline::Timeline};
use lidgpr_model::worker::{WorkerReply, WorkerRequest};
use std::{cell::RefCell, rc::Rc};

/// The worker starts after scoring has held back this many frames, unless the run is about to end.
const PATIENCE: u32 = 5;
const LEAST_STEPS_LEFT: usize = 60;
/// The page and the browser's compositor keep two cores busy. A worker that shares those makes frames late.
const LEAST_CORES: f64 = 3.0;
/// It keeps this many steps ahead of the clock.
const LEAD: usize = 60;
/// With a second request waiting, it need not idle until the page has seen its reply.
const REQUESTS: usize = 2;

/// It belongs to one run.
pub enum ScoreWorker {
    Unneeded { held_back: u32 },
    Running { worker: Worker, replies: Rc<RefCell<Vec<WorkerReply>>>, unanswered: usize },
    Ended,
}

impl Default for ScoreWorker {
    fn default() -> Self {
        Self::Unneeded { held_back: 0 }
    }
}

impl ScoreWorker {
    /// Call it in each frame of fast play.
    pub fn tend(&mut self, timeline: &mut Timeline) {
        let context = timeline.context().clone();
        let step = timeline.target();
        let scenario = &context.scenario;
        let curves = &mut timeline.curves;
        match self {
            Self::Unneeded { held_back } => {
                *held_back += u32::from(curves.len() <= step && step + LEAST_STEPS_LEFT <= scenario.steps);
                if *held_back >= PATIENCE {
                    *self = Self::start(timeline).unwrap_or(Self::Ended);
                }
            }
            Self::Running { worker, replies, unanswered } => {
                for reply in replies.take() {
                    let WorkerReply::Scores(batch) = reply else { return *self = Self::Ended };
                    batch.add_to(curves, scenario.agents.len());
                    *unanswered -= 1;
                }
                if curves.len() > scenario.steps {
                    *self = Self::Ended;
                } else if *unanswered < REQUESTS && curves.len() < step + LEAD / 2 {
                    worker.send(&WorkerRequest::ScoreUpTo(step + LEAD), &[]);
                    *unanswered += 1;
                }
            }
            Self::Ended => {}
        }
    }

    fn start(timeline: &Timeline) -> Option<Self> {
        let context = timeline.context();
        let replies = Rc::new(RefCell::new(Vec::new()));
        if !ScoreFeed::suits(context) || browser::window().navigator().hardware_concurrency() < LEAST_CORES {
            return None;
        }
        let inbox = replies.clone();
        let worker = Worker::start(move |reply| inbox.borrow_mut().push(reply)).ok()?;
        worker.send(&WorkerRequest::StartScoring, context.scenario.to_json().as_bytes());
        Some(Self::Running { worker, replies, unanswered: 0 })
    }
}
