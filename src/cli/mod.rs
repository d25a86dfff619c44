//! The command line. Results go to standard output; progress, notes and errors to standard error.

mod import;
mod run;
mod study;

use crate::{
    files,
    scenario::{Scenario, limits, presets::PRESETS},
    util::words::megabytes,
};
use clap::Parser;
use std::{
    io::{self, Read, Write},
    path::Path,
    process::ExitCode,
};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Distributed Gaussian process regression: runs, in batch, the scenarios that the page makes.
#[derive(Parser)]
#[command(name = "lidgpr", version)]
enum Command {
    /// List the ready scenarios, or print one
    Preset { name: Option<String> },
    /// Play a scenario and print its metrics, maps or curves
    Run(run::Options),
    /// Turn a data file into a scenario that is ready to run
    Import(import::Options),
    /// Run a Monte Carlo study, a sweep, or the theory beside practice
    Study(study::Options),
}

/// Runs the command given to this process.
pub fn main() -> ExitCode {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let outcome = match Command::parse() {
        Command::Preset { name } => preset(name.as_deref(), &mut out),
        Command::Run(options) => run::run(&options, &mut out),
        Command::Import(options) => import::run(&options, &mut out),
        Command::Study(options) => study::run(&options, &mut out),
    };
    match outcome.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has all that it wants, as with `| head`.
        Err(error) if error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn preset(name: Option<&str>, out: &mut impl Write) -> Outcome {
    match name {
        Some(name) => write!(out, "{}", Scenario::preset(name)?.to_json())?,
        None => PRESETS.iter().try_for_each(|preset| writeln!(out, "{:12} {}", preset.key, preset.about))?,
    }
    Ok(())
}

/// The bytes of a file, or of standard input for `-`. Reading stops just past `limit`.
fn read_file(path: &Path, limit: usize) -> Outcome<Vec<u8>> {
    let named = |error: io::Error| format!("cannot read {}: {error}", path.display());
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(named)?)
    };
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(named)?;
    if bytes.len() > limit {
        return Err(format!("{} is larger than the limit of {}", path.display(), megabytes(limit as f64)).into());
    }
    Ok(bytes)
}

fn read_scenario(path: &Path) -> Outcome<Scenario> {
    Ok(files::open_scenario(&read_file(path, limits::FILE_BYTES)?)?)
}
