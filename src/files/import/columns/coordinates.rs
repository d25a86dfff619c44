//! Two columns as positions, however longitude and latitude are written.

use super::numbers;
use crate::{
    files::import::{
        cell::{angle, names, number, pair},
        choices::{Angles, Change, Choices},
        report::Preview,
        table::Table,
    },
    util::error::Result,
};
use std::f64::consts::{FRAC_PI_2, PI};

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
    let next = |column: usize, list: &str, axis: usize| {
        let name = table.given.get(column + 1)?;
        (names::mentions(name, list) && names::mentions(name, AXES[axis])).then_some(column + 1)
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
fn words(table: &Table, column: usize) -> String {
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

/// Whether two columns are longitude and latitude.
pub fn are_degrees(table: &Table, columns: [usize; 2]) -> bool {
    // The halves of a split column may have been named the wrong way round.
    let is_split = table.position_column().is_some() && table.declared.position == Some([columns[1], columns[0]]);
    let on_axes = || (0..2).all(|axis| is_on_axis(table, columns[axis ^ usize::from(is_split)], axis));
    let is_declared = table.declared.projection.is_some() && table.declared.position == Some(columns);
    columns.iter().all(|&column| column < table.width())
        && !is_declared
        && (on_axes() || companions(table, columns).iter().all(|found| found.hemisphere.is_some()))
        && detect(table, columns).is_some()
}

/// The sampled sizes of a column in rising order, without the zeros that stand for no fix.
fn sizes(table: &Table, column: usize) -> Vec<f64> {
    let size = |cell| match number::read(cell).value(table.marks == [false, true]) {
        number if number.is_nan() => angle::read(cell).map_or(0.0, |angle| angle.size.abs()),
        number => number.abs(),
    };
    let mut sizes: Vec<f64> = table.filled(column).map(size).filter(|&size| size > 0.0).collect();
    sizes.sort_by(f64::total_cmp);
    sizes
}

fn decimals(table: &Table, columns: [usize; 2]) -> usize {
    columns.iter().flat_map(|&column| table.filled(column)).map(pair::decimals).max().unwrap_or(0)
}

/// How the angles are written, and how else they could be. `None` if they cannot be angles.
fn detect(table: &Table, columns: [usize; 2]) -> Option<(Angles, Option<Change>)> {
    let sizes = columns.map(|column| sizes(table, column));
    let [lon, lat] = sizes.each_ref().map(|sizes| sizes.get(sizes.len().saturating_sub(1) / 2).copied().unwrap_or(0.0));
    let says = |list: &str| columns.iter().all(|&column| names::mentions(&words(table, column), list));
    let nearly_all = |test: &dyn Fn(f64) -> bool| {
        sizes.iter().all(|sizes| 10 * sizes.iter().filter(|&&size| !test(size)).count() <= sizes.len())
    };
    let lettered = table.filled(columns[1]).any(|cell| angle::read(cell).is_some())
        || companions(table, columns)[1].hemisphere.is_some();
    let (whole, instead) = (nearly_all(&|size| size.fract() == 0.0), |angles| Some(Change::Angles(angles)));
    let plain = Some(Change::Degrees(false)).filter(|_| !lettered);
    Some(if says("rad rads radian radians") && lon <= 2.0 * PI && lat <= FRAC_PI_2 {
        (Angles::Radians, None)
    } else if lon <= 360.0 && lat <= 360.0 {
        // As degrees these would all lie in the open sea off West Africa.
        let small = lon <= PI && lat <= FRAC_PI_2 && !lettered && !says("deg degree degrees");
        let tight = sizes.iter().all(|sizes| sizes.first().zip(sizes.last()).is_some_and(|(a, b)| b - a < 0.05));
        match decimals(table, columns) {
            7.. if small && tight && lon.max(lat) > 0.1 => (Angles::Radians, instead(Angles::Degrees)),
            5.. if small => (Angles::Degrees, instead(Angles::Radians)),
            _ => (Angles::Degrees, None),
        }
    } else if lon <= 18_000.0 && lat <= 9_000.0 && nearly_all(&|size| size % 100.0 < 60.0) && (lettered || !whole) {
        (Angles::Ddmm, plain)
    } else if lettered && lon <= 1.8e6 && lat <= 9e5 && nearly_all(&|size| size % 100.0 < 60.0 && size % 1e4 < 6e3) {
        (Angles::Ddmmss, None)
    } else if !whole || lon > 2_147_483_648.0 || lat > 1_073_741_824.0 {
        return None;
    } else if says("semicircle semicircles") || lon > 1.8e9 || lat > 9e8 {
        (Angles::Semicircles, None)
    } else if says("e7 1e7") {
        (Angles::E7, None)
    } else if says("e6 1e6 microdegrees") {
        (Angles::E6, None)
    } else if lon.max(lat) < 2.1e7 {
        // No map projection reaches farther in metres.
        return None;
    } else if table.given[columns[0]] == "position_long" {
        (Angles::Semicircles, instead(Angles::E7))
    } else if lon > 1.8e8 || lat > 9e7 {
        (Angles::E7, None)
    } else if table.given.iter().any(|name| names::mentions(name, "boot usec eph")) {
        (Angles::E7, instead(Angles::E6))
    } else {
        (Angles::E6, instead(Angles::E7))
    })
}

/// Each column's numbers as written, with signs and minutes applied. NaN where a cell holds none.
pub fn read(table: &Table, columns: [usize; 2], choices: &Choices, notes: &mut Vec<String>) -> Result<[Vec<f64>; 2]> {
    let companions = companions(table, columns);
    let mut read = |axis: usize| -> Result<Vec<f64>> {
        let (column, found) = (columns[axis], companions[axis]);
        let mut values = numbers::read(table, column, choices.decimal_comma, notes)?;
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
            let parts = numbers::read(table, other, choices.decimal_comma, notes)?;
            values.iter_mut().zip(parts).for_each(|(value, part)| *value += (part / per_degree).copysign(*value));
            notes.push(format!("`{}` is added to `{}`.", table.names[other], table.names[column]));
        }
        let named = SIDES[axis].map(|list| names::mentions(&words(table, column), list));
        if let Some(other) = found.hemisphere {
            for (row, value) in values.iter_mut().enumerate() {
                let negative = side(table.cell(row, other), axis);
                *value = negative.map_or(f64::NAN, |negative| if negative { -value.abs() } else { *value });
            }
            notes.push(format!("`{}` gives the hemisphere of `{}`.", table.names[other], table.names[column]));
        } else if choices.degrees && named == [false, true] && !values.iter().any(|value| (-360.0..0.0).contains(value))
        {
            values.iter_mut().filter(|value| value.abs() <= 360.0).for_each(|value| *value = -*value);
            notes.push(format!("`{}` counts to the {}, as its name says.", table.names[column], &SIDES[axis][1][2..]));
        }
        Ok(values)
    };
    Ok([read(0)?, read(1)?])
}

/// How the angles are to be read, with a note or a question about it.
pub fn angles(table: &Table, columns: [usize; 2], choices: &Choices, preview: &mut Preview) -> Angles {
    let (angles, other) = choices
        .angles
        .map(|angles| (angles, None))
        .or_else(|| detect(table, columns))
        .unwrap_or((Angles::Degrees, None));
    let text = format!("Longitude and latitude are read as {}.", angles.name());
    match other {
        Some(change @ Change::Angles(other)) => preview.ask(text, format!("They are {}", other.name()), change),
        Some(change) => preview.ask(text, "They are not angles", change),
        None if angles != Angles::Degrees => preview.notes.push(text),
        None => {}
    }
    angles
}

/// Asks about coordinates that are used as they stand, if they look like angles or are named as such.
pub fn doubt_plain(table: &Table, columns: [usize; 2], preview: &mut Preview) {
    let [x, y] = columns.map(|column| &table.names[column]);
    let sizes = columns.map(|column| sizes(table, column));
    let is_small_patch = |axis: usize| {
        let ends = sizes[axis].first().zip(sizes[axis].last());
        ends.is_some_and(|(&least, &most)| most <= [180.0, 90.0][axis] && most - least < 1.0 && least > 1.0)
    };
    if (0..2).all(|axis| is_on_axis(table, columns[axis], axis)) && detect(table, columns).is_none() {
        preview.notes.push(format!("`{x}` and `{y}` are too large for degrees, and are used as they stand."));
    } else if is_small_patch(0) && is_small_patch(1) && decimals(table, columns) > 3 && !are_degrees(table, columns) {
        let text = format!("`{x}` and `{y}` are used as they stand, but look like longitude and latitude.");
        preview.ask(text, "They are degrees", Change::Degrees(true));
    }
}
