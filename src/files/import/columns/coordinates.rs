//! Two columns as positions, however longitude and latitude are written.

use super::numbers;
use crate::{
    error::Result,
    files::import::{
        cell::{angle, names, number},
        choices::Choices,
        report::Preview,
        table::Table,
    },
};

const AXES: [&str; 2] = [names::LONGITUDE, names::LATITUDE];
const SIDES: [[&str; 2]; 2] = [["e east", "w west"], ["n north", "s south"]];
const HEMISPHERE: &str = "ns ew n s e w hem hemi hemisphere dir direction ref ind indicator";

/// The columns that complete a coordinate.
#[derive(Clone, Copy, Default)]
pub struct Companions {
    pub minutes: Option<usize>,
    pub seconds: Option<usize>,
    pub hemisphere: Option<usize>,
}

/// Whether a cell such as `S` or `West` makes a coordinate of this axis negative.
fn side(cell: &str, axis: usize) -> Option<bool> {
    let is_on = |list: &str| list.split(' ').any(|word| cell.eq_ignore_ascii_case(word));
    SIDES[axis].iter().position(|list| is_on(list)).map(|place| place == 1)
}

pub fn companions(table: &Table, columns: [usize; 2]) -> [Companions; 2] {
    let is_whole = |column: usize| table.filled(column).all(|cell| number::read(cell).value(false).fract() == 0.0);
    let next = |column: usize, list: &str, axis: usize| {
        let name = table.given.get(column + 1)?;
        let of_axis = names::mentions(name, AXES[axis]);
        // A unit, or a bare `min`, is a weaker sign. It must follow whole numbers, and do so on both axes.
        let follows = |first: usize| {
            let other = first + (column + 1 - columns[axis]);
            other < table.width() && names::mentions(&words(table, other), list)
        };
        let is_paired =
            (of_axis || names::words(name).len() == 1) && columns.into_iter().all(follows) && is_whole(column);
        ((of_axis && names::mentions(name, list)) || is_paired).then_some(column + 1)
    };
    let holds_sides = |column: usize, axis: usize| {
        let cells = || table.filled(column);
        column < table.width() && 5 * cells().filter(|cell| side(cell, axis).is_some()).count() > 4 * cells().count()
    };
    let both_follow = (0..2).all(|axis| holds_sides(columns[axis] + 1, axis));
    [0, 1].map(|axis| {
        let minutes = next(columns[axis], "min minute minutes", axis)
            .filter(|_| !names::mentions(&table.given[columns[axis]], "max"));
        let seconds = minutes.and_then(|minutes| next(minutes, "sec second seconds", axis));
        let is_named = |name: &str| {
            names::mentions(name, AXES[axis])
                || (names::mentions(name, HEMISPHERE) && !names::mentions(name, "wind current"))
        };
        let named =
            || (0..table.width().min(200)).find(|&other| is_named(&table.given[other]) && holds_sides(other, axis));
        Companions { minutes, seconds, hemisphere: if both_follow { Some(columns[axis] + 1) } else { named() } }
    })
}

/// The words of a column's name and unit together.
pub fn words(table: &Table, column: usize) -> String {
    format!("{} {}", table.given[column], table.units[column]).replace(['(', '['], " ")
}

/// Whether a column's name, unit or letters say that it is longitude (0) or latitude (1).
pub fn is_on_axis(table: &Table, column: usize, axis: usize) -> bool {
    let unit = &table.units[column];
    let is_lettered = |cell: &str| angle::read(cell).is_some_and(|angle| angle.axis == Some(axis));
    names::mentions(&table.given[column], AXES[axis])
        || (unit.starts_with("deg") && SIDES[axis].iter().any(|list| names::mentions(unit, list)))
        || 2 * table.filled(column).filter(|cell| is_lettered(cell)).count() > table.filled(column).count()
}

/// Each column's numbers as written, with signs and minutes applied. NaN where a cell holds none.
pub fn read(table: &Table, columns: [usize; 2], choices: &Choices, preview: &mut Preview) -> Result<[Vec<f64>; 2]> {
    let companions = companions(table, columns);
    let mut read = |axis: usize| -> Result<Vec<f64>> {
        let column = columns[axis];
        let found = companions[axis];
        let mut values = numbers::read(table, column, choices.decimal_comma, &mut preview.warnings)?;
        // W is a unit too, and here a hemisphere.
        for (row, value) in values.iter_mut().enumerate() {
            let cell = table.cell(row, column);
            if !number::is_number(cell)
                && let Some(angle) = angle::read(cell)
            {
                *value = if choices.degrees && angle.axis == Some(1 - axis) { f64::NAN } else { angle.size };
            }
        }
        for (other, per_degree) in [(found.minutes, 60.0), (found.seconds, 3_600.0)] {
            let Some(other) = other.filter(|_| choices.degrees) else { continue };
            let parts = numbers::read(table, other, choices.decimal_comma, &mut preview.warnings)?;
            // Within a degree of the equator or Greenwich, only the minutes can carry the sign.
            for (value, part) in values.iter_mut().zip(parts) {
                *value += (part / per_degree).copysign(if *value == 0.0 && part < 0.0 { part } else { *value });
            }
            preview.reasons.push(format!("`{}` is added to `{}`.", table.names[other], table.names[column]));
        }
        let named = SIDES[axis].map(|list| names::mentions(&words(table, column), list));
        if let Some(other) = found.hemisphere {
            for (row, value) in values.iter_mut().enumerate() {
                let negative = side(table.cell(row, other), axis);
                *value = negative.map_or(f64::NAN, |negative| if negative { -value.abs() } else { *value });
            }
            preview
                .reasons
                .push(format!("`{}` gives the hemisphere of `{}`.", table.names[other], table.names[column]));
        } else if choices.degrees && named == [false, true] && !values.iter().any(|value| (-360.0..0.0).contains(value))
        {
            values.iter_mut().filter(|value| value.abs() <= 360.0).for_each(|value| *value = -*value);
            preview.reasons.push(format!(
                "`{}` counts to the {}, as its name says.",
                table.names[column],
                &SIDES[axis][1][2..]
            ));
        }
        Ok(values)
    };
    Ok([read(0)?, read(1)?])
}
