//! A worker's part in a study.

use lidgpr::{
    Error,
    unstable::{
        error::Result,
        files,
        study::{Clock, Job, Report, Runner},
    },
};
use serde::{Deserialize, Serialize};

const REPORT_EVERY_MS: f64 = 150.0;

#[derive(Serialize, Deserialize)]
pub enum StudyRequest {
    /// Gets ready for a study that this many workers could share. It comes with the scenario.
    Prepare(Job, usize),
    Measure(usize),
    /// It comes with that piece's sheet, and has a reply only when a report is due.
    Absorb(usize),
}

#[derive(Serialize, Deserialize)]
pub enum StudyReply {
    /// The study's size, and how many workers should share it.
    Ready {
        pieces: usize,
        workers: usize,
    },
    /// What a piece found. The page passes it on unread.
    Sheet(usize, String),
    Report(Report),
}

#[derive(Default)]
pub struct StudyState {
    runner: Option<Runner>,
    report_due: f64,
}

impl StudyState {
    pub fn answer(&mut self, request: StudyRequest, bytes: &[u8], now: Clock) -> Result<Option<StudyReply>> {
        Ok(Some(match request {
            StudyRequest::Prepare(job, most) => {
                let runner = self.runner.insert(Runner::new(&files::open_scenario(bytes)?, &job)?);
                StudyReply::Ready { pieces: runner.pieces(), workers: runner.at_once(most) }
            }
            StudyRequest::Measure(piece) => {
                StudyReply::Sheet(piece, serde_json::to_string(&self.runner()?.measure(piece, now)).unwrap_or_default())
            }
            StudyRequest::Absorb(piece) => {
                let sheet = serde_json::from_slice(bytes).map_err(|error| Error::Unreadable(error.to_string()))?;
                self.runner()?.absorb(piece, sheet);
                return self.report_if_due(now);
            }
        }))
    }

    fn runner(&mut self) -> Result<&mut Runner> {
        self.runner.as_mut().ok_or_else(|| Error::Unreadable("No study has been started".into()))
    }

    fn report_if_due(&mut self, now: Clock) -> Result<Option<StudyReply>> {
        let began = now();
        if began < self.report_due && !self.runner()?.is_done() {
            return Ok(None);
        }
        let report = self.runner()?.report();
        // Reporting takes at most a tenth of the time.
        self.report_due = now() + REPORT_EVERY_MS.max(10.0 * (now() - began));
        Ok(Some(StudyReply::Report(report)))
    }
}
