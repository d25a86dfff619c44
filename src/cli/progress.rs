//! Shows how far the work has got.

use super::output::note;
use crate::study::{Report, Runner};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::{
    sync::Once,
    time::{Duration, Instant},
};

const REDRAW: Duration = Duration::from_millis(200);
/// Where no bar can be shown, work that has taken the first of these and needs the second says so, once.
const PATIENCE: Duration = Duration::from_secs(10);
const LONG_WAIT: Duration = Duration::from_secs(120);

/// A line on standard error, if that is a terminal, which goes when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    warned: Once,
}

impl Progress {
    /// A bar for `count` pieces of work, which are called `units`.
    pub fn counting(count: usize, units: &'static str) -> Self {
        let template = "{wide_bar} {pos}/{len} {msg}, {elapsed} so far, {eta} left";
        Self::show(ProgressBar::new(count as u64), template, units)
    }

    /// A spinner, for work that cannot be counted.
    pub fn waiting(doing: &'static str) -> Self {
        Self::show(ProgressBar::no_length(), "{spinner} {msg}, {elapsed} so far", doing)
    }

    fn show(bar: ProgressBar, template: &str, message: &'static str) -> Self {
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = bar.with_style(style).with_message(message);
        if !bar.is_hidden() {
            bar.force_draw();
            bar.enable_steady_tick(REDRAW);
        }
        Self { bar, warned: Once::new() }
    }

    /// One more piece is done.
    pub fn advance(&self) {
        self.bar.inc(1);
        let spent = self.bar.elapsed();
        if spent > PATIENCE && self.bar.is_hidden() {
            let done = self.bar.position();
            let left = spent.mul_f64(self.bar.length().unwrap_or(0).saturating_sub(done) as f64 / done as f64);
            if left > LONG_WAIT {
                self.warned.call_once(|| note(&format!("At this pace the rest takes {}.", HumanDuration(left))));
            }
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// Does a study's work under a bar, and prints its notes.
pub fn finish(runner: &mut Runner) -> Report {
    // What is left out is known beforehand, and so is said before the wait.
    let known = runner.report().notes;
    known.iter().for_each(|text| note(text));
    let progress = Progress::counting(runner.pieces(), "runs");
    let start = Instant::now();
    runner.finish(&|| 1e3 * start.elapsed().as_secs_f64(), &|| progress.advance());
    drop(progress);
    let report = runner.report();
    report.notes.iter().filter(|text| !known.contains(text)).for_each(|text| note(text));
    report
}
