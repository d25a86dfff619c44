//! A column that gives the time zone of each row's time.

use crate::{
    files::import::{
        cell::{date, names, number},
        report::{Preview, refusal},
        table::Table,
    },
    util::error::Result,
};

const ZONE: &str = "tz tzcd tzone timezone timezonecode zeitzone utcoffset gmtoffset tzoffset";

/// Seconds east of Greenwich, from a name such as EDT, an offset such as +05:30, or hours such as −3.5.
fn offset(cell: &str) -> Option<f64> {
    let hours = Some(number::read(cell).value(false)).filter(|hours| hours.abs() <= 14.0);
    let at_midnight = || date::read(&format!("1970-01-01 00:00 {cell}")).filter(|moment| moment.has_zone)?.seconds[0];
    hours.map(|hours| 3_600.0 * hours).or_else(|| at_midnight().map(|time| -time))
}

/// Turns local `times`, in seconds, into UTC. `clock` is the column of their times of day.
pub fn apply(table: &Table, clock: usize, times: &mut [f64], preview: &mut Preview) -> Result<()> {
    let is_placed = table.filled(clock).filter_map(date::read).any(|moment| moment.has_zone)
        || names::mentions(&table.given[clock], "utc gmt z");
    let column = names::best(&table.given, ZONE, |column| table.filled(column).next().is_some());
    let Some(column) = column.filter(|_| !is_placed) else { return Ok(()) };
    let rows = || (0..table.len()).filter(|&row| !times[row].is_nan());
    let (name, first) = (&table.names[column], rows().next().map(|row| table.cell(row, column)));
    let mut last = ("", None);
    let offsets = (0..table.len()).map(|row| {
        let cell = table.cell(row, column);
        last = if cell == last.0 { last } else { (cell, offset(cell)) };
        last.1
    });
    let offsets: Vec<Option<f64>> = offsets.collect();
    match rows().find(|&row| offsets[row].is_none()) {
        None => {
            times.iter_mut().zip(offsets).for_each(|(time, offset)| *time -= offset.unwrap_or(0.0));
            preview.notes.push(format!("The times are turned into UTC by the zones in `{name}`."));
        }
        Some(_) if rows().all(|row| Some(table.cell(row, column)) == first) => {
            preview.notes.push(format!("The zone in `{name}` is not known here, so the times stay local."));
        }
        Some(row) => {
            let place = table.quote(row, column);
            return refusal(format!(
                "The times are in several zones, and the one at {place} is not known. Write each as an offset such as +01:00."
            ));
        }
    }
    Ok(())
}
