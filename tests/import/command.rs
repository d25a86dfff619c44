//! Runs the command line in this folder, and reads what it prints.

use serde_json::Value;
use std::{
    io::Write,
    process::{Command, Stdio},
};

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/import");

/// Standard output and standard error, or standard error alone after a refusal.
pub fn bytes(arguments: &str, input: impl AsRef<[u8]>) -> Result<(Vec<u8>, String), String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lidgpr"));
    command.args(arguments.split_whitespace()).current_dir(FOLDER);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that refuses its flags does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let notes = String::from_utf8(output.stderr).unwrap();
    if output.status.success() {
        return Ok((output.stdout, notes));
    }
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{notes}");
    Err(notes)
}

pub fn lidgpr(arguments: &str, input: impl AsRef<[u8]>) -> Result<(String, String), String> {
    bytes(arguments, input).map(|(out, notes)| (String::from_utf8(out).unwrap(), notes))
}

#[track_caller]
pub fn import(options: &str, input: impl AsRef<[u8]>) -> Value {
    text(options, input).scenario
}

#[derive(Debug)]
pub struct Imported {
    pub scenario: Value,
    pub notes: String,
}

/// Imports standard input.
#[track_caller]
pub fn text(options: &str, input: impl AsRef<[u8]>) -> Imported {
    run(&format!("- {options}"), input.as_ref())
}

/// Imports the files that `arguments` name.
#[track_caller]
pub fn file(arguments: &str) -> Imported {
    run(arguments, &[])
}

#[track_caller]
fn run(arguments: &str, input: &[u8]) -> Imported {
    match lidgpr(&format!("import {arguments} --explain"), input) {
        Ok((out, notes)) => Imported { scenario: serde_json::from_str(&out).unwrap(), notes },
        Err(notes) => panic!("{arguments}: {notes}\n{:.400}", String::from_utf8_lossy(input)),
    }
}

#[track_caller]
pub fn assert_refused(arguments: &str, input: impl AsRef<[u8]>, words: &str) {
    let message = lidgpr(&format!("import {arguments}"), input).map(|printed| printed.1).unwrap_err();
    assert!(message.contains(words), "`{words}` is not in: {message}");
}

/// Imports files of ordinary/, with any flags after their names.
#[track_caller]
pub fn ordinary(arguments: &str) -> Imported {
    file(&format!("ordinary/{arguments}"))
}

pub fn contents(name: &str) -> String {
    std::fs::read_to_string(format!("{FOLDER}/ordinary/{name}")).unwrap()
}

impl Imported {
    /// The number at a JSON pointer.
    #[track_caller]
    pub fn number(&self, pointer: &str) -> f64 {
        self.scenario.pointer(pointer).and_then(Value::as_f64).expect(&self.notes)
    }

    /// Asserts that a warning has these words.
    #[track_caller]
    pub fn warned(self, words: &str) -> Self {
        let is_it = |line: &str| line.starts_with("warning: ") && line.contains(words);
        assert!(self.notes.lines().any(is_it), "no warning has `{words}` in: {}", self.notes);
        self
    }

    /// Each agent's samples without the gaps, or a field's points as those of one agent.
    pub fn logs(&self) -> Vec<Vec<[f64; 3]>> {
        let read = |list: &Value| {
            let samples: Vec<Option<[f64; 3]>> = serde_json::from_value(list.clone()).expect(&self.notes);
            samples.into_iter().flatten().collect()
        };
        match self.scenario["field"].get("points") {
            Some(points) => vec![read(points)],
            None => self.scenario["agents"].as_array().unwrap().iter().map(|a| read(&a["path"]["samples"])).collect(),
        }
    }

    pub fn values(&self) -> Vec<Vec<f64>> {
        self.logs().iter().map(|log| log.iter().map(|sample| sample[2]).collect()).collect()
    }

    pub fn names(&self) -> Vec<&str> {
        self.scenario["agents"].as_array().unwrap().iter().map(|agent| agent["name"].as_str().unwrap_or("")).collect()
    }

    #[track_caller]
    pub fn noted(self, words: &str) -> Self {
        assert!(self.notes.contains(words), "`{words}` is not in: {}", self.notes);
        self
    }

    /// The same values in the same order, at places within 2 cm and about the same centre.
    #[track_caller]
    pub fn assert_track(&self, expected: &Self) {
        let own = self.logs().concat();
        let other = expected.logs().concat();
        let same = |(a, b): (&[f64; 3], &[f64; 3])| (a[0] - b[0]).hypot(a[1] - b[1]) < 2e-5 && a[2] == b[2];
        assert!(own.len() == other.len() && own.iter().zip(&other).all(same), "{own:?}\n{}", self.notes);
        assert_eq!(self.scenario["projection"], expected.scenario["projection"], "{}", self.notes);
    }
}

/// Latitude, longitude and value of the twelve readings that most ordinary files hold.
pub fn track() -> Vec<[f64; 3]> {
    let file = contents("hemi_col.csv");
    let reading = |line: &str| {
        let number = |column| line.split(',').nth(column).unwrap().parse::<f64>().unwrap();
        [number(1), -number(3), number(5)]
    };
    file.lines().skip(1).map(reading).collect()
}

/// Those readings under a header, each written from its place in the track, its latitude, longitude and value.
pub fn written(header: &str, row: impl Fn(usize, f64, f64, f64) -> String) -> String {
    track()
        .iter()
        .enumerate()
        .fold(format!("{header}\n"), |file, (n, &[lat, lon, v])| file + &row(n, lat, lon, v) + "\n")
}

/// Those of the readings that `keep` accepts, imported from plain degrees.
pub fn plain(keep: impl Fn(usize) -> bool) -> Imported {
    text("", written("lat,lon,temp", |n, lat, lon, v| if keep(n) { format!("{lat},{lon},{v}") } else { String::new() }))
}
