//! Units: after a number, in a name's brackets, or in a row of their own.

use super::{date, number::is_number};
use chrono::{DateTime, Datelike, NaiveDate};

const KNOWN: &str = "m km cm mm um µm nm ft mi meter meters metre metres feet s sec secs second seconds ms us µs ns min \
                     minutes h hr hours d day days yr mo dy mn utc gmt ts rn iso8601 k c f kelvin celsius fahrenheit \
                     pa hpa kpa bar mbar mb dbar decibar psi atm psu pss ppt ppm ppb ppmv ppbv g kg mg ug µg μg ng l \
                     ml mol mmol umol µmol w kw mw wh kwh v mv volts a ma db dba dbm hz khz mhz ntu fnu lux lx nt ut \
                     µt rad radian radians semicircles percent pct % ‰ rh mph kph kmh kn kt kts knots nmi cps cpm \
                     count counts sv usv µsv bq ohm siemens unitless dimensionless";
/// Each line spells one unit in several ways.
const SYNONYMS: [&str; 9] = [
    "m meter meters metre metres",
    "ft feet",
    "s sec secs second seconds",
    "min minutes",
    "h hr hours",
    "c celsius",
    "f fahrenheit",
    "k kelvin",
    "% percent pct",
];
/// In small letters each of these would be another unit, as a newton metre would be a nanometre.
const CASE_SENSITIVE: [&str; 13] = ["Nm", "nM", "uM", "mM", "nS", "uS", "mS", "pA", "mG", "kG", "kN", "kT", "fT"];
/// What a data logger writes under its units, to say how each column was made.
const PROCESSING: [&str; 7] = ["smp", "avg", "tot", "min", "max", "std", "wvc"];

/// Whether it is a usual unit, or a product or a ratio of some.
pub fn is_known(text: &str) -> bool {
    let text = text.trim().to_lowercase();
    let is_power = |letter: char| letter.is_ascii_digit() || "²³¹⁻^-".contains(letter);
    let mut factors = text.split(['/', ' ', '*', '·', '.', '_']).map(|factor| factor.trim_end_matches(is_power));
    let is_listed = |factor: &str| factor.is_empty() || KNOWN.split(' ').any(|known| known == factor);
    text.starts_with(['°', 'º'])
        || text.starts_with("deg")
        || text.contains(" since ")
        || text.contains("yyyy")
        || text.starts_with("hh:")
        || (!text.chars().all(|letter| is_power(letter) || ". ".contains(letter)) && factors.all(is_listed))
}

/// A unit's usual factors in one spelling, and the others as written. Mega keeps the capital that tells it from milli.
fn normalised(unit: &str) -> Vec<String> {
    let factor = |written: &str| {
        if !is_known(written) || CASE_SENSITIVE.contains(&written) {
            return written.to_string();
        }
        if let Some(base) = written.strip_prefix('M').filter(|base| is_known(base)) {
            return format!("M{}", base.to_lowercase());
        }
        let mut bare = written.to_lowercase();
        for mark in ["degrees", "degree", "deg", "°", "º", "_", "^"] {
            bare = bare.replace(mark, "");
        }
        let bare = bare.replace('²', "2").replace('³', "3");
        let synonyms = SYNONYMS.iter().find(|line| line.split(' ').any(|word| word == bare));
        synonyms.map_or(bare, |line| line.to_string())
    };
    let spaced = unit.replace(['µ', 'μ'], "u").replace('/', " / ");
    spaced.split_whitespace().map(factor).filter(|factor| !factor.is_empty()).collect()
}

/// Whether both say something, and not the same. They need not be usual units.
pub fn may_differ(a: &str, b: &str) -> bool {
    !a.is_empty() && !b.is_empty() && normalised(a) != normalised(b)
}

/// Whether both are usual units, and not the same one.
pub fn differ(a: &str, b: &str) -> bool {
    is_known(a) && is_known(b) && may_differ(a, b)
}

/// `12.5 W` as its number and its unit.
pub fn split(cell: &str) -> Option<(&str, &str)> {
    let start = cell.find(|letter: char| letter.is_alphabetic() || "°‰".contains(letter))?;
    // An exponent belongs to the number.
    let spaced = cell.rsplit_once(' ').filter(|(number, _)| is_number(number));
    let (number, unit) = spaced.unwrap_or(cell.split_at(start));
    let is_word = !unit.starts_with(|letter: char| letter.is_ascii_digit()) && unit.len() <= 12 && !unit.is_empty();
    // 1A and 2B are names, and 12°30' is an angle.
    let is_name = spaced.is_none() && unit.len() == 1 && unit != "m" && !number.contains(['.', ',']);
    let is_angle = unit.starts_with(['°', 'º', 'd']) && unit.contains(|letter: char| letter.is_ascii_digit());
    (is_word && !is_name && !is_angle && is_number(number) && (spaced.is_some() || is_known(unit)))
        .then(|| (number.trim_end(), unit))
}

/// What stands in brackets.
pub fn of_name(name: &str) -> &str {
    name.split_once(['(', '[']).map_or("", |(_, rest)| rest.trim_end().trim_end_matches([')', ']']).trim())
}

/// Whether a row's cells are mostly units. CF writes a pure number's unit as 1, so a few numbers may be among them.
pub fn is_row_of_units(cells: &[String]) -> bool {
    let filled =
        || cells.iter().filter(|cell| !cell.is_empty() && !matches!(cell.as_str(), "-" | "1" | "1e-3" | "0.001"));
    let is_unit = |cell: &&String| cell.starts_with(['(', '[']) || is_known(cell);
    let known = filled().filter(is_unit).count();
    let numbers = cells.iter().filter(|cell| is_number(cell)).count();
    known > numbers.min(1) && 2 * known > filled().count() && !filled().any(|cell| is_number(cell))
}

pub fn is_row_of_processing(cells: &[String]) -> bool {
    let mut filled = cells.iter().filter(|cell| !cell.is_empty()).peekable();
    filled.peek().is_some() && filled.all(|cell| PROCESSING.iter().any(|word| cell.eq_ignore_ascii_case(word)))
}

/// `days since 1950-01-01` as the seconds from 1970 to its start, and the seconds in one unit.
pub fn calendar(unit: &str) -> Option<[f64; 2]> {
    let (step, start) = unit.trim().split_once(" since ")?;
    let seconds = match step.to_lowercase().trim_end_matches('s') {
        "nanosecond" => 1e-9,
        "microsecond" => 1e-6,
        "millisecond" | "msec" => 1e-3,
        "second" | "sec" | "" => 1.0,
        "minute" | "min" => 60.0,
        "hour" | "hr" | "h" => 3_600.0,
        "day" | "d" => 86_400.0,
        _ => return None,
    };
    Some([reference_time(start).or_else(|| date::read(start)?.seconds[0])?, seconds])
}

/// As UDUNITS writes it: `1-1-1 0:0:0.0`, or `2000-01-01 00:00:00 0:00`, whose zone needs no sign.
fn reference_time(text: &str) -> Option<f64> {
    let mut words = text.split_whitespace();
    let day = words.next()?.split('-').map(|part| part.parse().ok()).collect::<Option<Vec<u16>>>()?;
    let [year, month, day] = day[..] else { return None };
    let days = NaiveDate::from_ymd_opt(year.into(), month.into(), day.into())?.num_days_from_ce() - 719_163;
    let clock = words.next().unwrap_or("0");
    let zone = words.next().unwrap_or_default();
    let minutes = if clock.contains(':') { "" } else { ":00" };
    let sign = if zone.starts_with(|letter: char| letter.is_ascii_digit()) { "+" } else { "" };
    Some(86_400.0 * f64::from(days) + date::read(&format!("1970-01-01 {clock}{minutes} {sign}{zone}"))?.seconds[0]?)
}

/// CF's standard calendar is the Julian one before October 1582. Gives the seconds by which a date of that calendar
/// comes after the Gregorian date of the same name, from the latter's seconds since 1970.
pub fn julian_lag(seconds: f64) -> f64 {
    const REFORM: f64 = -12_219_292_800.0;
    let Some(date) = DateTime::from_timestamp(seconds as i64, 0).filter(|_| seconds < REFORM) else { return 0.0 };
    let year = date.year() - i32::from(date.month() < 3);
    86_400.0 * f64::from(year.div_euclid(100) - year.div_euclid(400) - 2)
}
