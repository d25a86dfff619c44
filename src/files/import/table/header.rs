//! Tells the header from the titles, comments and units around it.

use super::{
    cells::{Cells, Row, SEPARATORS, SPACES},
    shape::{Shape, is_numeric},
};
use crate::{
    error::Result,
    files::import::{
        cell::{
            date,
            names::{self, tidy},
            number::is_number,
            unit,
        },
        report::{counted, refusal},
    },
};

/// How far from the first row of data the header is looked for.
const REACH: usize = 30;
/// How many later rows without a number are tried as a second header.
const WORDY_ROWS: usize = 1_000;

pub struct Header {
    /// The first row of data.
    pub start: usize,
    /// One for each column, and empty where the file gives none.
    pub names: Vec<String>,
    /// From a row of their own, if there is one.
    pub units: Vec<String>,
    /// Rows under the names that are neither units nor data: how many, and a note.
    pub passed: Option<(usize, String)>,
}

pub fn find(text: &str, cells: &Cells, separator: u8, shape: &Shape, warnings: &mut Vec<String>) -> Result<Header> {
    let rows = &cells.rows;
    let width = shape.width;
    let first = shape.first_row(cells);
    let splits = |place: usize| splits(text, &rows[place], separator);
    let own = |place: usize| splits(place).swap_remove(0);
    // Units such as degrees_east or N would pass for names, but have the real names above them.
    let describes_columns = |place: usize| {
        // A spreadsheet pads a title to the table's width, which makes it no row of names.
        let is_full = |names: &[String]| 2 * names.iter().filter(|name| !name.is_empty()).count() > names.len();
        let is_names =
            |names: Vec<String>| names.len() > 1 && names.len().abs_diff(own(place).len()) <= 1 && is_full(&names);
        (unit::is_row_of_units(&own(place)) || unit::is_row_of_processing(&own(place)))
            && (place.saturating_sub(2)..place).any(|upper| is_names(own(upper)) && !is_figures(&own(upper)))
            && !is_usual_header(&own(place))
    };
    let above = || (first.saturating_sub(REACH)..first).rev().filter(|&place| !describes_columns(place));
    // A preamble can hold numbers, so a header that names the position counts even below some.
    let below = (first..rows.len().min(first + REACH).saturating_sub(1)).filter(|&place| rows[place].len() > 0);
    let has_position = |names: &Vec<String>| !names.iter().any(|n| is_number(n)) && names::position(names).is_some();
    let named = |place: usize| {
        let candidates = splits(place).into_iter().filter(has_position);
        // A sentence about x and y is not a header.
        let candidates = candidates.filter(|names| rows[place].len() > 1 || names.len().abs_diff(width) <= 1);
        Some((place, candidates.min_by_key(|names| names.len().abs_diff(width))?))
    };
    let unnamed = |place: usize| {
        let is_units = |names: &[String]| names.iter().all(|name| name.is_empty() || name.starts_with(['(', '[']));
        let is_rule = |names: &[String]| !names.iter().any(|name| name.contains(char::is_alphanumeric));
        let mut candidates = splits(place);
        // Any comment or title splits at its spaces.
        candidates.truncate(if rows[place].len() == 0 || rows[place].len() + 1 < width { 1 } else { usize::MAX });
        let shorter = usize::from(rows[place].len() > 1);
        let matches = |names: &Vec<String>| {
            (width.saturating_sub(shorter)..=width).contains(&names.len())
                && 2 * names.iter().filter(|name| !name.is_empty()).count() > width
                && !is_units(names)
                && !is_rule(names)
                && !is_figures(names)
        };
        Some((place, candidates.into_iter().find(matches)?))
    };
    let found = above().find_map(named).or_else(|| below.filter(|&place| !describes_columns(place)).find_map(named));
    if let Some(names) = listed_names(text, &rows[..first], width).filter(|_| found.is_none()) {
        return Ok(Header { start: first, names, units: Vec::new(), passed: None });
    }
    let Some((place, mut names)) = found.or_else(|| above().take(2).find_map(unnamed)) else {
        let is_short_row = |row: &&Row| row.len() > 1 && cells.of(row).all(is_number);
        warnings.extend(rows[..first].iter().find(is_short_row).map(|row| {
            format!("Row {} has {} numbers, not {width}, and is taken as a preamble.", row.line, row.len())
        }));
        return Ok(Header { start: first, names: vec![String::new(); width], units: Vec::new(), passed: None });
    };
    let units_row =
        (place + 1..rows.len()).take(2).take_while(|&row| row == place + 1 || !shape.fits(cells, &rows[row - 1]));
    let units_row = units_row.into_iter().find(|&row| own(row).len() > 1 && unit::is_row_of_units(&own(row)));
    let is_data = |row: &Row| shape.fits(cells, row) || is_numeric(cells, row);
    let start = (units_row.unwrap_or(place) + 1..rows.len()).find(|&row| is_data(&rows[row])).unwrap_or(rows.len());
    let has_words = |&row: &usize| cells.of(&rows[row]).any(|cell| cell.contains(char::is_alphanumeric));
    let mut passed = (place + 1..start).filter(|&row| Some(row) != units_row).filter(has_words);
    let passed = passed.next().map(|row| (passed.count() + 1, rows[row].line)).map(|(count, line)| {
        (count, format!("Skipped {} with no data under the header, first at row {line}.", counted(count, "row")))
    });
    let later = start..rows.iter().rposition(is_data).unwrap_or(start);
    let is_words = |&row: &usize| rows[row].len() > 1 && !cells.of(&rows[row]).any(is_number);
    let first_units = units_row.map(own);
    let changes = |&row: &usize| {
        let splits = splits(row);
        let could_be_header = separator != SPACES || splits[0].len().abs_diff(names.len()) <= 1;
        let differs = if unit::is_row_of_units(&splits[0]) {
            first_units.as_ref().is_some_and(|first| *first != splits[0])
        } else {
            is_other_header(&names, &splits)
        };
        could_be_header && differs
    };
    if let Some(row) = later.filter(is_words).take(WORDY_ROWS).find(changes) {
        return refusal(format!(
            "Row {} is a second header, which differs from the first. Save each part as a file, and import them together.",
            rows[row].line
        ));
    }
    // Between spaces, a column without a unit would shift the rest.
    let units = first_units.filter(|units| separator != SPACES || units.len() == names.len());
    let bare = |unit: String| unit.trim_matches(['(', ')', '[', ']', ' ']).to_string();
    let mut units: Vec<String> = units.into_iter().flatten().map(bare).collect();

    let data: Vec<&Row> = rows[start..].iter().filter(|row| row.len() == width).take(100).collect();
    let line = rows[place].line;
    let count = names.len();
    if count + 1 == width
        && let Some(column) = unnamed_column(cells, &data, width)
    {
        names.insert(column, String::new());
        if units.len() == count {
            units.insert(column, String::new());
        }
    }
    let unnamed_cells = || data.iter().flat_map(|row| cells.of(row).skip(names.len()));
    if unnamed_cells().any(|cell| !cell.is_empty()) {
        let whole = |row: &&Row| cells.of(row).all(|cell| !cell.contains('.'));
        let mismatch = format!("The header in row {line} has {count} names, and the rows have {width} cells.");
        let split_decimals = separator == b',' && data.iter().all(whole) && unnamed_cells().all(is_number);
        if split_decimals && width >= count + 2 {
            return refusal(format!(
                "{mismatch} If commas are both the separator and the decimal mark, save the file with semicolons. \
                 Otherwise name every column."
            ));
        }
        let doubt = if split_decimals { " No comma is taken as a decimal mark." } else { "" };
        warnings.push(format!("{mismatch} The names go to the first columns.{doubt}"));
    } else if count > width && separator == SPACES {
        // A space within a name shifts those after it, which shows as a value or a position pushed off the end.
        names.truncate(width);
        if names::position(&names).and(names::best(&names, names::VALUE, |_| true)).is_none() {
            warnings.push(format!("The header in row {line} has {count} names for {width} columns, and is left out."));
            names.clear();
        }
    }
    names.resize(names.len().max(width), String::new());
    Ok(Header { start, names, units, passed })
}

/// Whether a line, in the ways that it can be split, is a header other than `first`.
fn is_other_header(first: &[String], splits: &[Vec<String>]) -> bool {
    let filled = |names: &[String]| -> Vec<String> {
        names.iter().filter(|name| !name.is_empty()).map(|name| name.to_lowercase()).collect()
    };
    let known = filled(first);
    let shared = filled(&splits[0]).iter().filter(|name| known.contains(name)).count();
    let is_header = shared > 1 || names::position(&splits[0]).is_some();
    is_header && splits.iter().all(|names| filled(names) != known)
}

/// Names that stand one to a line: after their count, as in GSLIB, or each after its number, as in EarthVision.
fn listed_names(text: &str, preamble: &[Row], width: usize) -> Option<Vec<String>> {
    let words = |row: &Row| -> Vec<&str> {
        let line = &text[row.span[0] as usize..row.span[1] as usize];
        line.split(|letter: char| letter.is_whitespace() || "#:=,;\"".contains(letter))
            .filter(|word| !word.is_empty())
            .collect()
    };
    let lines: Vec<Vec<&str>> = preamble.iter().map(words).collect();
    let name = |words: &[&str]| match *words {
        [first, ..] if is_number(first) => None,
        [name, unit] if unit::is_known(unit) => Some(tidy(&format!("{name} ({unit})"))),
        _ => words.first().map(|name| tidy(name)),
    };
    let counted = || {
        let (count, list) = lines[lines.len().checked_sub(width + 1)?..].split_first()?;
        list.iter().map(|line| name(line).filter(|_| count.first() == Some(&&*width.to_string()))).collect()
    };
    let numbered = |list: &[Vec<&str>]| -> Option<Vec<String>> {
        let after = |(line, number): (&Vec<&str>, usize)| {
            name(&line[line.iter().take(2).position(|word| word.parse() == Ok(number))? + 1..])
        };
        list.iter().zip(1..).map(after).collect()
    };
    lines.windows(width).find_map(numbered).or_else(counted)
}

/// Whether cells that could be units name a position as only a header does.
fn is_usual_header(cells: &[String]) -> bool {
    names::position(cells).is_some_and(|[x, _]| names::is(&cells[x], "x longitude lon long lng easting"))
}

/// Whether a line is a short row or a setting such as `rate,10`. Columns that are only numbered do make a header.
fn is_figures(names: &[String]) -> bool {
    let numbered = names.len() > 2 && names.iter().zip(1..).all(|(name, place)| name.parse() == Ok(place));
    2 * names.iter().filter(|name| is_number(name)).count() >= names.len() && !numbered
}

/// The ways to split a line into names, by the table's own separator first.
fn splits(text: &str, row: &Row, separator: u8) -> Vec<Vec<String>> {
    let line = text[row.span[0] as usize..row.span[1] as usize].trim_start_matches(['#', '%', '/', '!', ' ']);
    let label = line.split_once(':').filter(|(label, _)| {
        ["columns", "fields", "format", "header"].iter().any(|word| label.trim().eq_ignore_ascii_case(word))
    });
    let line = label.map_or(line, |(_, names)| names);
    let split = |line: &str, separator: u8| {
        let cells = Cells::split(line, separator, [0, 20_000]);
        let mut names: Vec<String> = Vec::new();
        for cell in cells.rows.iter().flat_map(|row| cells.of(row)) {
            match names.last_mut() {
                Some(name) if separator == SPACES && cell.starts_with(['(', '[']) => {
                    *name = tidy(&format!("{name} {cell}"));
                }
                _ => names.push(tidy(cell)),
            }
        }
        names
    };
    let mut splits: Vec<_> = [separator].into_iter().chain(SEPARATORS).map(|mark| split(line, mark)).collect();
    // Aligned columns have one space within a name and more between names.
    splits.push(line.split("  ").map(tidy).filter(|name| !name.is_empty()).collect());
    splits
}

/// The column that a header one name short leaves out: R's row names, or the clock after a date.
fn unnamed_column(cells: &Cells, data: &[&Row], width: usize) -> Option<usize> {
    let first = data.first()?;
    let has_date = |column| date::read(cells.cell(first, column)).map(|moment| moment.has_date);
    if let Some(clock) = (1..width).find(|&c| has_date(c - 1) == Some(true) && has_date(c) == Some(false)) {
        return Some(clock);
    }
    let labels: Vec<&str> = data.iter().map(|row| cells.cell(row, 0)).collect();
    let rising = |pair: &[&str]| matches!((pair[0].parse::<u64>(), pair[1].parse::<u64>()), (Ok(a), Ok(b)) if a < b);
    let filled = data.iter().any(|row| !cells.cell(row, width - 1).is_empty());
    let numbered = labels.windows(2).all(rising) && labels[0].parse::<u64>().is_ok_and(|number| number < 100);
    let distinct = (1..labels.len()).all(|row| !labels[..row].contains(&labels[row]));
    (filled && (numbered || (distinct && !is_number(labels[0]) && has_date(0).is_none()))).then_some(0)
}
