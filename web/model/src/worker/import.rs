//! A worker's part in reading data files, and in fitting a prior.

use lidgpr::{
    Error,
    unstable::{
        error::Result,
        files::{
            self,
            import::{self, Choices, Menu, Preview, Selection, Source},
        },
    },
};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub enum ImportRequest {
    /// Each file's name and length. It comes with their bytes, end to end.
    Read(Vec<(String, usize)>),
    /// A picture that only the browser can decode, by its name and size. It comes with the pixels.
    Pixels(String, [usize; 2]),
    /// Reads another sheet, variable or the like of the same files.
    Select(Selection),
    Choose(Choices),
    /// It comes with the open scenario.
    Import,
}

#[derive(Serialize, Deserialize)]
pub enum ImportReply {
    Reading(Box<Reading>),
    Scenario { json: String, notes: Vec<String> },
}

/// The data, as the present choices read it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub menus: Vec<Menu>,
    /// Empty for a grid or a picture.
    pub columns: Vec<String>,
    pub head: Vec<Vec<String>>,
    pub choices: Choices,
    pub preview: Result<Preview, String>,
}

/// `bytes` are a scenario.
pub fn fit(bytes: &[u8]) -> Result<ImportReply> {
    let fitted = lidgpr::import::fit(&files::open_scenario(bytes)?)?;
    Ok(ImportReply::Scenario { json: fitted.scenario.to_json(), notes: [fitted.warnings, fitted.notes].concat() })
}

#[derive(Default)]
pub struct ImportState {
    /// Kept only while there are other parts to read from them.
    files: Vec<(String, Vec<u8>)>,
    open: Option<(Source, Choices)>,
}

impl ImportState {
    pub fn answer(&mut self, request: ImportRequest, mut bytes: &[u8]) -> Result<ImportReply> {
        let source = match request {
            ImportRequest::Read(files) => {
                let mut take = |length: usize| bytes.split_off(..length).unwrap_or_default().to_vec();
                self.files = files.into_iter().map(|(name, length)| (name, take(length))).collect();
                let source = self.read(&Selection::default())?;
                self.files.retain(|_| !source.menus().is_empty());
                source
            }
            ImportRequest::Pixels(name, [width, height]) => Source::picture(&name, width, height, bytes)?,
            ImportRequest::Select(selection) => self.read(&selection)?,
            ImportRequest::Choose(wanted) => {
                let open = self.open()?;
                open.1 = follow(&open.0, &open.1, wanted);
                return Ok(reading(open));
            }
            ImportRequest::Import => {
                let (source, choices) = self.open()?;
                let (scenario, seen) = source.import(choices, &files::open_scenario(bytes)?)?;
                // The preview has shown the rest, but a dropped row is worth a second word.
                let skipped =
                    (seen.skipped > 0).then(|| format!("It skipped {}.", import::counted(seen.skipped, "row")));
                let notes = skipped.filter(|_| seen.cell.is_none()).into_iter().chain(seen.notes).collect();
                return Ok(ImportReply::Scenario { json: scenario.to_json(), notes });
            }
        };
        let choices = source.guess();
        Ok(reading(self.open.insert((source, choices))))
    }

    fn read(&self, selection: &Selection) -> Result<Source> {
        let files: Vec<(&str, &[u8])> = self.files.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect();
        Source::open(&files, selection)
    }

    fn open(&mut self) -> Result<&mut (Source, Choices)> {
        self.open.as_mut().ok_or_else(|| Error::Unreadable("No file has been read".into()))
    }
}

fn reading((source, choices): &(Source, Choices)) -> ImportReply {
    let preview = source.preview(choices).map_err(|error| error.to_string());
    let menus = source.menus().into();
    let columns = source.columns().into();
    let head = source.head();
    ImportReply::Reading(Box::new(Reading { menus, columns, head, choices: choices.clone(), preview }))
}

/// Guesses afresh at whatever depends on the choice that has changed.
fn follow(source: &Source, before: &Choices, wanted: Choices) -> Choices {
    let Choices { role, matrix, x, y, .. } = wanted;
    if (role, matrix) != (before.role, before.matrix) {
        let Choices { x, y, value, agent, time, degrees, .. } = source.guess_for(Some(role), None);
        Choices { x, y, value, agent, time, degrees: degrees && !matrix, ..wanted }
    } else if (x, y) != (before.x, before.y) {
        Choices { degrees: source.are_degrees(x, y), ..wanted }
    } else {
        wanted
    }
}
