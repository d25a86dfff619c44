//! Results as plain data, which the command line prints and the page draws.

use serde::{Deserialize, Deserializer, Serialize};
use unicode_width::UnicodeWidthStr;

/// The heading of a column of remarks. A line of comment would trip most readers of CSV.
pub const REMARKS: &str = "remarks";

/// Curves over one pair of axes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub log_x: bool,
    pub log_y: bool,
    /// A sentence on how to read it.
    pub caption: String,
    pub series: Vec<Series>,
    /// What it must not be read without, such as that it is unfinished. Its CSV repeats this in every row.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub remark: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub name: String,
    pub tone: Tone,
    pub dashed: bool,
    #[serde(deserialize_with = "with_gaps")]
    pub x: Vec<f64>,
    /// NaN leaves a gap.
    #[serde(deserialize_with = "with_gaps")]
    pub y: Vec<f64>,
    /// The half-width of a band around `y`. Empty for no band.
    #[serde(deserialize_with = "with_gaps")]
    pub spread: Vec<f64>,
}

/// What a curve shows, which gives it the same colour everywhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    Alone,
    /// A way of talking, by its place in the registry.
    Method(usize),
    Central,
    /// The truth, or what theory predicts.
    #[default]
    Reference,
    /// An agent, by its id.
    Agent(u32),
}

impl Tone {
    /// The colours of the first two methods, which charts of other things use too.
    pub const LIDGPR: Self = Self::Method(0);
    pub const RELAY: Self = Self::Method(1);
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Chart {
    /// A copy for saving, whose picture and CSV both carry `remark`.
    pub fn with_remark(&self, remark: &str) -> Self {
        let title = if remark.is_empty() { self.title.clone() } else { format!("{} ({remark})", self.title) };
        Self { title, remark: remark.into(), ..self.clone() }
    }
}

impl Table {
    /// A copy for saving, with `remark` in every row.
    pub fn with_remark(&self, remark: &str) -> Self {
        let mut table = self.clone();
        if !remark.is_empty() {
            table.columns.push(REMARKS.into());
            table.rows.iter_mut().for_each(|row| row.push(remark.into()));
        }
        table
    }
}

/// JSON writes NaN as null.
fn with_gaps<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    Ok(Vec::<Option<f64>>::deserialize(deserializer)?.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
}

impl std::fmt::Display for Table {
    /// Aligned columns of plain text.
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let lines = || std::iter::once(&self.columns).chain(&self.rows);
        let width =
            |column: usize| lines().filter_map(|line| line.get(column)).map(|cell| cell.width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.columns.len()).map(width).collect();
        writeln!(out, "{}", self.title)?;
        lines().try_for_each(|line| {
            let cells: Vec<String> = line
                .iter()
                .zip(&widths)
                .map(|(cell, &width)| cell.clone() + &" ".repeat(width - cell.width()))
                .collect();
            // Names come from files, and a control character in one would drive the terminal.
            writeln!(out, "{}", cells.join("  ").trim_end().replace(char::is_control, " "))
        })
    }
}
