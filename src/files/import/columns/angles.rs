//! Whether two columns are longitude and latitude, and in which form they are written.

use super::coordinates::{companions, is_on_axis, words};
use crate::files::import::{
    cell::{angle, names, number, pair},
    choices::{Angles, Change, Choices},
    report::Preview,
    table::Table,
};
use std::f64::consts::{FRAC_PI_2, PI};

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
    let size = |cell| match number::read(cell).value(table.has_decimal_comma()) {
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
    let whole = nearly_all(&|size| size.fract() == 0.0);
    let instead = |angles| Some(Change::Angles(angles));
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

/// How the angles are to be read, with a note or a question about it.
pub fn form(table: &Table, columns: [usize; 2], choices: &Choices, preview: &mut Preview) -> Angles {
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
        preview.warnings.push(format!("`{x}` and `{y}` are too large for degrees, and are used as they stand."));
    } else if is_small_patch(0) && is_small_patch(1) && decimals(table, columns) > 3 && !are_degrees(table, columns) {
        let text = format!("`{x}` and `{y}` are used as they stand, but look like longitude and latitude.");
        preview.ask(text, "They are degrees", Change::Degrees(true));
    }
}
