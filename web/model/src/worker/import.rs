//! A worker's part in reading data files, and in fitting a prior.

use lidgpr::{
    Error, Scenario,
    unstable::{
        error::Result,
        files::{
            self,
            import::{Choices, Menu, Preview, Role, Selection, Source},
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
    Ok(ImportReply::Scenario {
        json: fitted.scenario.to_json(),
        notes: fitted.warnings.into_iter().chain(fitted.notes.last().cloned()).collect(),
    })
}

#[derive(Default)]
pub struct ImportState {
    /// Kept only while there are other parts to read from them.
    files: Vec<(String, Vec<u8>)>,
    open: Option<(Source, Choices)>,
    /// The scenario behind the last preview, unless it depends on the open one.
    ready: Option<(Scenario, Preview)>,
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
                return self.reading();
            }
            ImportRequest::Import => {
                let ready = self.ready.take();
                let (source, choices) = self.open()?;
                let (scenario, preview) =
                    ready.map_or_else(|| source.import(choices, &files::open_scenario(bytes)?), Ok)?;
                let notes = notice(&preview, choices);
                return Ok(ImportReply::Scenario { json: scenario.to_json(), notes });
            }
        };
        let choices = source.guess();
        self.open = Some((source, choices));
        self.reading()
    }

    /// Readings are fitted at once, so that the preview can warn of a poor map before it replaces anything.
    fn reading(&mut self) -> Result<ImportReply> {
        self.ready = None;
        let (source, choices) = self.open()?;
        let (scenario, preview) = match choices.value.map(|_| source.import(choices, &Scenario::preset("paper")?)) {
            Some(Ok((scenario, preview))) => (Some(scenario), Ok(preview)),
            Some(Err(error)) => (None, Err(error)),
            None => (None, source.preview(choices)),
        };
        let reading = Reading {
            menus: source.menus().into(),
            columns: source.columns().into(),
            head: source.head(),
            choices: choices.clone(),
            preview: preview.map_err(|error| error.to_string()),
        };
        self.ready = scenario.zip(reading.preview.clone().ok());
        Ok(ImportReply::Reading(Box::new(reading)))
    }

    fn read(&self, selection: &Selection) -> Result<Source> {
        let files: Vec<(&str, &[u8])> = self.files.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect();
        Source::open(&files, selection)
    }

    fn open(&mut self) -> Result<&mut (Source, Choices)> {
        self.open.as_mut().ok_or_else(|| Error::Unreadable("No file has been read".into()))
    }
}

/// One line on what came in. Paths are only placed now, so the preview has not had their last warning.
fn notice(preview: &Preview, choices: &Choices) -> Vec<String> {
    let is_paths = choices.role == Role::Logs && choices.value.is_none();
    let late = preview.warnings.last().filter(|_| is_paths).cloned();
    [preview.summary.clone()].into_iter().chain(late).collect()
}

/// Guesses afresh at whatever depends on the choice that has changed.
fn follow(source: &Source, before: &Choices, wanted: Choices) -> Choices {
    let Choices { role, matrix, x, y, .. } = wanted;
    if (role, matrix) != (before.role, before.matrix) {
        let Choices { x, y, value, agent, time, degrees, .. } = source.guess_for(Some(role), x.zip(y).map(Into::into));
        Choices { x, y, value, agent, time, degrees: degrees && !matrix, ..wanted }
    } else if before.x.and(before.y).is_none()
        && source.guess().x.is_none()
        && let Some((x, y)) = x.zip(y)
    {
        // Until now the value may have been guessed among the columns that turn out to be the position.
        let Choices { value, agent, time, degrees, .. } = source.guess_for(Some(role), Some([x, y]));
        Choices { value, agent, time, degrees, ..wanted }
    } else if (x, y) != (before.x, before.y) {
        Choices { degrees: source.are_degrees(x, y), ..wanted }
    } else {
        wanted
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(state: &mut ImportState, request: ImportRequest, bytes: &[u8]) -> Reading {
        let Ok(ImportReply::Reading(reading)) = state.answer(request, bytes) else { panic!("no preview") };
        *reading
    }

    fn opened(bytes: &[u8]) -> (ImportState, Reading) {
        let mut state = ImportState::default();
        let reading = read(&mut state, ImportRequest::Read(vec![("data.csv".into(), bytes.len())]), bytes);
        (state, reading)
    }

    #[test]
    fn the_preview_has_the_stations_the_dates_and_the_verdict_and_the_notice_one_line() {
        let (mut state, reading) = opened(include_bytes!("../../../../tests/import/ordinary/clock_reset.csv"));
        let preview = reading.preview.unwrap();
        assert_eq!(
            preview.summary,
            "8 stations over 16 steps of 10 minutes, from 2024-06-01 00:00 to 2024-06-01 02:30."
        );
        assert!([preview.warnings, preview.notes].concat().concat().contains("plain average"));
        let Ok(ImportReply::Scenario { notes, .. }) = state.answer(ImportRequest::Import, &[]) else {
            panic!("no scenario")
        };
        assert_eq!(notes, [preview.summary]);
    }

    #[test]
    fn without_evidence_of_a_position_the_page_asks_and_then_guesses_the_rest() {
        let (mut state, reading) = opened(b"Ost,Nord,Blei,Zink\n0,0,5,1\n1,0,6,2\n0,1,7,4\n");
        assert!(reading.preview.unwrap_err().contains("choose the columns of x and y"));
        let half = read(&mut state, ImportRequest::Choose(Choices { x: Some(0), ..reading.choices }), &[]);
        let whole = read(&mut state, ImportRequest::Choose(Choices { y: Some(1), ..half.choices }), &[]);
        assert_eq!(whole.choices.value, Some(2));
        assert_eq!(whole.preview.unwrap().summary, "A field of 3 points.");
    }
}
