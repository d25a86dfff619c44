//! What a study has found, as plain data that the command line prints and the page draws.

use super::comparison_result::Comparison;
use crate::{
    chart::{Chart, Series, Table, Tone},
    simulation::validation::Totals,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub done: usize,
    pub total: usize,
    pub charts: Vec<Panel>,
    pub tables: Vec<Table>,
    pub notes: Vec<String>,
    pub offers: Vec<Offer>,
    /// What a result must not be read without, in a few words each. They go into titles and saved files.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub remarks: Vec<String>,
    /// Only a comparison of methods has these, one for each setting.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub comparisons: Vec<Comparison>,
    /// Only a validation has these.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub folds: Vec<Totals>,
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

impl Report {
    pub fn is_finished(&self) -> bool {
        self.done == self.total
    }

    pub(super) fn append(&mut self, other: Self) {
        self.charts.extend(other.charts);
        self.tables.extend(other.tables);
        self.notes.extend(other.notes);
        self.offers.extend(other.offers);
        self.folds.extend(other.folds);
    }

    pub(super) fn table(&mut self, title: impl Into<String>, columns: &[&str], rows: Vec<Vec<String>>) {
        let columns = columns.iter().map(|&column| column.into()).collect();
        self.tables.push(Table { title: title.into(), columns, rows });
    }

    /// A chart for the mean over agents, and one for each of them if there are several.
    pub(super) fn panels(&mut self, agents: usize, chart: &dyn Fn(Option<usize>) -> Chart) {
        let each = (0..agents).filter(|_| agents > 1).map(Some);
        self.charts.extend([None].into_iter().chain(each).map(|agent| Panel { agent, chart: chart(agent) }));
    }
}

/// A chart with linear axes and no curves yet.
pub fn chart(title: &str, [x_label, y_label]: [&str; 2], caption: &str) -> Chart {
    let [title, x_label, y_label, caption] = [title, x_label, y_label, caption].map(String::from);
    Chart { title, x_label, y_label, caption, ..Chart::default() }
}

/// A curve without a band.
pub fn curve(name: &str, tone: Tone, dashed: bool, x: Vec<f64>, y: Vec<f64>) -> Series {
    Series { name: name.into(), tone, dashed, x, y, spread: Vec::new() }
}
