//! Excel and OpenDocument workbooks. A sheet becomes text, so that its table is found as any other is.

use super::{
    archive, ods_size,
    opening::{Content, Opening, unreadable},
    sheet_text::SheetText,
};
use crate::{
    error::Result,
    files::import::{
        cell::names,
        choices::MenuKind,
        report::refusal,
        table::{Table, delimited},
    },
};
use calamine::{Dimensions, Ods, Reader, SheetVisible, Sheets, Xls, XlsOptions, Xlsb, Xlsx};
use std::io::Cursor;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

fn open(bytes: &[u8]) -> Result<Workbook<'_>> {
    let data = Cursor::new(bytes);
    let what = "workbook";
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
        let mut warnings = Vec::new();
        let table =
            text_of(&mut workbook, &names[sheet]).and_then(|text| delimited::read_with(&text, b'\t', &mut warnings));
        match table {
            Ok(table) if names::position(&table.given).is_some() => {
                best = Ok((sheet, table, warnings));
                break;
            }
            Ok(table) if best.as_ref().map_or(true, |best| table.len() > best.1.len()) => {
                best = Ok((sheet, table, warnings))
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
    let (sheet, table, warnings) = best?;
    opening.offer(MenuKind::Sheet, &names, sheet);
    opening.warnings.extend(warnings);
    Ok(table.into())
}

fn text_of(workbook: &mut Workbook, name: &str) -> Result<String> {
    let mut lines = SheetText::default();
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
    // Finding the merged cells takes a second pass over the sheet.
    if lines.has_empty_cells() {
        merged_cells(workbook, name).iter().try_for_each(|merged| lines.fill_down(merged))?;
    }
    Ok(lines.finish())
}

/// If they cannot be read, their rows are skipped for a missing value, which is noted.
fn merged_cells(workbook: &mut Workbook, name: &str) -> Vec<Dimensions> {
    match workbook {
        Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(name).unwrap_or_default(),
        Sheets::Xlsb(workbook) => workbook.merge_cells_by_sheet_name(name).unwrap_or_default(),
        Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(name).unwrap_or_default(),
        _ => Vec::new(),
    }
}
