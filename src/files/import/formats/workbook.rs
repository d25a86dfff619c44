//! Excel and OpenDocument workbooks. A sheet becomes text, so that its table is found as any other is.

use super::{
    archive, ods_size,
    opening::{Content, Opening, unreadable},
};
use crate::{
    files::{
        READ_BYTES,
        import::{
            cell::names,
            choices::MenuKind,
            report::refusal,
            table::{Table, builder::exact, delimited, limits},
        },
    },
    util::{error::Result, words::megabytes},
};
use calamine::{Data, ExcelDateTime, Ods, Reader, SheetVisible, Sheets, Xls, XlsOptions, Xlsb, Xlsx};
use std::io::Cursor;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

fn open(bytes: &[u8]) -> Result<Workbook<'_>> {
    let (data, what) = (Cursor::new(bytes), "workbook");
    if !bytes.starts_with(b"PK") {
        let mut options = XlsOptions::default();
        options.max_cells = ods_size::CELLS;
        return Xls::new_with_options(data, options).map(Sheets::Xls).map_err(unreadable(what));
    }
    let mut zip = archive::open_zip(bytes)?;
    if archive::has(&zip, "content.xml") {
        ods_size::check(zip.by_name("content.xml").map_err(unreadable(what))?)?;
        Ods::new(data).map(Sheets::Ods).map_err(unreadable(what))
    } else if archive::has(&zip, "xl/workbook.bin") {
        Xlsb::new(data).map(Sheets::Xlsb).map_err(unreadable(what))
    } else {
        Xlsx::new(data).map(Sheets::Xlsx).map_err(unreadable(what))
    }
}

/// Unless one is asked for, the first sheet that names a position, or else the one with the most rows of numbers.
pub fn read(bytes: &[u8], opening: &mut Opening) -> Result<Content> {
    let mut workbook = open(bytes)?;
    let names = workbook.sheet_names();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&sheet| workbook.sheets_metadata()[sheet].visible != SheetVisible::Visible);
    let order = opening.wanted(MenuKind::Sheet, &names)?.map_or(order, |sheet| vec![sheet]);
    let mut best: Result<(usize, Table, Vec<String>)> = refusal("The workbook has no sheets.");
    for (tried, &sheet) in order.iter().take(50).enumerate() {
        let mut notes = Vec::new();
        let table =
            text_of(&mut workbook, &names[sheet]).and_then(|text| delimited::read_with(&text, b'\t', &mut notes));
        match table {
            Ok(table) if names::position(&table.given).is_some() => {
                best = Ok((sheet, table, notes));
                break;
            }
            Ok(table) if best.as_ref().map_or(true, |best| table.len() > best.1.len()) => {
                best = Ok((sheet, table, notes))
            }
            Err(error) if tried == 0 || error.to_string().contains("limit") => {
                best = refusal(format!("In sheet `{}`: {error}", names::tidy(&names[sheet])));
                if error.to_string().contains("limit") {
                    break;
                }
            }
            _ => {}
        }
    }
    let (sheet, table, notes) = best?;
    opening.offer(MenuKind::Sheet, &names, sheet);
    opening.notes.extend(notes);
    Ok(table.into())
}

/// Rows with tabs between their cells, each on the line of its number.
fn text_of(workbook: &mut Workbook, name: &str) -> Result<String> {
    let mut lines = Lines::default();
    match workbook {
        // These two come cell by cell, so a far corner does not make the rectangle up to it take memory.
        Sheets::Xlsx(workbook) => {
            let mut cells = workbook.worksheet_cells_reader(name).map_err(unreadable("sheet"))?;
            while let Some(cell) = cells.next_cell().map_err(unreadable("sheet"))? {
                lines.put(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        Sheets::Xlsb(workbook) => {
            let mut cells = workbook.worksheet_cells_reader(name).map_err(unreadable("sheet"))?;
            while let Some(cell) = cells.next_cell().map_err(unreadable("sheet"))? {
                lines.put(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        _ => {
            let range = workbook.worksheet_range(name).map_err(unreadable("sheet"))?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                lines.put((top + row as u32, left + column as u32), value)?;
            }
        }
    }
    Ok(lines.finish())
}

#[derive(Default)]
struct Lines {
    /// Each row's text, and the column that it has reached.
    rows: Vec<(String, usize)>,
    /// The first and last column in use.
    columns: Option<[usize; 2]>,
    filled_rows: usize,
    bytes: usize,
}

impl Lines {
    fn put(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
        let (row, column, cell) = (row as usize, column as usize, cell_text(value));
        if cell.is_empty() {
            return Ok(());
        }
        let [first, last] =
            *self.columns.insert(self.columns.map_or([column; 2], |[a, b]| [a.min(column), b.max(column)]));
        self.filled_rows += usize::from(self.rows.get(row).is_none_or(|line| line.0.is_empty()));
        limits::check(row, self.filled_rows.saturating_mul(last + 1), last - first + 1)?;
        self.bytes += cell.len() + 1;
        if self.bytes > READ_BYTES {
            return refusal(format!(
                "The sheet holds more than the limit of {} of text.",
                megabytes(READ_BYTES as f64)
            ));
        }
        self.rows.resize(self.rows.len().max(row + 1), Default::default());
        let (line, reached) = &mut self.rows[row];
        if !line.is_empty() && column <= *reached {
            return refusal(format!("The cells of row {} are out of order.", row + 1));
        }
        line.extend(std::iter::repeat_n('\t', column - std::mem::replace(reached, column)));
        line.push_str(&cell);
        Ok(())
    }

    fn finish(self) -> String {
        let ([first, last], mut text) = (self.columns.unwrap_or_default(), String::with_capacity(self.bytes));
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
        let (seconds, fraction) = (milliseconds / 1_000, milliseconds % 1_000);
        let fraction = if fraction > 0 { format!(".{fraction:03}") } else { String::new() };
        format!("{:02}:{:02}:{:02}{fraction}", seconds / 3_600, seconds / 60 % 60, seconds % 60)
    };
    // Days are stored as fractions, which leave 10:00 a hair short unless rounded.
    let milliseconds = (time.as_f64() * 86_400_000.0).round();
    if !(0.0..2.5e14).contains(&milliseconds) {
        return exact(time.as_f64());
    }
    if time.is_duration() || milliseconds < 86_400_000.0 {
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
