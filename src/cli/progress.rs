//! Runs a study from the command line.

use super::input::Outcome;
use crate::study::{Report, Runner};
use indicatif::{ProgressBar, ProgressStyle};
use std::time::Instant;

/// Does the work under a progress bar, which shows only on a terminal, and prints the notes.
pub fn finish(runner: &mut Runner) -> Outcome<Report> {
    // What is left out is known beforehand, and so is said before the wait.
    let known = runner.report().notes;
    known.iter().for_each(|text| note(text));
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")?;
    let bar = ProgressBar::new(runner.pieces() as u64).with_style(style);
    let start = Instant::now();
    runner.finish(&|| 1e3 * start.elapsed().as_secs_f64(), &|| bar.inc(1));
    bar.finish_and_clear();
    let report = runner.report();
    report.notes.iter().filter(|text| !known.contains(text)).for_each(|text| note(text));
    Ok(report)
}

/// Notes name agents, and a control character in a name would drive the terminal.
pub fn note(text: &str) {
    eprintln!("note: {}", text.replace(char::is_control, " "));
}
