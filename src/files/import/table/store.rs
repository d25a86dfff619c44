//! A table: named columns over rows of text.

use super::{
    cells::{Cells, SPACES},
    limits::SAMPLE,
};
use crate::{
    files::import::cell::{
        number::{self, Reading},
        pair, unit,
    },
    scenario::geo::Projection,
};

/// What a format states about its columns, so that it need not be guessed.
#[derive(Clone, Debug, Default)]
pub struct Declared {
    pub position: Option<[usize; 2]>,
    pub value: Option<usize>,
    pub agent: Option<usize>,
    /// A column of depths or the like, which tells apart the readings of one place and time.
    pub level: Option<usize>,
    pub projection: Option<Projection>,
    /// The EPSG code of the longitudes and latitudes, unless they are those of WGS 84.
    pub datum: Option<u16>,
    /// What the values are, if a column said so for each row.
    pub quantity: Option<String>,
    /// The table is a map, whatever times or names it holds.
    pub is_field: bool,
}

pub struct Table {
    cells: Cells,
    pub names: Vec<String>,
    /// The header's cells, empty where it gives no name.
    pub given: Vec<String>,
    /// From a row of units or from brackets in the name, and else empty.
    pub units: Vec<String>,
    separator: u8,
    /// Whether any sampled cell shows a decimal point, and whether any shows a decimal comma.
    pub marks: [bool; 2],
    /// Rows of the file that are not in the table: how many, and a note.
    pub left_out: Vec<(usize, String)>,
    pub declared: Declared,
    /// The first row and the name of each file, if there are several.
    pub files: Vec<(usize, String)>,
    /// A column of whole positions, whose parts are the last two columns, and whether y is written first.
    split: Option<(usize, bool)>,
}

impl Table {
    pub(super) fn new(cells: Cells, given: Vec<String>, mut units: Vec<String>, separator: u8) -> Self {
        let name = |(place, name): (usize, &String)| {
            if name.is_empty() { format!("column {}", place + 1) } else { name.clone() }
        };
        let names = given.iter().enumerate().map(name).collect();
        units.resize(given.len(), String::new());
        for (unit, name) in units.iter_mut().zip(&given).filter(|(unit, _)| unit.is_empty()) {
            *unit = unit::of_name(name).into();
        }
        let (left_out, declared, files) = Default::default();
        let mut table =
            Self { cells, names, given, units, separator, marks: [false; 2], left_out, declared, files, split: None };
        for row in table.sample() {
            for column in 0..table.width() {
                if let Reading::Number(_, Some(comma)) = number::read(table.cell(row, column)) {
                    table.marks[usize::from(comma)] = true;
                }
            }
        }
        table
    }

    /// Adds a column for x and one for y, from a column of whole positions.
    pub fn split_column(&mut self, column: usize, y_first: bool, names: [&str; 2]) {
        self.declared.position = Some([self.width(), self.width() + 1]);
        for name in names {
            self.given.push(format!("{name} (in {})", self.names[column]));
            self.names.extend(self.given.last().cloned());
            self.units.push(String::new());
        }
        self.split = Some((column, y_first));
    }

    /// Keeps some of the rows.
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        self.files.iter_mut().for_each(|file| file.0 = (0..file.0).filter(|&row| keep(row)).count());
        let mut rows = 0..;
        self.cells.rows.retain(|_| rows.next().is_some_and(&keep));
    }

    /// The column that holds both x and y, if one does.
    pub fn position_column(&self) -> Option<usize> {
        self.split.map(|split| split.0)
    }

    pub fn len(&self) -> usize {
        self.cells.rows.len()
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    fn file_width(&self) -> usize {
        self.width() - 2 * usize::from(self.split.is_some())
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let Some((whole, y_first)) = self.split.filter(|_| column >= self.file_width()) else {
            return self.cells.cell(&self.cells.rows[row], column);
        };
        let cell = self.cell(row, whole);
        let axis = column - self.file_width();
        match pair::split(cell) {
            Some(pair) => pair.parts[axis ^ usize::from(y_first && !pair.ordered)],
            None if number::is_number(cell) || cell.contains(['°', 'N', 'S', 'E', 'W']) => "",
            None => cell,
        }
    }

    /// A column's sampled cells, without those that mark a missing value.
    pub fn filled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample().map(move |row| self.cell(row, column)).filter(|cell| number::read(cell) != Reading::Missing)
    }

    /// Whether its numbers show a decimal comma, and never a decimal point.
    pub fn has_decimal_comma(&self) -> bool {
        self.marks == [false, true]
    }

    /// A row's line in the file.
    pub fn line(&self, row: usize) -> u32 {
        self.cells.rows[row].line
    }

    /// A cell's place and content, for a message.
    pub fn quote(&self, row: usize, column: usize) -> String {
        let column = self.position_column().filter(|_| column >= self.file_width()).unwrap_or(column);
        let cell: String = self.cell(row, column).chars().take(40).collect();
        let name = if self.given[column].is_empty() { String::new() } else { format!(" ({})", self.names[column]) };
        let content =
            if cell.is_empty() { String::new() } else { format!(": `{}`", cell.replace(char::is_control, " ")) };
        format!("{}, column {}{name}{content}", self.row_name(row), column + 1)
    }

    /// "row 7", with its file if there are several.
    pub fn row_name(&self, row: usize) -> String {
        let file = self.files.iter().rfind(|file| file.0 <= row).map(|file| format!(" of {}", file.1));
        format!("row {}{}", self.line(row), file.unwrap_or_default())
    }

    /// The header's name with its unit.
    pub fn label(&self, column: usize) -> String {
        let name = &self.given[column];
        let unit = &self.units[column];
        let is_shown = name.is_empty() || name.contains(['(', '[']) || matches!(unit.as_str(), "" | "1" | "-");
        if is_shown { name.clone() } else { format!("{name} ({unit})") }
    }

    /// How many cells a row has.
    pub fn cells_in(&self, row: usize) -> usize {
        self.cells.rows[row].len()
    }

    /// Whether a row's cells cannot be matched to the columns. Between spaces, a missing cell shifts the rest.
    pub fn is_misaligned(&self, row: usize) -> bool {
        let row = &self.cells.rows[row];
        (self.separator == SPACES && row.len() < self.file_width())
            || (self.file_width()..row.len()).any(|column| !self.cells.cell(row, column).is_empty())
    }

    /// Whether a row is the total or the average that a spreadsheet keeps under a table.
    pub fn is_summary(&self, row: usize) -> bool {
        let label = self.cell(row, 0).trim_end_matches(':');
        row + 3 >= self.len()
            && ["total", "totals", "sum", "mean", "average"].iter().any(|word| label.eq_ignore_ascii_case(word))
            && self.cell(0, 0) != label
    }

    /// Rows from all through the table, few enough to look at more than once.
    pub fn sample(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let rows = self.len();
        let count = self.len().min(SAMPLE[0]).min(SAMPLE[1] / self.width().max(1));
        (0..count).map(move |place| (place as u64 * rows as u64 / count as u64) as usize)
    }
}
