//! Slow work that the page hands to a worker: studies, reading data files, and fitting. Errands and replies are JSON.

use crate::{
    error::{Error, Result},
    files::{
        self,
        import::{self, Choices, Imported, Preview, Source},
    },
    study::{Job, Report, Runner},
};
use serde::{Deserialize, Serialize};

const REPORT_EVERY_MS: f64 = 150.0;

/// Each comes with bytes: the data file for `Read`, none for `Choose`, and the open scenario for the rest.
#[derive(Serialize, Deserialize)]
pub enum Errand {
    Study(Job),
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
    Report(Report),
    Reading(Reading),
    Scenario { json: String, notes: Vec<String> },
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
pub struct Desk(Option<(Source, Choices)>);

impl Desk {
    /// A study replies many times, and any other errand once. `now` is in milliseconds.
    pub fn handle(&mut self, errand: Errand, bytes: &[u8], now: &dyn Fn() -> f64, reply: &mut dyn FnMut(Reply)) {
        let last = self.answer(errand, bytes, now, reply);
        reply(last.unwrap_or_else(|error| Reply::Refusal(error.to_string())));
    }

    fn answer(
        &mut self,
        errand: Errand,
        bytes: &[u8],
        now: &dyn Fn() -> f64,
        reply: &mut dyn FnMut(Reply),
    ) -> Result<Reply> {
        let finished = |Imported { scenario, notes }| Reply::Scenario { json: scenario.to_json(), notes };
        let unread = || Error::Unreadable("No file has been read.".into());
        let (source, choices) = match errand {
            Errand::Study(job) => return Ok(study(Runner::new(&files::open_scenario(bytes)?, &job)?, now, reply)),
            Errand::Fit => return import::fit(&files::open_scenario(bytes)?).map(finished),
            Errand::Import => {
                let (source, choices) = self.0.as_ref().ok_or_else(unread)?;
                return source.import(choices, &files::open_scenario(bytes)?).map(finished);
            }
            Errand::Read { name, picture } => {
                let source = picture.map_or_else(
                    || Source::read(&name, bytes),
                    |[width, height]| Source::picture(&name, width, height, bytes),
                )?;
                let choices = source.guess();
                self.0.insert((source, choices))
            }
            Errand::Choose(wanted) => {
                let open = self.0.as_mut().ok_or_else(unread)?;
                open.1 = follow(&open.0, &open.1, wanted);
                open
            }
        };
        let preview = source.preview(choices).map_err(|error| error.to_string());
        Ok(Reply::Reading(Reading {
            columns: source.columns().into(),
            head: source.head(),
            choices: choices.clone(),
            preview,
        }))
    }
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

fn study(mut runner: Runner, now: &dyn Fn() -> f64, reply: &mut dyn FnMut(Reply)) -> Reply {
    let mut due = now();
    while runner.work(now) {
        let worked = now();
        if worked >= due {
            reply(Reply::Report(runner.report()));
            // Reporting takes at most a tenth of the time.
            due = now() + REPORT_EVERY_MS.max(10.0 * (now() - worked));
        }
    }
    Reply::Report(runner.report())
}
