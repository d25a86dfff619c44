//! Measures an OpenDocument workbook before it is read. One line of it can stand for a million rows.

use super::opening::unreadable;
use crate::{
    error::Result,
    files::{READ_BYTES, import::report::refusal},
    words::{grouped, megabytes},
};
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Read};

/// In all sheets together, for the formats whose reader holds every sheet in memory: .ods and .xls.
pub const CELLS: usize = 5_000_000;

fn count(tag: &BytesStart, attribute: &str) -> f64 {
    let given = tag.try_get_attribute(attribute).ok().flatten();
    given.and_then(|given| given.value.parse::<u64>().ok()).map_or(1.0, |count| count as f64)
}

pub fn check(content: impl Read) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    // Rows and columns so far, the repeats of the present row and cell, and the corner of what is filled.
    let mut passed = [0.0; 2];
    let mut repeats = [1.0; 2];
    let mut corner = [0.0f64; 2];
    let mut earlier_cells = 0.0;
    let mut bytes = 0.0;
    loop {
        let event = reader.read_event_into(&mut buffer).map_err(unreadable("workbook"))?;
        let filled = match &event {
            Event::Eof => return Ok(()),
            Event::Start(tag) | Event::Empty(tag) => match tag.name().0 {
                "table:table" => {
                    earlier_cells += corner[0] * corner[1];
                    passed = [0.0; 2];
                    corner = [0.0; 2];
                    0.0
                }
                "table:table-row" => {
                    repeats[0] = count(tag, "table:number-rows-repeated");
                    passed = [passed[0] + repeats[0], 0.0];
                    0.0
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    repeats[1] = count(tag, "table:number-columns-repeated");
                    passed[1] += repeats[1];
                    let has_value = ["value", "formula"].iter().any(|word| tag.attributes_raw().contains(word));
                    if has_value { (tag.attributes_raw().len() as f64 - 150.0).max(1.0) } else { 0.0 }
                }
                "text:s" => count(tag, "text:c"),
                _ => 0.0,
            },
            Event::Text(text) if passed[1] > 0.0 => text.trim().len() as f64,
            _ => 0.0,
        };
        if filled > 0.0 {
            corner = [passed[0], corner[1].max(passed[1])];
            bytes += filled * repeats[0] * repeats[1];
        }
        if earlier_cells + corner[0] * corner[1] > CELLS as f64 || bytes > READ_BYTES as f64 {
            let cells = grouped(CELLS as u64);
            let size = megabytes(READ_BYTES as f64);
            return refusal(format!("The workbook has more than the limit of {cells} cells or {size} of text."));
        }
        buffer.clear();
    }
}
