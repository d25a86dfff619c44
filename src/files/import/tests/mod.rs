//! Every file here is written by its test.

mod clocks;
mod fitted;
mod gdal_xarray;
mod hard;
mod layouts;
mod logs;
mod mixtures;
mod networks;
mod no_panic;
mod out;
mod rasters;
mod refusals;
mod spellings;
mod tables;

use super::{Choices, Preview, Role, Source};
use crate::{
    error::Result,
    scenario::Scenario,
    simulation::Simulation,
    world::{field::Field, path::Path},
};

type Log = Vec<Option<[f64; 3]>>;

/// A scenario, with all remarks in one list.
#[derive(Debug, PartialEq)]
struct Imported {
    scenario: Scenario,
    notes: Vec<String>,
}

impl Imported {
    fn new((scenario, preview): (Scenario, Preview)) -> Self {
        let questions = preview.questions.into_iter().map(|question| question.text).collect();
        Self {
            scenario,
            notes: [preview.warnings, questions, vec![preview.summary], preview.notes, preview.reasons].concat(),
        }
    }
}

fn fit(scenario: &Scenario) -> Result<Imported> {
    let mut preview = Preview::default();
    Ok(Imported::new((super::fit(scenario, &mut preview)?, preview)))
}

impl Source {
    fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::open(&[(name, bytes)], &Default::default())
    }

    fn imported(&self, choices: &Choices, current: &Scenario) -> Result<Imported> {
        self.import(choices, current).map(Imported::new)
    }
}

/// Imports files as guessed, but for what `change` chooses.
fn import_files(files: &[(&str, &[u8])], change: impl FnOnce(&mut Choices)) -> Result<Imported> {
    let source = Source::open(files, &Default::default())?;
    let mut choices = source.guess();
    change(&mut choices);
    source.imported(&choices, &Scenario::preset("paper")?)
}

fn import_with(bytes: impl AsRef<[u8]>, change: impl FnOnce(&mut Choices)) -> Result<Imported> {
    import_files(&[("data.csv", bytes.as_ref())], change)
}

#[track_caller]
fn import(bytes: impl AsRef<[u8]>) -> Imported {
    import_with(&bytes, |_| {}).unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes.as_ref())))
}

#[track_caller]
fn import_logs(text: &str) -> Imported {
    let source = Source::read("data.csv", text.as_bytes()).unwrap();
    source.imported(&source.guess_for(Some(Role::Logs), None), &Scenario::preset("paper").unwrap()).unwrap()
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let message = import_with(bytes, |_| {}).map(|imported| imported.notes).unwrap_err().to_string();
    assert!(message.contains(words), "`{words}` is not in: {message}");
}

fn is_noted(imported: &Imported, words: &str) -> bool {
    imported.notes.iter().any(|note| note.contains(words))
}

#[track_caller]
fn assert_noted(imported: &Imported, words: &str) {
    assert!(is_noted(imported, words), "`{words}` is not in {:?}", imported.notes);
}

fn points(imported: &Imported) -> Vec<[f64; 3]> {
    let Some(Field::Points { points }) = &imported.scenario.field else { panic!("no points: {:?}", imported.notes) };
    points.to_vec()
}

fn logs(scenario: &Scenario) -> Vec<Log> {
    let log = |path: &Path| if let Path::Log { samples } = path { samples.to_vec() } else { panic!("not a log") };
    scenario.agents.iter().map(|agent| log(&agent.path)).collect()
}

fn played(scenario: &Scenario) -> Simulation {
    let mut simulation = Simulation::new(scenario);
    while simulation.advance() {}
    simulation
}

/// With a byte-order mark if the text starts with one.
fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()
}
