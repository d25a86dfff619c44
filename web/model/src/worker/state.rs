//! Passes each request to the part of the worker that answers it.

use super::{
    import::{self, ImportReply},
    study::{StudyReply, StudyRequest, StudyState},
};
use lidgpr::unstable::{
    files,
    simulation::score_feed::{ScoreBatch, ScoreFeed},
    study::Clock,
};
use serde::{Deserialize, Serialize};

/// A batch of scores is sent after this long, so that the page can use them.
const BATCH_MS: f64 = 50.0;

/// Each comes with bytes, whose meaning the request gives.
#[derive(Serialize, Deserialize)]
pub enum WorkerRequest {
    Study(StudyRequest),
    /// It comes with a scenario.
    Fit,
    /// It comes with a scenario, and has no reply.
    StartScoring,
    /// The next batch of that run's scores, which ends at this step at the latest.
    ScoreUpTo(usize),
}

#[derive(Serialize, Deserialize)]
pub enum WorkerReply {
    Study(StudyReply),
    Import(ImportReply),
    Scores(ScoreBatch),
    Refusal(String),
}

/// What a worker keeps between requests.
#[derive(Default)]
pub struct WorkerState {
    study: StudyState,
    feed: Option<ScoreFeed>,
}

impl WorkerState {
    pub fn handle(&mut self, request: WorkerRequest, bytes: &[u8], now: Clock) -> Option<WorkerReply> {
        let reply = match request {
            WorkerRequest::Study(request) => {
                self.study.answer(request, bytes, now).map(|reply| reply.map(WorkerReply::Study))
            }
            WorkerRequest::Fit => import::fit(bytes).map(|reply| Some(WorkerReply::Import(reply))),
            WorkerRequest::StartScoring => files::open_scenario(bytes).map(|scenario| {
                self.feed = Some(ScoreFeed::new(&scenario));
                None
            }),
            WorkerRequest::ScoreUpTo(last) => {
                let deadline = now() + BATCH_MS;
                Ok(self.feed.as_mut().map(|feed| WorkerReply::Scores(feed.next_batch(last, || now() < deadline))))
            }
        };
        reply.unwrap_or_else(|error| Some(WorkerReply::Refusal(error.to_string())))
    }
}
