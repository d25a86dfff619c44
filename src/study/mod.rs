//! Experiments on a scenario. Each is a list of independent pieces, whose figures are added up in order.

mod arm;
mod axis;
mod cells;
mod cost;
mod draws;
pub mod methods;
mod sweep;
mod tally;
#[cfg(test)]
mod tests;
mod theory;
mod tuning;

use crate::{
    scenario::Scenario,
    util::chart::{Chart, Table},
    util::error::Result,
};
pub use axis::Axis;
use cells::{figure, percent, yes};
use cost::Cost;
use draws::Draws;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
pub use tally::Sheet;
use tally::Tally;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    /// The Monte Carlo study of all eight methods.
    Methods { fields: usize, repeats: usize },
    /// Final error against one setting.
    Sweep { over: Axis, fields: usize, repeats: usize },
    /// The paper's bounds beside the measured curves.
    Theory { fields: usize, repeats: usize },
    /// Section IV-D and appendices A and B. `resolution` is the search's step in σ_f, not in σ_f².
    SignalVariance { samples: usize, candidates: usize, resolution: f64 },
    /// Appendix C. `budget_ms` is for one step of one agent, and `weight` is ω.
    Neighbours { budget_ms: f64, weight: f64 },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub done: usize,
    pub total: usize,
    pub charts: Vec<Panel>,
    pub tables: Vec<Table>,
    pub notes: Vec<String>,
    pub offers: Vec<Offer>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    /// `None` for the mean over agents, or a chart that is not by agent. An agent's chart has the same title.
    pub agent: Option<usize>,
    pub chart: Chart,
}

/// A result that the user may adopt.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub label: String,
    pub change: Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    SignalVariance(f64),
    Neighbours(usize),
}

/// A clock in milliseconds, which may tick as seldom as once a millisecond.
pub type Clock<'a> = &'a dyn Fn() -> f64;

trait Study: Sync {
    fn pieces(&self) -> usize;

    /// How many pieces in a row share a field, and so are not independent.
    fn cluster(&self) -> usize {
        1
    }

    /// For one piece.
    fn cost(&self) -> Cost;

    /// Depends on no other piece, so pieces may run in any order.
    fn measure(&self, piece: usize, now: Clock) -> Result<Sheet>;

    /// Adds what follows from the figures so far.
    fn report(&self, tally: &Tally, report: &mut Report);
}

/// A job in progress.
pub struct Runner {
    study: Box<dyn Study>,
    tally: Tally,
    /// The progress, and what pieces have written themselves.
    written: Report,
    /// Sheets that have come before their turn.
    early: BTreeMap<usize, Sheet>,
}

impl Runner {
    /// Refuses a job that makes no sense, or that would pass the limit on time or memory. It does none of the work.
    pub fn new(scenario: &Scenario, job: &Job) -> Result<Self> {
        let draws = |fields, repeats| Draws::new(scenario, fields, repeats);
        Self::of(match *job {
            Job::Methods { fields, repeats } => Box::new(methods::Methods::new(draws(fields, repeats)?, false)),
            Job::Sweep { over, fields, repeats } => Box::new(sweep::Sweep::new(draws(fields, repeats)?, over)?),
            Job::Theory { fields, repeats } => Box::new(theory::Theory::new(draws(fields, repeats)?)?),
            Job::SignalVariance { samples, candidates, resolution } => {
                Box::new(tuning::signal::Signal::new(scenario, samples, candidates, resolution)?)
            }
            Job::Neighbours { budget_ms, weight } => {
                Box::new(tuning::neighbours::Neighbours::new(scenario, budget_ms, weight)?)
            }
        })
    }

    fn of(study: Box<dyn Study>) -> Result<Self> {
        study.cost().check(study.pieces())?;
        let written = Report { total: study.pieces(), ..Report::default() };
        Ok(Self { tally: Tally::new(study.cluster()), study, written, early: BTreeMap::new() })
    }

    pub fn pieces(&self) -> usize {
        self.written.total
    }

    pub fn is_done(&self) -> bool {
        self.written.done == self.written.total
    }

    /// How many pieces may be in hand together, up to `most`.
    pub fn at_once(&self, most: usize) -> usize {
        self.study.cost().at_once(most.min(self.pieces()))
    }

    /// Does one piece, such as one run. Any runner of the same job can absorb its sheet.
    pub fn measure(&self, piece: usize, now: Clock) -> Sheet {
        self.study.measure(piece, now).unwrap_or_else(|error| {
            let mut sheet = Sheet::default();
            sheet.written.notes.push(format!("Left out: {error}."));
            sheet
        })
    }

    /// Sheets are added up in the order of their pieces, so the order in which they come changes no figure.
    pub fn absorb(&mut self, piece: usize, sheet: Sheet) {
        self.early.insert(piece, sheet);
        while let Some(mut sheet) = self.early.remove(&self.written.done) {
            self.written.done += 1;
            self.tally.add(&sheet);
            sheet.written.notes.retain(|note| !self.written.notes.contains(note));
            self.written.append(sheet.written);
        }
    }

    /// Everything known so far.
    pub fn report(&self) -> Report {
        let mut report = Report { done: self.written.done, total: self.written.total, ..Report::default() };
        self.study.report(&self.tally, &mut report);
        report.append(self.written.clone());
        report
    }

    /// Does all the pieces on every core.
    #[cfg(feature = "cli")]
    pub fn finish(&mut self, now: &(dyn Fn() -> f64 + Sync), on_piece: &(dyn Fn() + Sync)) {
        use rayon::prelude::*;
        let batch = self.at_once(8 * rayon::current_num_threads());
        while !self.is_done() {
            let pieces = self.written.done..(self.written.done + batch).min(self.pieces());
            let measured = pieces.into_par_iter().map(|piece| (piece, self.measure(piece, now)));
            let sheets: Vec<_> = measured.inspect(|_| on_piece()).collect();
            sheets.into_iter().for_each(|(piece, sheet)| self.absorb(piece, sheet));
        }
    }
}

impl Report {
    fn append(&mut self, other: Self) {
        self.charts.extend(other.charts);
        self.tables.extend(other.tables);
        self.notes.extend(other.notes);
        self.offers.extend(other.offers);
    }

    fn table(&mut self, title: impl Into<String>, columns: &[&str], rows: Vec<Vec<String>>) {
        let columns = columns.iter().map(|&column| column.into()).collect();
        self.tables.push(Table { title: title.into(), columns, rows });
    }

    /// A chart for the mean over agents, and one for each of them if there are several.
    fn panels(&mut self, agents: usize, chart: &dyn Fn(Option<usize>) -> Chart) {
        let each = (0..agents).filter(|_| agents > 1).map(Some);
        self.charts.extend([None].into_iter().chain(each).map(|agent| Panel { agent, chart: chart(agent) }));
    }
}

/// A chart with linear axes and no curves yet.
fn chart(title: &str, [x_label, y_label]: [&str; 2], caption: &str) -> Chart {
    let [title, x_label, y_label, caption] = [title, x_label, y_label, caption].map(String::from);
    Chart { title, x_label, y_label, caption, ..Chart::default() }
}

/// The steps that curves show: at most 300, and fewer for a large team, which has a chart for each agent.
fn marks(scenario: &Scenario) -> Vec<usize> {
    let count = (1200 / scenario.agents.len()).clamp(12, 300).min(scenario.steps);
    (0..count).map(|k| scenario.steps - (count - 1 - k) * (scenario.steps - 1) / (count - 1).max(1)).collect()
}

fn floats(counts: &[usize]) -> Vec<f64> {
    counts.iter().map(|&count| count as f64).collect()
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// The place of the least value, the first on a tie. NaN never wins.
fn least(values: &[f64]) -> Option<usize> {
    (0..values.len()).filter(|&k| !values[k].is_nan()).min_by(|&a, &b| values[a].total_cmp(&values[b]))
}
