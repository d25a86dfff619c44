//! How some methods did on the same samples, as plain data.

use super::cells::{figure, percent, yes};
use crate::{
    chart::Table,
    experiment::{MethodChoice, Setting},
    words::{grouped, significant},
};
use serde::{Deserialize, Deserializer, Serialize};

/// A method is overconfident if its 95% intervals hold the truth less often than this.
pub const LEAST_COVERAGE: f64 = 0.9;

/// A mean over runs. NaN stands for a figure that there is no way to know, such as the standard error of one run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    #[serde(deserialize_with = "null_as_nan")]
    pub mean: f64,
    #[serde(deserialize_with = "null_as_nan")]
    pub standard_error: f64,
}

fn null_as_nan<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(deserializer)?.unwrap_or(f64::NAN))
}

impl Estimate {
    pub const MISSING: Self = Self::of_one_run(f64::NAN);

    pub const fn of_one_run(mean: f64) -> Self {
        Self { mean, standard_error: f64::NAN }
    }

    fn text(self, mean: impl Fn(f64) -> String, standard_error: impl Fn(f64) -> String) -> String {
        if self.standard_error.is_finite() {
            format!("{} ± {}", mean(self.mean), standard_error(self.standard_error))
        } else {
            mean(self.mean)
        }
    }

    fn plain(self, digits: usize) -> String {
        self.text(|mean| significant(mean, digits), |error| significant(error, digits - 1))
    }

    fn percent(self) -> String {
        self.text(percent, |share| format!("{:.1}", 100.0 * share))
    }
}

/// The share of the way from the error of an agent alone to that of the flooding limit. NaN unless the limit is better.
pub fn gap_closed(error: f64, alone: f64, limit: f64) -> f64 {
    // Before any message arrives the two differ by rounding alone.
    if alone - limit > 1e-9 * alone { (alone - error) / (alone - limit) } else { f64::NAN }
}

/// All figures are of one step, and are means over the agents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    pub setting: Setting,
    pub step: usize,
    pub runs: usize,
    /// The numbers that a link may carry in a step.
    pub budget: Option<usize>,
    /// What the figures must not be read without.
    pub remarks: Vec<String>,
    /// The errors of an agent alone with the nearest model, and of the flooding limit.
    pub alone: Estimate,
    pub limit: Estimate,
    pub methods: Vec<MethodResult>,
    /// One for each method, or none. The page gets them as charts.
    #[serde(skip)]
    pub curves: Vec<Vec<CurvePoint>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurvePoint {
    pub step: usize,
    pub error: Estimate,
    pub variance: Estimate,
    pub coverage: Estimate,
    pub numbers_sent: Estimate,
}

impl CurvePoint {
    /// The names of [`Self::estimates`] in files.
    pub const KEYS: [&str; 4] = ["error", "variance", "coverage", "numbers_sent"];

    pub fn estimates(&self) -> [Estimate; 4] {
        [self.error, self.variance, self.coverage, self.numbers_sent]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MethodResult {
    pub choice: MethodChoice,
    pub error: Estimate,
    pub gap_closed: Estimate,
    pub coverage: Estimate,
    /// By the whole team up to the step, once for each listener.
    pub numbers_sent: Estimate,
    /// For a step of the whole team, with its maps.
    pub milliseconds: Estimate,
}

impl MethodResult {
    /// The names of [`Self::estimates`] in files. The last differs from one call to the next.
    pub const KEYS: [&str; 5] = ["error", "gap_closed", "coverage", "numbers_sent", "milliseconds_a_step"];

    pub fn estimates(&self) -> [Estimate; 5] {
        [self.error, self.gap_closed, self.coverage, self.numbers_sent, self.milliseconds]
    }

    pub fn is_overconfident(&self) -> bool {
        self.coverage.mean < LEAST_COVERAGE
    }

    pub fn discloses_samples(&self) -> bool {
        self.choice.method.about().discloses_samples
    }
}

impl Comparison {
    /// A method whose maps are the very same on every local model stands once, and without one.
    pub fn distinct(&self) -> Vec<MethodResult> {
        let distinct = |(place, &result): (usize, &MethodResult)| {
            let twin = |other: &MethodResult| other.choice.method == result.choice.method;
            let twins = || self.methods.iter().filter(|other| twin(other));
            if twins().count() == 1 || twins().any(|other| other.error.mean != result.error.mean) {
                return Some(result);
            }
            let choice = MethodChoice { local: None, ..result.choice };
            (self.methods.iter().position(twin) == Some(place)).then_some(MethodResult { choice, ..result })
        };
        self.methods.iter().enumerate().filter_map(distinct).collect()
    }

    pub fn sent_a_step(&self, result: &MethodResult) -> f64 {
        result.numbers_sent.mean / self.step.max(1) as f64
    }

    pub fn title(&self) -> String {
        let runs =
            if self.runs == 1 { "one run".into() } else { format!("mean of {} runs", grouped(self.runs as u64)) };
        let budget =
            self.budget.map(|numbers| format!(", at most {} numbers a step on a link", grouped(numbers as u64)));
        let setting = if self.setting.entries().is_empty() { String::new() } else { format!("{}. ", self.setting) };
        let remarks: String = self.remarks.iter().flat_map(|remark| [", ", remark]).collect();
        format!("{setting}Step {}, {runs}{}{remarks}", grouped(self.step as u64), budget.unwrap_or_default())
    }

    pub fn table(&self) -> Table {
        let columns =
            ["method", "error", "gap closed", "95% coverage", "numbers sent a step", "ms a step", "discloses"];
        let row = |result: MethodResult| {
            let sent = self.sent_a_step(&result);
            vec![
                result.choice.label(),
                result.error.plain(3),
                result.gap_closed.percent(),
                result.coverage.percent() + if result.is_overconfident() { ", overconfident" } else { "" },
                if sent >= 100.0 { grouped(sent.round() as u64) } else { figure(sent) },
                result.milliseconds.plain(2),
                yes(result.discloses_samples()),
            ]
        };
        let baseline = |name: &str, error: Estimate| {
            let gap = percent(gap_closed(error.mean, self.alone.mean, self.limit.mean));
            let cells = [name.into(), error.plain(3), gap].into_iter().chain(std::iter::repeat(String::new()));
            error.mean.is_finite().then(|| cells.take(columns.len()).collect())
        };
        let rows = (baseline("Alone, nearest", self.alone).into_iter())
            .chain(self.distinct().into_iter().map(row))
            .chain(baseline("Flooding limit", self.limit));
        Table { title: self.title(), columns: columns.map(String::from).into(), rows: rows.collect() }
    }
}
