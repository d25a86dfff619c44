//! What the user can decide about a file. Whatever is left open is guessed.

use serde::{Deserialize, Serialize};

/// What the data is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// A true field, for simulated agents to roam.
    #[default]
    Field,
    /// Samples to replay. Without a value column, paths over the current field.
    Logs,
}

/// How longitude and latitude are written.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Angles {
    /// 47.6, or 47°36'N
    Degrees,
    /// 476000000
    E7,
    /// 47600000
    E6,
    /// 4736.0000, as in NMEA
    Ddmm,
    /// 473600
    Ddmmss,
    /// 0.8308
    Radians,
    /// 567890120, as in Garmin's files
    Semicircles,
}

impl Angles {
    #[doc(hidden)]
    pub const ALL: [Self; 7] =
        [Self::Degrees, Self::E7, Self::E6, Self::Ddmm, Self::Ddmmss, Self::Radians, Self::Semicircles];

    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        match self {
            Self::Degrees => "degrees",
            Self::E7 => "degrees × 10⁷",
            Self::E6 => "degrees × 10⁶",
            Self::Ddmm => "degrees and minutes (ddmm.mmmm)",
            Self::Ddmmss => "degrees, minutes and seconds (ddmmss)",
            Self::Radians => "radians",
            Self::Semicircles => "semicircles (2³¹ to 180°)",
        }
    }

    pub(crate) fn to_degrees(self, angle: f64) -> f64 {
        match self {
            Self::Degrees => angle,
            Self::E7 => angle / 1e7,
            Self::E6 => angle / 1e6,
            Self::Ddmm => (angle / 100.0).trunc() + angle % 100.0 / 60.0,
            Self::Ddmmss => (angle / 1e4).trunc() + Self::Ddmm.to_degrees(angle % 1e4) / 60.0,
            Self::Radians => angle.to_degrees(),
            Self::Semicircles => angle * 180.0 / 2_147_483_648.0,
        }
    }
}

/// How to read a table or a grid. Columns count from 0, and `None` for a way of reading detects it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
    pub angles: Option<Angles>,
    /// The EPSG code of x and y, where they are projected and the file does not say how.
    pub epsg: Option<u16>,
    /// Whether 01/02 is the first of February. A file that does not show is refused.
    pub day_first: Option<bool>,
    /// Whether 24-03-31 is in 2024.
    pub year_first: Option<bool>,
    /// Whether 1,234 is a little over one. A file that does not show is refused.
    pub decimal_comma: Option<bool>,
    /// Codes such as −9999, and positions at 0, 0, are real readings.
    pub keep_codes: bool,
    /// Rows far from all others in value or position are left out.
    pub drop_spikes: bool,
    /// Whether the field under the logs changes with time.
    pub changing: Option<bool>,
}

/// An answer to a question.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    Value(usize),
    Position([usize; 2]),
    Degrees(bool),
    Angles(Angles),
    DayFirst(bool),
    YearFirst(bool),
    DecimalComma(bool),
    KeepCodes,
    DropSpikes,
}

impl Change {
    /// Whether the choices already are as it asks.
    pub fn holds(self, choices: &Choices) -> bool {
        let mut changed = choices.clone();
        self.apply(&mut changed);
        changed == *choices
    }

    pub fn apply(self, choices: &mut Choices) {
        match self {
            Self::Value(column) => choices.value = Some(column),
            Self::Position([x, y]) => (choices.x, choices.y) = (Some(x), Some(y)),
            Self::Degrees(degrees) => choices.degrees = degrees,
            Self::Angles(angles) => choices.angles = Some(angles),
            Self::DayFirst(first) => choices.day_first = Some(first),
            Self::YearFirst(first) => choices.year_first = Some(first),
            Self::DecimalComma(comma) => choices.decimal_comma = Some(comma),
            Self::KeepCodes => choices.keep_codes = true,
            Self::DropSpikes => choices.drop_spikes = true,
        }
    }
}

/// What a file can hold several of.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum MenuKind {
    Sheet,
    Variable,
    Band,
    /// A GPX file's tracks, routes or waypoints.
    Layer,
    /// A place along a NetCDF dimension that is neither x, y nor time, such as depth.
    Level,
}

impl MenuKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Sheet => "sheet",
            Self::Variable => "variable",
            Self::Band => "band",
            Self::Layer => "layer",
            Self::Level => "level",
        }
    }
}

/// The parts of a file, and which was read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Menu {
    pub kind: MenuKind,
    pub names: Vec<String>,
    pub chosen: usize,
}

/// The parts to read, each by its name or its position from 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Selection(pub Vec<(MenuKind, String)>);

impl Selection {
    pub fn get(&self, kind: MenuKind) -> Option<&str> {
        self.0.iter().find(|entry| entry.0 == kind).map(|entry| entry.1.as_str())
    }
}
