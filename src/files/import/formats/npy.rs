//! A NumPy array of two dimensions. It is a matrix with its first row at the top, or a table if it is long and narrow.

use super::{
    opening::{Content, shortened},
    storage::{Kind, Storage},
};
use crate::{
    error::Result,
    files::import::{
        cell::names::tidy,
        grid::{
            lattice::{Lattice, check_cells},
            raster::Raster,
        },
        report::refusal,
        table::builder::{Builder, exact},
    },
};

const ADVICE: &str = "In Python, `Scenario.from_grid` and `Scenario.from_table` take other arrays.";

/// The text of the header's dictionary, and the numbers after it.
fn split(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = bytes.get(8..)?.split_at_checked(if bytes[6] == 1 { 2 } else { 4 })?;
    let (header, numbers) =
        rest.split_at_checked(length.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))?;
    Some((str::from_utf8(header).ok()?, numbers))
}

/// From a description such as `<f8`.
fn storage(description: &str) -> Option<Storage> {
    let kind = match description.get(1..2)? {
        "f" => Kind::Float,
        "i" => Kind::Signed,
        "u" | "b" => Kind::Unsigned,
        _ => return None,
    };
    Storage::new(kind, 8 * usize::from(description[2..].parse::<u8>().ok()?), description.starts_with('>'))
}

pub fn read(bytes: &[u8]) -> Result<Content> {
    let Some((header, numbers)) = split(bytes) else { return refusal("The NumPy file's header is damaged.") };
    let entry =
        |key: &str| header.split_once(key).map_or("", |(_, rest)| rest.trim_start_matches(['\'', '"', ':', ' ']));
    let description = entry("descr").split(['\'', '"']).next().unwrap_or_default();
    let Some(storage) = storage(description) else {
        let what = if description.starts_with('[') { "records".into() } else { format!("`{}`", tidy(description)) };
        return refusal(format!("The NumPy array holds {what}, and only real numbers are read. {ADVICE}"));
    };
    let sides = entry("shape").split(')').next().unwrap_or_default().split(|letter: char| !letter.is_ascii_digit());
    let mut shape: Vec<usize> =
        sides.filter(|side| !side.is_empty()).map(|side| side.parse().unwrap_or(usize::MAX)).collect();
    if shape.len() > 2 {
        shape.retain(|&side| side != 1);
    }
    let [rows, columns] = shape[..] else {
        return refusal(format!("The NumPy array has the shape {shape:?}, and must have two dimensions. {ADVICE}"));
    };
    check_cells([columns, rows])?;
    if numbers.len() < rows * columns * (storage.bits / 8) {
        return refusal("The NumPy file is cut short.");
    }
    let strides = if entry("fortran_order").starts_with("True") { [rows, 1] } else { [1, columns] };
    let cell = |row: usize, column: usize| storage.value(storage.raw(numbers, column * strides[0] + row * strides[1]));
    if (2..=6).contains(&columns) && rows > 2 * columns {
        let mut table = Builder::default();
        (0..columns).for_each(|_| _ = table.add_column("", ""));
        for row in 0..rows {
            let cells = (0..columns)
                .map(|column| if storage.is_single() { shortened(cell(row, column)) } else { cell(row, column) });
            cells.enumerate().for_each(|(column, value)| table.set(column, &exact(value)));
            table.end_row(row + 1)?;
        }
        return Ok(table.finish().into());
    }
    let cells = (0..rows * columns).map(|index| cell(index / columns, index % columns)).collect();
    let mut raster = Raster::new(Lattice::plain([columns, rows]), cells);
    if storage.is_single() {
        raster.change_values(shortened);
    }
    raster.is_unplaced = true;
    Ok(Content::Raster(raster))
}
