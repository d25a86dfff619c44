//! What a column holds and what it is for, from its name, its unit and a sample of its cells.

use super::{numbers, time::unix_unit, time_parts};
use crate::{
    files::import::{
        cell::{angle, date, names, number},
        table::Table,
    },
    scenario::limits,
};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Empty,
    Numbers,
    Dates,
    Text,
}

/// What a column of numbers is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Measurement,
    /// A measurement of the vehicle itself, or of an error. Any other makes the better map.
    Housekeeping,
    Clock,
    Counter,
    Identifier,
    Quality,
    Position,
    Constant,
}

impl Purpose {
    pub fn name(self) -> &'static str {
        match self {
            Self::Measurement | Self::Housekeeping => "a measurement",
            Self::Clock => "a clock",
            Self::Counter => "a counter",
            Self::Identifier => "an identifier",
            Self::Quality => "a status",
            Self::Position => "a position",
            Self::Constant => "a constant",
        }
    }
}

/// Whole names, and single words of a name, that show a purpose.
const NAMED: [(Purpose, &str, &str); 6] = [
    (
        Purpose::Clock,
        "step time date datum elapsed seconds secs sec zeit tick ticks week gwk gms minute second",
        "timestamp stamp datetime epoch unix utc usec nanosec nsec nsecs millis micros uptime tow itow juld",
    ),
    (
        Purpose::Counter,
        "sequence frame record rec packet msg message cycle scan line sample iteration iter lap segment",
        "seq seqno counter",
    ),
    (Purpose::Identifier, "serial sn wmo prn sysid compid instance code", "id uid uuid imei mmsi"),
    (
        Purpose::Quality,
        "quality mode state valid fix fixtype fixquality accuracy acc sat",
        "qc qa flag flags status sats nsats numsats nsat satellites numsv dop hdop vdop pdop eph epv hacc vacc checksum crc",
    ),
    (Purpose::Position, "x y easting northing", "lat latitude lon longitude lng"),
    (
        Purpose::Housekeeping,
        "alt ele speed spd groundspeed vel velocity heading hdg course crs gcrs cog sog bearing yaw pitch roll vx vy vz vn ve vd hr cad voltage",
        "alt altitude takeoff heading gimbal ptemp battery batt vbat orientation error err std stddev sd uncertainty covariance \
         geoidheight magvar",
    ),
];

pub struct Profile {
    pub kind: Kind,
    pub purpose: Purpose,
    pub distinct: usize,
    /// How many of the sampled cells hold something.
    pub filled: usize,
    /// Not even a mark for a missing value.
    pub blank: bool,
    /// It has few enough different entries to be the agents.
    pub repeats: bool,
    pub whole: bool,
    /// Its numbers go up nearly every time that they change.
    pub rises: bool,
    /// Its numbers are Unix times.
    pub unix: bool,
    /// 0 if its cells carry E or W, and 1 if they carry N or S.
    pub axis: Option<usize>,
}

impl Profile {
    pub fn all(table: &Table) -> Vec<Self> {
        (0..table.width()).map(|column| Self::of(table, column)).collect()
    }

    fn of(table: &Table, column: usize) -> Self {
        let gap_mark = numbers::gap_mark(table, column);
        let cells: Vec<&str> = table.filled(column).filter(|&cell| Some(cell) != gap_mark).collect();
        let read = |unit| {
            let values = cells.iter().map(|cell| numbers::reading(cell, unit).value(table.has_decimal_comma()));
            values.filter(|value| !value.is_nan()).collect::<Vec<f64>>()
        };
        let most = |test: &dyn Fn(&str) -> bool| 2 * cells.iter().filter(|cell| test(cell)).count() > cells.len();
        let mut numbers = read(None);
        let mut axis = None;
        let kind = match cells.len() {
            0 => Kind::Empty,
            count if 2 * numbers.len() >= count => Kind::Numbers,
            _ if !numbers.is_empty() && most(&|cell| number::is_number(cell) || number::is_censored(cell)) => {
                Kind::Numbers
            }
            _ if most(&|cell| date::read(cell).is_some()) => Kind::Dates,
            count => {
                let is_on =
                    |axis, cell: &str| angle::read(cell).is_some_and(|a| a.axis == Some(axis) && a.unmistakable);
                axis = (0..2).find(|&axis| most(&|cell| is_on(axis, cell)));
                numbers = read(numbers::common_unit(table, column));
                let is_angle = |cell: &str| angle::read(cell).is_some_and(|angle| angle.unmistakable);
                if 2 * numbers.len() >= count || most(&is_angle) { Kind::Numbers } else { Kind::Text }
            }
        };
        let distinct = cells.iter().collect::<BTreeSet<_>>().len();
        let moves =
            |up: bool| numbers.windows(2).filter(|pair| pair[0] != pair[1] && (pair[0] < pair[1]) == up).count();
        let mut profile = Self {
            kind,
            purpose: Purpose::Measurement,
            distinct,
            filled: cells.len(),
            blank: table.sample().all(|row| table.cell(row, column).is_empty()),
            repeats: distinct <= limits::AGENTS && 2 * distinct <= cells.len(),
            whole: numbers.iter().all(|number| number.fract() == 0.0),
            rises: moves(true) > 4 * moves(false),
            unix: is_unix(&numbers),
            axis,
        };
        profile.purpose = profile.purpose(table, column, &numbers);
        profile
    }

    fn purpose(&self, table: &Table, column: usize, numbers: &[f64]) -> Purpose {
        let name = &table.given[column];
        let constant = numbers.len() > 1 && numbers.iter().all(|&number| number == numbers[0]);
        if self.kind != Kind::Numbers || (names::is(name, names::VALUE) && !constant) {
            return Purpose::Measurement;
        }
        let is_calendar = [time_parts::YEAR, time_parts::MONTH, time_parts::DAY, time_parts::DAY_OF_YEAR, "hour"];
        let named = NAMED.iter().find(|(_, whole, words)| names::is(name, whole) || names::mentions(name, words));
        let timely = [names::PERHAPS_TIME, "step"].iter().any(|list| names::mentions(name, list))
            || table.units[column].contains(" since ");
        if self.unix || (timely && self.rises) || is_calendar.iter().any(|list| names::is(name, list)) {
            return Purpose::Clock;
        }
        match named.map(|entry| entry.0) {
            Some(Purpose::Housekeeping) | None if constant => Purpose::Constant,
            Some(purpose) => purpose,
            None if [names::AGENT, names::STATION].iter().any(|list| names::is(name, list)) => Purpose::Identifier,
            None if names::mentions(name, names::QUANTITY) => Purpose::Measurement,
            None => ticking(table, column, self.whole).unwrap_or(Purpose::Measurement),
        }
    }
}

/// Times of one record lie within a tenth of each other, where a measurement of that size would spread wider.
fn is_unix(numbers: &[f64]) -> bool {
    let least = numbers.iter().copied().fold(f64::MAX, f64::min);
    let most = numbers.iter().copied().fold(0.0, f64::max);
    let rises = numbers.windows(2).filter(|pair| pair[0] <= pair[1]).count();
    unix_unit(least).is_some() && most < 1.1 * least && (most < 1.01 * least || 5 * rises >= 4 * numbers.len())
}

/// What a column is whose first rows go up in even steps, as no measurement does. It may wrap or start again.
fn ticking(table: &Table, column: usize, whole: bool) -> Option<Purpose> {
    let numbers: Vec<f64> =
        (0..table.len().min(200)).map(|row| numbers::reading(table.cell(row, column), None).value(false)).collect();
    let mut steps: Vec<f64> =
        numbers.windows(2).map(|pair| pair[1] - pair[0]).filter(|step| step.abs() > 0.0).collect();
    steps.sort_by(f64::total_cmp);
    let usual = *steps.get(steps.len() / 2).filter(|&&usual| usual > 0.0 && steps.len() >= 4)?;
    let share = |play: f64| {
        steps.iter().filter(|&step| (step - usual).abs() <= play * usual).count() as f64 / steps.len() as f64
    };
    let is_large = numbers.iter().any(|&number| number >= 1e4);
    if whole && usual == 1.0 && share(0.0) >= 0.85 && 3 * steps.len() >= numbers.len() {
        Some(Purpose::Counter)
    } else if (is_large || (whole && usual >= 10.0))
        && share(if is_large { 0.25 } else { 0.05 }) >= 0.85
        && steps.len() >= 7
    {
        Some(Purpose::Clock)
    } else {
        (share(1e-6) >= 0.85).then_some(Purpose::Housekeeping)
    }
}
