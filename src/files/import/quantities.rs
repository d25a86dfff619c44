//! Tables in the long layout, where one column holds the values of several quantities and another says which is which.

use super::{
    cell::{names, number},
    choices::MenuKind,
    formats::opening::Opening,
    table::Table,
};
use crate::{error::Result, words::listed};
use std::collections::BTreeMap;

/// Names for a column that says what each row measures. The last list counts only beside a column such as `value`.
const QUANTITY: &str = "parametername parameter param variablename variable pollutant airpollutant analyte \
                        characteristicname determinand measurand observedproperty parametercode komponente schadstoff";
const PERHAPS_QUANTITY: &str = "quantity measure metric element datatype species component indicator substance";
const UNIT: &str = "units uom unitsofmeasure unitofmeasure unitofmeasurement einheit";
/// A column with more different entries than this is no list of quantities.
const MOST_QUANTITIES: usize = 500;

/// The columns that name each row's quantity, and its unit.
fn labelling_columns(table: &Table) -> [Option<usize>; 2] {
    let given = &table.given[..table.width().min(200)];
    let is_words = |column: usize| {
        names::mentions(&given[column], "code") || table.filled(column).any(|cell| !number::is_number(cell))
    };
    let has_value = given.iter().any(|name| names::mentions(name, names::PLAIN_VALUE));
    // A robot is a unit too, but its name has none of these signs.
    let is_measure = |column: usize| table.filled(column).any(|cell| cell.contains(['/', '°', '%']));
    [
        names::best(given, QUANTITY, is_words)
            .or_else(|| names::best(given, PERHAPS_QUANTITY, |c| has_value && is_words(c))),
        names::best(given, UNIT, is_words).or_else(|| names::best(given, "unit", is_measure)),
    ]
}

/// Each quantity's commonest unit, and its number of rows. A row that gives no unit is taken to be in that one.
fn usual_units<'a>(kinds: impl Iterator<Item = [&'a str; 2]>) -> BTreeMap<&'a str, (&'a str, usize)> {
    let mut counts = BTreeMap::new();
    let mut usual = BTreeMap::new();
    for kind @ [name, unit] in kinds.filter(|[_, unit]| !unit.is_empty()) {
        let count = counts.entry(kind).or_insert(0);
        *count += 1;
        let best = usual.entry(name).or_insert((unit, 0));
        if *count > best.1 {
            *best = (unit, *count);
        }
    }
    usual
}

/// Keeps the rows of one quantity in one unit: the one that was asked for, or else the one with the most rows.
pub fn keep_one(table: &mut Table, opening: &mut Opening) -> Result<()> {
    let columns = labelling_columns(table);
    if columns == [None; 2] || opening.menus.iter().any(|menu| menu.kind == MenuKind::Variable) {
        return Ok(());
    }
    let kind_of = |row: usize| columns.map(|column| column.map_or("", |column| table.cell(row, column)));
    let usual_units = usual_units((0..table.len()).map(kind_of));
    // Each kind of row, as its quantity and unit, with how many there are.
    let mut kinds = Vec::<([&str; 2], usize)>::new();
    let mut places = BTreeMap::new();
    let mut row_kinds = Vec::with_capacity(table.len());
    for [name, unit] in (0..table.len()).map(kind_of) {
        let kind = [name, if unit.is_empty() { usual_units.get(name).map_or("", |usual| usual.0) } else { unit }];
        let place = *places.entry(kind).or_insert(kinds.len());
        if place == kinds.len() {
            kinds.push((kind, 0));
        }
        if kinds.len() > MOST_QUANTITIES {
            let names = listed(columns.into_iter().flatten().map(|column| format!("`{}`", table.names[column])));
            opening.warnings.push(format!(
                "Over {MOST_QUANTITIES} different entries in {names} are too many for a list of quantities, so all rows are read as one."
            ));
            return Ok(());
        }
        kinds[place].1 += 1;
        row_kinds.push(place);
    }
    if kinds.len() < 2 {
        return Ok(());
    }
    let in_full = |[name, unit]: [&str; 2]| match [name, unit] {
        ["", ""] => "(none)".into(),
        [only, ""] | ["", only] => only.into(),
        _ => format!("{name} ({unit})"),
    };
    let is_alone = |name: &str| !name.is_empty() && kinds.iter().filter(|kind| kind.0[0] == name).count() == 1;
    let labels: Vec<String> =
        kinds.iter().map(|&(kind, _)| if is_alone(kind[0]) { kind[0].into() } else { in_full(kind) }).collect();
    let commonest = (0..kinds.len()).rev().max_by_key(|&place| kinds[place].1).unwrap_or(0);
    let chosen = opening.choose(MenuKind::Variable, &labels, commonest)?;
    table.declared.quantity = Some(in_full(kinds[chosen].0));
    table.retain(|row| row_kinds[row] == chosen);
    Ok(())
}
