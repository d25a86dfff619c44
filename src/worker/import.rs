//! A worker's part in reading a data file, and in fitting a prior.

use crate::{
    files::{
        self,
        import::{self, Choices, Imported, Preview, Source},
    },
    util::error::{Error, Result},
};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub enum ImportRequest {
    /// It comes with the file. A picture comes as its pixels, with its size here.
    Read {
        name: String,
        picture: Option<[usize; 2]>,
    },
    Choose(Choices),
    /// It comes with the open scenario.
    Import,
    /// It comes with the open scenario.
    Fit,
}

#[derive(Serialize, Deserialize)]
pub enum ImportReply {
    Reading(Reading),
    Scenario { json: String, notes: Vec<String> },
}

/// A data file, as the present choices read it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Reading {
    /// Empty for a grid or a picture.
    pub columns: Vec<String>,
    pub head: Vec<Vec<String>>,
    pub choices: Choices,
    pub preview: Result<Preview, String>,
}

#[derive(Default)]
pub struct ImportState {
    file: Option<(Source, Choices)>,
}

impl ImportState {
    pub fn answer(&mut self, request: ImportRequest, bytes: &[u8]) -> Result<ImportReply> {
        let finished = |Imported { scenario, notes }| ImportReply::Scenario { json: scenario.to_json(), notes };
        Ok(match request {
            ImportRequest::Fit => finished(import::fit(&files::open_scenario(bytes)?)?),
            ImportRequest::Import => {
                let (source, choices) = self.file()?;
                finished(source.import(choices, &files::open_scenario(bytes)?)?)
            }
            ImportRequest::Read { name, picture } => {
                let source = picture.map_or_else(
                    || Source::read(&name, bytes),
                    |[width, height]| Source::picture(&name, width, height, bytes),
                )?;
                let choices = source.guess();
                reading(self.file.insert((source, choices)))
            }
            ImportRequest::Choose(wanted) => {
                let open = self.file()?;
                open.1 = follow(&open.0, &open.1, wanted);
                reading(open)
            }
        })
    }

    fn file(&mut self) -> Result<&mut (Source, Choices)> {
        self.file.as_mut().ok_or_else(|| Error::Unreadable("No file has been read".into()))
    }
}

fn reading((source, choices): &(Source, Choices)) -> ImportReply {
    let preview = source.preview(choices).map_err(|error| error.to_string());
    let (columns, head) = (source.columns().into(), source.head());
    ImportReply::Reading(Reading { columns, head, choices: choices.clone(), preview })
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
