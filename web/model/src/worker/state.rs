//! Passes each request to the part of the worker that answers it.

use super::{
    import::{self, ImportReply},
    study::{StudyReply, StudyRequest, StudyState},
};
use lidgpr::unstable::study::Clock;
use serde::{Deserialize, Serialize};

/// Each comes with bytes, whose meaning the request gives.
#[derive(Serialize, Deserialize)]
pub enum WorkerRequest {
    Study(StudyRequest),
    /// It comes with a scenario.
    Fit,
}

#[derive(Serialize, Deserialize)]
pub enum WorkerReply {
    Study(StudyReply),
    Import(ImportReply),
    Refusal(String),
}

/// What a worker keeps between requests.
#[derive(Default)]
pub struct WorkerState {
    study: StudyState,
}

impl WorkerState {
    pub fn handle(&mut self, request: WorkerRequest, bytes: &[u8], now: Clock) -> Option<WorkerReply> {
        let reply = match request {
            WorkerRequest::Study(request) => {
                self.study.answer(request, bytes, now).map(|reply| reply.map(WorkerReply::Study))
            }
            WorkerRequest::Fit => import::fit(bytes).map(|reply| Some(WorkerReply::Import(reply))),
        };
        reply.unwrap_or_else(|error| Some(WorkerReply::Refusal(error.to_string())))
    }
}
