//! The command line. Results go to standard output; progress, notes and errors to standard error.

mod compare;
mod compare_json;
mod export;
mod import;
mod input;
mod output;
mod progress;
mod run;
mod serve;
mod study;
mod validate;

use crate::{
    methods::Method,
    scenario::{Scenario, presets::PRESETS},
};
use clap::Parser;
use input::Outcome;
use std::{
    ffi::OsString,
    io::{self, Write},
    process::ExitCode,
};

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
    /// Play a scenario and save its maps, its samples or its links
    Export(export::Options),
    /// Run a Monte Carlo study, a sweep, or the theory beside practice
    Study(study::Options),
    /// Compare ways of talking, under any settings, as a table, curves or a chart
    Compare(compare::Options),
    /// Score a scenario of logs on agents that it leaves out
    Validate(validate::Options),
    /// List the ways of talking, with their options
    Methods,
    /// Serve the page, and host live classes in which every phone is a robot
    Serve(serve::Options),
}

/// Runs the command given to this process.
pub fn main() -> ExitCode {
    run(std::env::args_os())
}

/// Runs a command. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let outcome = match Command::parse_from(arguments) {
        Command::Preset { name } => preset(name.as_deref(), &mut out),
        Command::Run(options) => run::run(&options, &mut out),
        Command::Import(options) => import::run(&options, &mut out),
        Command::Export(options) => export::run(&options, &mut out),
        Command::Study(options) => study::run(&options, &mut out),
        Command::Compare(options) => compare::run(&options, &mut out),
        Command::Validate(options) => validate::run(&options, &mut out),
        Command::Methods => methods(&mut out),
        Command::Serve(options) => serve::run(&options, &mut out),
    };
    match outcome.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has all that it wants, as with `| head`.
        Err(error) if error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            output::say(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

fn preset(name: Option<&str>, out: &mut impl Write) -> Outcome {
    match name {
        Some(name) => write!(out, "{}", Scenario::preset(name)?.to_json())?,
        None => {
            // Scripts may rely on the paper's scenario coming first.
            let (first, rest): (Vec<_>, Vec<_>) = PRESETS.iter().partition(|preset| preset.key == "paper");
            first.iter().chain(&rest).try_for_each(|preset| writeln!(out, "{:16} {}", preset.key, preset.about))?;
        }
    }
    Ok(())
}

fn methods(out: &mut impl Write) -> Outcome {
    for method in Method::defaults() {
        let about = method.about();
        writeln!(
            out,
            "{}\n  {}\n  A message: {}\n  Credit: {}",
            about.kind, about.summary, about.message, about.credit
        )?;
        if !about.never_raises_variance {
            writeln!(out, "  Talking can raise the variance.")?;
        }
        for (spec, default) in method.options() {
            let keys = spec.choices().iter().map(|choice| choice.key);
            let [least, most] = spec.range();
            let (values, default) = match spec.chosen(default) {
                Some(choice) => (keys.collect::<Vec<_>>().join(", "), choice.key.to_string()),
                None => (format!("{least} to {most}"), default.to_string()),
            };
            writeln!(out, "  {} ({values}; default {default}): {}", spec.key, spec.about)?;
        }
    }
    Ok(())
}
