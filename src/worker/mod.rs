//! Slow work that the page hands to a worker: studies, reading data files, and fitting. Errands and replies are JSON.

use crate::{
    files::{
        self,
        import::{self, Choices, Imported, Preview, Source},
    },
    study::{Clock, Job, Report, Runner},
    util::error::{Error, Result},
};
use serde::{Deserialize, Serialize};

const REPORT_EVERY_MS: f64 = 150.0;

/// Each comes with bytes: the data file for `Read`, a sheet for `Absorb`, none for `Choose` and `Measure`, and the open
/// scenario for the rest.
#[derive(Serialize, Deserialize)]
pub enum WorkerRequest {
    /// Gets ready for a study that this many workers could share.
    Study(Job, usize),
    Measure(usize),
    Absorb(usize),
    /// A picture comes as its pixels, with its size here.
    Read {
        name: String,
        picture: Option<[usize; 2]>,
    },
    Choose(Choices),
    Import,
    Fit,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The study's size, and how many workers should share it.
    Ready {
        pieces: usize,
        workers: usize,
    },
    /// What a piece found. The page passes it on unread.
    Sheet(usize, String),
    Report(Report),
    Reading(Reading),
    Scenario {
        json: String,
        notes: Vec<String>,
    },
    Refusal(String),
}

/// A data file, as the present choices read it.
#[derive(Serialize, Deserialize)]
pub struct Reading {
    /// Empty for a grid or a picture.
    pub columns: Vec<String>,
    pub head: Vec<Vec<String>>,
    pub choices: Choices,
    pub preview: Result<Preview, String>,
}

/// What a worker keeps between errands.
#[derive(Default)]
pub struct WorkerState {
    file: Option<(Source, Choices)>,
    study: Option<Runner>,
    report_due: f64,
}

impl WorkerState {
    /// `Absorb` has a reply only when a report is due.
    pub fn handle(&mut self, errand: WorkerRequest, bytes: &[u8], now: Clock) -> Option<Reply> {
        self.answer(errand, bytes, now).unwrap_or_else(|error| Some(Reply::Refusal(error.to_string())))
    }

    fn answer(&mut self, errand: WorkerRequest, bytes: &[u8], now: Clock) -> Result<Option<Reply>> {
        let finished = |Imported { scenario, notes }| Reply::Scenario { json: scenario.to_json(), notes };
        Ok(Some(match errand {
            WorkerRequest::Study(job, most) => {
                let runner = self.study.insert(Runner::new(&files::open_scenario(bytes)?, &job)?);
                Reply::Ready { pieces: runner.pieces(), workers: runner.at_once(most) }
            }
            WorkerRequest::Measure(piece) => {
                Reply::Sheet(piece, serde_json::to_string(&self.study()?.measure(piece, now)).unwrap_or_default())
            }
            WorkerRequest::Absorb(piece) => {
                let sheet = serde_json::from_slice(bytes).map_err(|error| Error::Unreadable(error.to_string()))?;
                self.study()?.absorb(piece, sheet);
                return self.report_if_due(now);
            }
            WorkerRequest::Fit => finished(import::fit(&files::open_scenario(bytes)?)?),
            WorkerRequest::Import => {
                let (source, choices) = self.file()?;
                finished(source.import(choices, &files::open_scenario(bytes)?)?)
            }
            WorkerRequest::Read { name, picture } => {
                let source = picture.map_or_else(
                    || Source::read(&name, bytes),
                    |[width, height]| Source::picture(&name, width, height, bytes),
                )?;
                let choices = source.guess();
                reading(self.file.insert((source, choices)))
            }
            WorkerRequest::Choose(wanted) => {
                let open = self.file()?;
                open.1 = follow(&open.0, &open.1, wanted);
                reading(open)
            }
        }))
    }

    fn file(&mut self) -> Result<&mut (Source, Choices)> {
        self.file.as_mut().ok_or_else(|| Error::Unreadable("No file has been read".into()))
    }

    fn study(&mut self) -> Result<&mut Runner> {
        self.study.as_mut().ok_or_else(|| Error::Unreadable("No study has been started".into()))
    }

    fn report_if_due(&mut self, now: Clock) -> Result<Option<Reply>> {
        let began = now();
        if began < self.report_due && !self.study()?.is_done() {
            return Ok(None);
        }
        let report = self.study()?.report();
        // Reporting takes at most a tenth of the time.
        self.report_due = now() + REPORT_EVERY_MS.max(10.0 * (now() - began));
        Ok(Some(Reply::Report(report)))
    }
}

fn reading((source, choices): &(Source, Choices)) -> Reply {
    let preview = source.preview(choices).map_err(|error| error.to_string());
    Reply::Reading(Reading { columns: source.columns().into(), head: source.head(), choices: choices.clone(), preview })
}

/// Guesses afresh at whatever depends on the choice that has changed.
fn follow(source: &Source, before: &Choices, wanted: Choices) -> Choices {
    let Choices { role, matrix, x, y, day_first, decimal_comma, .. } = wanted;
    if (role, matrix) != (before.role, before.matrix) {
        Choices { role, matrix, day_first, decimal_comma, ..source.guess_for(Some(role)) }
    } else if (x, y) != (before.x, before.y) {
        Choices { degrees: source.are_degrees(x, y), ..wanted }
    } else {
        wanted
    }
}
