//! The figures of one run, and their means and standard errors over many.

use super::{comparison_result::Estimate, numbers::mean, report::Report};
use crate::chart::{Series, Tone};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Figure {
    Error,
    RelativeError,
    Variance,
    Coverage,
    Nlpd,
    /// For one step of the whole team.
    Milliseconds,
    /// By the whole team so far.
    Sent,
    /// The shares of the ground that at least one agent, and at least two, came near.
    Visited,
    /// The distance from the farthest test point to a shared one.
    CoveringRadius,
    /// How much lower the error is than that of an agent alone, and how much higher than the flooding limit's.
    BelowAlone,
    AboveLimit,
    Eigenvalue,
    /// Its line is one of `theory::Line`.
    Theory,
}

/// A figure, which line it is on (such as a method), and whose it is. `None` is the team's.
pub type Key = (Figure, usize, Option<usize>);

/// What one piece found: rows of numbers to be averaged, and anything it wrote for the reader.
#[derive(Default, Serialize, Deserialize)]
pub struct Sheet {
    #[serde(with = "as_bits")]
    rows: BTreeMap<Key, Vec<f64>>,
    pub written: Report,
    /// Each with the name of its method.
    pub warnings: Vec<(String, String)>,
}

/// JSON has no NaN or infinity, and no keys but strings.
mod as_bits {
    use super::{BTreeMap, Deserialize, Key};

    type Rows = BTreeMap<Key, Vec<f64>>;

    pub fn serialize<S: serde::Serializer>(rows: &Rows, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(
            rows.iter().map(|(key, row)| (key, row.iter().map(|value| value.to_bits()).collect::<Vec<_>>())),
        )
    }

    pub fn deserialize<'de, D: serde::Deserializer<'de>>(source: D) -> Result<Rows, D::Error> {
        let rows = Vec::<(Key, Vec<u64>)>::deserialize(source)?;
        Ok(rows.into_iter().map(|(key, row)| (key, row.into_iter().map(f64::from_bits).collect())).collect())
    }
}

impl Sheet {
    /// Appends to the team's row.
    pub fn put(&mut self, figure: Figure, line: usize, value: f64) {
        self.rows.entry((figure, line, None)).or_default().push(value);
    }

    /// The last number in the team's row, or NaN.
    pub fn last(&self, figure: Figure, line: usize) -> f64 {
        self.rows.get(&(figure, line, None)).and_then(|row| row.last()).copied().unwrap_or(f64::NAN)
    }

    /// Appends to each agent's row, and their mean to the team's.
    pub fn put_each(&mut self, figure: Figure, line: usize, values: &[f64]) {
        self.put(figure, line, mean(values.iter().copied()));
        for (agent, &value) in values.iter().enumerate().filter(|_| values.len() > 1) {
            self.rows.entry((figure, line, Some(agent))).or_default().push(value);
        }
    }
}

/// Runs on one field are correlated, so the standard error comes from the means of whole clusters of runs.
#[derive(Clone, Copy, Default)]
struct Stat {
    /// The sum and count of all values, and of those in the cluster that is still open.
    all: [f64; 2],
    open: [f64; 2],
    /// Welford's running count, mean and sum of squared deviations, over closed clusters.
    clusters: f64,
    centre: f64,
    squares: f64,
}

impl Stat {
    fn add(&mut self, value: f64) {
        for [sum, count] in [&mut self.all, &mut self.open] {
            *sum += value;
            *count += 1.0;
        }
    }

    fn close(&mut self) {
        let [sum, count] = std::mem::take(&mut self.open);
        if count > 0.0 {
            let gap = sum / count - self.centre;
            self.clusters += 1.0;
            self.centre += gap / self.clusters;
            self.squares += gap * (sum / count - self.centre);
        }
    }

    fn mean(&self) -> f64 {
        self.all[0] / self.all[1]
    }

    /// NaN below two clusters.
    fn standard_error(&self) -> f64 {
        (self.squares / (self.clusters * (self.clusters - 1.0))).sqrt()
    }
}

/// The bytes that one number of a sheet takes there and in the tally.
pub const BYTES_A_FIGURE: f64 = (size_of::<Stat>() + 16) as f64;

pub struct Tally {
    rows: BTreeMap<Key, Vec<Stat>>,
    cluster: usize,
    pub sheets: usize,
}

impl Tally {
    pub fn new(cluster: usize) -> Self {
        Self { rows: BTreeMap::new(), cluster, sheets: 0 }
    }

    /// NaN means that a run has no such figure, and counts for nothing.
    pub fn add(&mut self, sheet: &Sheet) {
        for (key, values) in &sheet.rows {
            let stats = self.rows.entry(*key).or_default();
            stats.resize(stats.len().max(values.len()), Stat::default());
            stats.iter_mut().zip(values).filter(|(_, value)| !value.is_nan()).for_each(|(stat, &v)| stat.add(v));
        }
        self.sheets += 1;
        if self.sheets.is_multiple_of(self.cluster) {
            self.rows.values_mut().flatten().for_each(Stat::close);
        }
    }

    /// The team's row stands in where an agent has none, as for a central method.
    fn row(&self, key: Key) -> &[Stat] {
        self.rows.get(&key).or(self.rows.get(&(key.0, key.1, None))).map_or(&[], |row| row)
    }

    pub fn means(&self, key: Key) -> Vec<f64> {
        self.row(key).iter().map(Stat::mean).collect()
    }

    pub fn standard_errors(&self, key: Key) -> Vec<f64> {
        self.row(key).iter().map(Stat::standard_error).collect()
    }

    /// The last mean of a row, or NaN.
    pub fn last(&self, key: Key) -> f64 {
        self.row(key).last().map_or(f64::NAN, Stat::mean)
    }

    /// A row's means with their standard errors.
    pub fn estimates(&self, key: Key) -> Vec<Estimate> {
        self.row(key).iter().map(|stat| Estimate { mean: stat.mean(), standard_error: stat.standard_error() }).collect()
    }

    pub fn last_estimate(&self, key: Key) -> Estimate {
        self.estimates(key).pop().unwrap_or(Estimate::MISSING)
    }

    /// A row as a curve with a band of two standard errors. A row of one number is a level line.
    pub fn series(&self, key: Key, x: &[f64], name: &str, tone: Tone, dashed: bool) -> Series {
        let stats = || self.row(key).iter().cycle().take(x.len());
        let y: Vec<f64> = stats().map(Stat::mean).collect();
        let banded = stats().any(|stat| stat.clusters > 1.0);
        let spread = stats().filter(|_| banded).map(|stat| (2.0 * stat.standard_error()).max(0.0)).collect();
        Series { name: name.into(), tone, dashed, x: x[..y.len()].to_vec(), y, spread }
    }
}

#[test]
fn the_standard_error_is_that_of_the_field_means() {
    let mut tally = Tally::new(2);
    let key = (Figure::Error, 0, None);
    for value in [1.0, 3.0, 5.0, 7.0, f64::NAN, 10.0] {
        let mut sheet = Sheet::default();
        sheet.put(Figure::Error, 0, value);
        tally.add(&sheet);
    }
    assert_eq!(tally.means(key), [5.2]);
    // The field means are 2, 6 and 10, whose standard deviation is 4.
    assert!((tally.standard_errors(key)[0] - 4.0 / 3f64.sqrt()).abs() < 1e-12);
}
