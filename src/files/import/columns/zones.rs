//! A column that gives the time zone of each row's time.

use crate::{
    error::Result,
    files::import::{
        cell::{date, names, number},
        report::{Preview, refusal},
        table::Table,
    },
};

const ZONE: &str = "tz tzcd tzone timezone timezonecode zeitzone utcoffset gmtoffset tzoffset";

/// Seconds east of Greenwich, from a name such as EDT, an offset such as +05:30, or hours such as −3.5.
fn offset(cell: &str) -> Option<f64> {
    let hours = Some(number::read(cell).value(false)).filter(|hours| hours.abs() <= 14.0);
    let at_midnight = || date::read(&format!("1970-01-01 00:00 {cell}")).filter(|moment| moment.has_zone)?.seconds[0];
    hours.map(|hours| 3_600.0 * hours).or_else(|| at_midnight().map(|time| -time))
}

fn find(table: &Table) -> Option<usize> {
    names::best(&table.given, ZONE, |column| table.filled(column).next().is_some())
}

/// Says so if the rows are in several zones, though their times have no date to which a zone could apply.
pub fn note_unused(table: &Table, preview: &mut Preview) {
    let Some(column) = find(table) else { return };
    let mut zones = (0..table.len()).map(|row| table.cell(row, column)).filter(|cell| !cell.is_empty());
    if zones.next().is_some_and(|first| zones.any(|other| other != first)) {
        preview.warnings.push(format!(
            "The times are not dates, so the zones in `{}` are not applied. To apply them, write the times as 2024-03-30 14:00.",
            table.names[column]
        ));
    }
}

/// Turns local `times`, in seconds, into UTC. `clock` is the column of their times of day.
pub fn apply(table: &Table, clock: usize, times: &mut [f64], preview: &mut Preview) -> Result<()> {
    let is_utc = names::mentions(&table.given[clock], "utc gmt z");
    let Some(column) = find(table).filter(|_| !is_utc) else { return Ok(()) };
    // A time that gives its own zone is in UTC already.
    let is_placed = |row: usize| date::read(table.cell(row, clock)).is_some_and(|moment| moment.has_zone);
    let timed = || (0..table.len()).filter(|&row| !times[row].is_nan());
    let local: Vec<usize> = timed().filter(|&row| !is_placed(row)).collect();
    let Some(first) = local.first().map(|&row| table.cell(row, column)) else { return Ok(()) };
    let name = &table.names[column];
    let mut last = ("", None);
    let offsets = local.iter().map(|&row| {
        let cell = table.cell(row, column);
        last = if cell == last.0 { last } else { (cell, offset(cell)) };
        last.1.ok_or(row)
    });
    match offsets.collect::<std::result::Result<Vec<f64>, usize>>() {
        Ok(offsets) => {
            local.iter().zip(offsets).for_each(|(&row, offset)| times[row] -= offset);
            preview.reasons.push(format!("The times are turned into UTC by the zones in `{name}`."));
        }
        Err(_) if local.len() == timed().count() && local.iter().all(|&row| table.cell(row, column) == first) => {
            preview.warnings.push(format!("The zone in `{name}` is not known here, so the times stay local."));
        }
        Err(row) => {
            let place = table.quote(row, column);
            return refusal(format!(
                "The times are in several zones, and the one at {place} is not known. Write each as an offset such as +01:00."
            ));
        }
    }
    Ok(())
}
