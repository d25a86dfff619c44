//! A sheet's cells as rows of text, with tabs between the cells and each row on the line of its number.

use crate::{
    error::Result,
    files::{
        READ_BYTES,
        import::{
            cell::number,
            report::refusal,
            table::{builder::exact, limits},
        },
    },
    words::megabytes,
};
use calamine::{Data, Dimensions, ExcelDateTime};

#[derive(Default)]
pub struct SheetText {
    /// Each row's text, and the column that it has reached.
    rows: Vec<(String, usize)>,
    /// The first and last column in use.
    columns: Option<[usize; 2]>,
    filled_rows: usize,
    cells: usize,
    bytes: usize,
}

impl SheetText {
    pub fn put(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
        let row = row as usize;
        let column = column as usize;
        let cell = cell_text(value);
        if cell.is_empty() {
            return Ok(());
        }
        let [first, last] =
            *self.columns.insert(self.columns.map_or([column; 2], |[a, b]| [a.min(column), b.max(column)]));
        self.filled_rows += usize::from(self.rows.get(row).is_none_or(|line| line.0.is_empty()));
        limits::check(row, self.filled_rows.saturating_mul(last + 1), last - first + 1)?;
        self.grow(cell.len() + 1)?;
        self.cells += 1;
        self.rows.resize(self.rows.len().max(row + 1), Default::default());
        let (line, reached) = &mut self.rows[row];
        if !line.is_empty() && column <= *reached {
            return refusal(format!("The cells of row {} are out of order.", row + 1));
        }
        line.extend(std::iter::repeat_n('\t', column - std::mem::replace(reached, column)));
        line.push_str(&cell);
        Ok(())
    }

    fn grow(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes;
        if self.bytes > READ_BYTES {
            return refusal(format!(
                "The sheet holds more than the limit of {} of text.",
                megabytes(READ_BYTES as f64)
            ));
        }
        Ok(())
    }

    pub fn has_empty_cells(&self) -> bool {
        self.columns.is_some_and(|[first, last]| self.cells < self.filled_rows * (last - first + 1))
    }

    /// A cell that is merged with those below it stands for each of their rows. A header's cells are left as they are.
    pub fn fill_down(&mut self, merged: &Dimensions) -> Result<()> {
        let [top, column] = [merged.start.0, merged.start.1].map(|at| at as usize);
        let bottom = merged.end.0 as usize;
        let Some((line, _)) = self.rows.get(top).filter(|_| merged.start.1 == merged.end.1) else { return Ok(()) };
        let is_data = line.split('\t').any(number::is_number);
        let cell = line.split('\t').nth(column).filter(|_| is_data).unwrap_or_default().to_string();
        for row in (top + 1..self.rows.len().min(bottom.saturating_add(1))).take_while(|_| !cell.is_empty()) {
            // Rows that are left as they are count too, which bounds the work for regions that overlap.
            self.grow(cell.len())?;
            let (line, reached) = &mut self.rows[row];
            if line.is_empty() {
                continue;
            }
            line.extend(std::iter::repeat_n('\t', column.saturating_sub(*reached)));
            *reached = column.max(*reached);
            let start: usize = line.split('\t').take(column).map(|cell| cell.len() + 1).sum();
            if line[start..].is_empty() || line[start..].starts_with('\t') {
                line.insert_str(start, &cell);
            }
        }
        Ok(())
    }

    pub fn finish(self) -> String {
        let [first, last] = self.columns.unwrap_or_default();
        let mut text = String::with_capacity(self.bytes);
        for (line, reached) in self.rows {
            if !line.is_empty() {
                text.push_str(&line[first..]);
                text.extend(std::iter::repeat_n('\t', last - reached));
            }
            text.push('\n');
        }
        text
    }
}

fn cell_text(value: &Data) -> String {
    match value {
        Data::Float(number) => exact(*number),
        Data::DateTime(time) => date_text(time),
        Data::DurationIso(text) => clock_text(text).unwrap_or_default(),
        Data::Error(_) => "NA".into(),
        other => match other.to_string().trim().replace(['\t', '\n', '\r'], " ") {
            text if text.contains('"') => format!("\"{}\"", text.replace('"', "\"\"")),
            text => text,
        },
    }
}

fn date_text(time: &ExcelDateTime) -> String {
    let clock = |milliseconds: u64| {
        let seconds = milliseconds / 1_000;
        let fraction = milliseconds % 1_000;
        let fraction = if fraction > 0 { format!(".{fraction:03}") } else { String::new() };
        format!("{:02}:{:02}:{:02}{fraction}", seconds / 3_600, seconds / 60 % 60, seconds % 60)
    };
    // Days are stored as fractions, which leave 10:00 a hair short unless rounded.
    let milliseconds = (time.as_f64() * 86_400_000.0).round();
    if !(0.0..2.5e14).contains(&milliseconds) {
        return exact(time.as_f64());
    }
    // Times of day that pass midnight count on from 1, which is no date in January 1900.
    if time.is_duration() || time.as_f64() < 32.0 {
        return clock(milliseconds as u64);
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    match 1_000 * (3_600 * u64::from(hour) + 60 * u64::from(minute) + u64::from(second)) + u64::from(milli) {
        0 => format!("{year}-{month:02}-{day:02}"),
        since_midnight => format!("{year}-{month:02}-{day:02} {}", clock(since_midnight)),
    }
}

/// OpenDocument writes a time of day as PT10H30M00S.
fn clock_text(duration: &str) -> Option<String> {
    Some(duration.strip_prefix("PT")?.strip_suffix('S')?.replace(['H', 'M'], ":"))
}
