//! Data files to scenarios: bytes → table or raster → records → a fitted scene.

mod cells;
mod column;
mod date;
mod esri;
mod fitting;
mod globe;
mod guess;
mod header;
mod logs;
mod matrix;
mod names;
mod number;
mod raster;
mod records;
mod scene;
mod survey;
mod table;
mod tally;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod thinning;

pub use fitting::fit;
#[cfg(feature = "cli")]
pub use {
    super::text::ENCODING_ADVICE,
    column::{DATE_ADVICE, DECIMAL_ADVICE},
    raster::check_cells,
};

use super::{READ_BYTES, is_scenario, text};
use crate::{
    scenario::{Labels, Scenario},
    util::error::{Error, Result},
    util::words::megabytes,
    world::field::Field,
};
use globe::Projection;
use logs::Logs;
use raster::Raster;
use records::Records;
use serde::{Deserialize, Serialize};
use table::Table;

/// A file, read once.
pub struct Source {
    name: String,
    content: Content,
    notes: Vec<String>,
}

enum Content {
    Table(Table),
    Raster(Raster),
}

/// What the data is for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Role {
    /// A true field, for simulated agents to roam.
    Field,
    /// Samples to replay. Without a value column, paths over the current field.
    Logs,
}

/// How to read a table. Columns count from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub role: Role,
    /// The table is a plain matrix, not points.
    pub matrix: bool,
    pub x: Option<usize>,
    pub y: Option<usize>,
    pub value: Option<usize>,
    pub agent: Option<usize>,
    pub time: Option<usize>,
    /// x and y are longitude and latitude.
    pub degrees: bool,
    /// Whether 01/02 is the first of February. `None` detects it, and refuses a file that does not show.
    pub day_first: Option<bool>,
    /// Whether 1,234 is a little over one. `None` detects it, and refuses a file that does not show.
    pub decimal_comma: Option<bool>,
}

/// What an import would take, in rows of a table or cells of a raster.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub read: usize,
    pub skipped: usize,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    pub scenario: Scenario,
    pub notes: Vec<String>,
}

enum Data {
    Field(Field, Labels),
    Logs(Logs, Labels),
    Tracks(Logs, Option<Projection>),
}

fn refusal<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::Unreadable(message.into()))
}

impl Source {
    /// A table or an ESRI ASCII grid.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        if bytes.len() > READ_BYTES {
            let [needs, limit] = [bytes.len(), READ_BYTES].map(|size| megabytes(size as f64));
            return Err(Error::TooLarge { what: "The file".into(), needs, limit });
        }
        if is_scenario(bytes) {
            return refusal("The file is JSON, not a table of data. If it is a scenario, open or run it as it is.");
        }
        let decoded = text::decode(bytes)?;
        let mut notes = Vec::from_iter(decoded.doubt());
        let content = match esri::read(&decoded.text)? {
            Some(raster) => Content::Raster(raster),
            None => Content::Table(Table::read(&decoded.text, &mut notes)?),
        };
        Ok(Self { name: name.into(), content, notes })
    }

    /// A picture's brightness, from its pixels with the top row first. Transparent pixels are masked.
    pub fn picture(name: &str, width: usize, height: usize, rgba: &[u8]) -> Result<Self> {
        let content = Content::Raster(Raster::of_picture([width, height], rgba)?);
        Ok(Self { name: name.into(), content, notes: Vec::new() })
    }

    fn table(&self) -> Option<&Table> {
        if let Content::Table(table) = &self.content { Some(table) } else { None }
    }

    /// Empty for a grid or a picture, where there is nothing to choose.
    pub fn columns(&self) -> &[String] {
        self.table().map_or(&[], |table| &table.names)
    }

    /// The first five rows of data.
    pub fn head(&self) -> Vec<Vec<String>> {
        let Some(table) = self.table() else { return Vec::new() };
        let row = |row| (0..table.width()).map(|column| table.cell(row, column).into()).collect();
        (0..table.len().min(5)).map(row).collect()
    }

    pub fn guess(&self) -> Choices {
        self.guess_for(None)
    }

    /// The best guess once the role is known, which matters where columns have no names.
    pub fn guess_for(&self, role: Option<Role>) -> Choices {
        guess::choices(self.table(), role)
    }

    /// Whether two columns look like longitude and latitude.
    pub fn are_degrees(&self, x: Option<usize>, y: Option<usize>) -> bool {
        self.table().zip(x.zip(y)).is_some_and(|(table, (x, y))| guess::are_degrees(table, [x, y]))
    }

    /// Reads the data, but neither fits nor builds a scenario.
    pub fn preview(&self, choices: &Choices) -> Result<Preview> {
        Ok(self.data(choices, None)?.1)
    }

    /// A scenario that is ready to run. `current` gives the field for a file of positions alone.
    pub fn import(&self, choices: &Choices, current: &Scenario) -> Result<Imported> {
        let (data, Preview { mut notes, .. }) = self.data(choices, Projection::of_labels(&current.labels))?;
        let file = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let name = names::tidy(file.rsplit_once('.').map_or(file, |(stem, _)| stem));
        let scenario = match data {
            Data::Field(field, labels) => scene::of_field(name, field, labels, &mut notes),
            Data::Logs(logs, labels) => scene::of_logs(name, logs, labels, &mut notes),
            Data::Tracks(logs, projection) => scene::of_tracks(name, logs, projection, current, &mut notes),
        }?;
        Ok(Imported { scenario, notes })
    }

    /// `anchor` is the projection of the current field, which paths over it must share.
    fn data(&self, choices: &Choices, anchor: Option<Projection>) -> Result<(Data, Preview)> {
        let mut preview = Preview { notes: self.notes.clone(), ..Preview::default() };
        let data = match (&self.content, choices.role) {
            (Content::Raster(_), Role::Logs) => return refusal("A grid or a picture can only be a field, not logs."),
            (Content::Raster(raster), Role::Field) => raster.data(&mut preview)?,
            (Content::Table(table), Role::Field) if choices.matrix => {
                matrix::read(table, choices.decimal_comma, &mut preview.notes)?.data(&mut preview)?
            }
            (Content::Table(table), role) => {
                let anchor = anchor.filter(|_| choices.value.is_none());
                let records = Records::read(table, choices, anchor, &mut preview)?;
                let labels = records.labels(table, choices);
                if role == Role::Field {
                    Data::Field(Field::Points { points: records.samples.into() }, labels)
                } else {
                    let logs = Logs::new(table, choices, &records, &mut preview.notes)?;
                    match choices.value {
                        Some(_) => Data::Logs(logs, labels),
                        None => Data::Tracks(logs, records.projection),
                    }
                }
            }
        };
        Ok((data, preview))
    }
}
