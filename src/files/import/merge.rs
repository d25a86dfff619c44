//! Several tables as one, with a last column that names the file.

use super::{
    cell::{number::is_number, unit},
    choices::{Angles, Choices, Role},
    columns::{
        angles, coordinates,
        guess::guess,
        profile::Profile,
        time::{self, Times},
        time_parts,
    },
    report::{Preview, counted, refusal},
    table::{
        Declared, Table,
        builder::{Builder, exact},
    },
};
use crate::error::Result;
use chrono::DateTime;
use std::collections::{BTreeMap, BTreeSet};

const TIME: usize = 2;
const AGENT: usize = 3;
const VALUE: usize = 4;

struct File<'a> {
    name: &'a str,
    table: &'a Table,
    guessed: Choices,
    /// `None` if the file has none, or cannot settle them alone.
    times: Option<Times>,
    /// Cells that replace those of a column. An empty list blanks it.
    respelled: BTreeMap<usize, Vec<String>>,
}

/// A column of the joined table.
struct Column<'a> {
    name: &'a str,
    given: &'a str,
    unit: &'a str,
    /// The file that gave the unit.
    unit_from: &'a str,
}

impl File<'_> {
    fn roles(&self) -> [Option<usize>; 5] {
        let Choices { x, y, time, agent, value, .. } = self.guessed;
        [x, y, time, agent, value]
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        self.respelled.get(&column).map_or(self.table.cell(row, column), |cells| cells.get(row).map_or("", |cell| cell))
    }

    /// Whether the numbers of a column with this role are used as they stand, so that all files must share its unit.
    fn needs_one_unit(&self, role: usize, column: usize) -> bool {
        match role {
            TIME => {
                let has_calendar = self.times.as_ref().is_some_and(|times| times.calendar.is_some());
                !has_calendar && self.table.filled(column).next().is_some_and(is_number)
            }
            AGENT => false,
            VALUE => true,
            _ => !self.guessed.degrees,
        }
    }

    /// The columns of longitude and latitude, how they are written, and the columns that complete them.
    fn angles(&self) -> Option<([usize; 2], Angles, Vec<usize>)> {
        let position = [self.guessed.x?, self.guessed.y.filter(|_| self.guessed.degrees)?];
        let angles = angles::form(self.table, position, &self.guessed, &mut Preview::default());
        let others = coordinates::companions(self.table, position).map(|c| [c.minutes, c.seconds, c.hemisphere]);
        Some((position, angles, others.into_iter().flatten().flatten().collect()))
    }
}

/// Rewrites positions as plain degrees, if the files differ in how they write them.
fn unify_positions(files: &mut [File], notes: &mut Vec<String>) -> Result<()> {
    let forms: Vec<_> = files.iter().map(File::angles).collect();
    let form = |file: usize| forms[file].as_ref().map(|(_, angles, others)| (*angles, others));
    if let Some(odd) = (0..files.len()).find(|&file| form(file).is_some() != form(0).is_some()) {
        return refusal(format!(
            "Of {} and {}, only one has longitudes and latitudes.",
            files[0].name, files[odd].name
        ));
    }
    if (0..files.len()).all(|file| form(file) == form(0)) {
        return Ok(());
    }
    for (file, (position, angles, others)) in files.iter_mut().zip(forms.into_iter().flatten()) {
        let numbers = coordinates::read(file.table, position, &file.guessed, &mut Preview::default())?;
        for (column, numbers) in position.into_iter().zip(numbers) {
            file.respelled.insert(column, numbers.into_iter().map(|angle| exact(angles.to_degrees(angle))).collect());
        }
        file.respelled.extend(others.into_iter().map(|column| (column, Vec::new())));
        notes.extend(
            (angles != Angles::Degrees).then(|| format!("{}: The position is read as {}.", file.name, angles.name())),
        );
    }
    Ok(())
}

/// Rewrites times as ISO 8601, if the files differ in how they write them.
fn unify_times(files: &mut [File]) -> Result<()> {
    let files: Vec<&mut File> = files.iter_mut().filter(|file| file.guessed.time.is_some()).collect();
    let form = |file: &File| {
        let column = file.guessed.time?;
        let is_number = file.table.filled(column).next().is_some_and(|cell| cell.parse::<f64>().is_ok());
        Some((file.times.as_ref()?.calendar, time_parts::find(file.table, column), is_number))
    };
    // Dates that a file cannot settle alone are left for all files together, or for the user.
    let Some(all) = files.iter().map(|file| form(file)).collect::<Option<Vec<_>>>() else { return Ok(()) };
    if let Some(odd) = all.iter().position(|own| own.0.is_some() != all[0].0.is_some()) {
        return refusal(format!(
            "Of {} and {}, only one has dates, so their times cannot be matched.",
            files[0].name, files[odd].name
        ));
    }
    if all.iter().all(|own| *own == all[0]) {
        return Ok(());
    }
    for (file, (calendar, parts, _)) in files.into_iter().zip(all) {
        let (Some([start, unit]), Some(column), Some(times)) = (calendar, file.guessed.time, &file.times) else {
            continue;
        };
        let written = |&time: &f64| {
            let moment = DateTime::from_timestamp_micros((1e6 * (start + unit * time)).round() as i64);
            moment.filter(|_| time.is_finite()).map(|moment| moment.naive_utc().to_string()).unwrap_or_default()
        };
        file.respelled.extend(parts.into_iter().map(|part| (part.0, Vec::new())));
        file.respelled.insert(column, times.values.iter().map(written).collect());
    }
    Ok(())
}

/// The joined table's column for each of a file's: by its role, then by name, and without names by position.
fn match_columns<'a>(
    file: &File<'a>,
    first: &File,
    known: &mut Vec<Column<'a>>,
    warnings: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let table = file.table;
    let mut mapping = Vec::new();
    let has = |wanted: &str| table.names.iter().any(|name| name.eq_ignore_ascii_case(wanted));
    for column in 0..table.width() {
        let role = file.roles().iter().position(|&found| found == Some(column));
        let led =
            role.and_then(|role| first.roles()[role].filter(|&led| role < AGENT || !has(&first.table.names[led])));
        let unit = if file.respelled.contains_key(&column) { "" } else { &table.units[column] };
        let is_led =
            |place: usize| (0..AGENT).any(|role| first.roles()[role] == Some(place) && file.roles()[role].is_some());
        let own = &table.names[column];
        let needs_one_unit = role.is_some_and(|role| file.needs_one_unit(role, column));
        // An unused column in another unit stays apart, as the user may still choose it.
        let is_apart = |place: usize| !needs_one_unit && unit::differ(known[place].unit, unit);
        let is_free = |&place: &usize| {
            !mapping.contains(&place)
                && !is_led(place)
                && known[place].name.eq_ignore_ascii_case(own)
                && !is_apart(place)
        };
        let place =
            led.filter(|&led| led < known.len()).or_else(|| (0..known.len()).find(is_free)).unwrap_or_else(|| {
                known.push(Column { name: own, given: &table.given[column], unit, unit_from: file.name });
                known.len() - 1
            });
        let Column { name, unit: other, unit_from, .. } = known[place];
        if needs_one_unit && unit::may_differ(unit, other) {
            return refusal(format!("`{own}` of {} is in {unit}, but `{name}` of {unit_from} in {other}.", file.name));
        }
        if other.is_empty() {
            known[place] = Column { unit, unit_from: file.name, ..known[place] };
        }
        if role == Some(VALUE) && !name.eq_ignore_ascii_case(own) {
            warnings.push(format!("`{own}` of {} is taken for `{name}` of {}.", file.name, first.name));
        }
        mapping.push(place);
    }
    Ok(mapping)
}

pub fn tables(tables: &[&(String, Table)], preview: &mut Preview) -> Result<Table> {
    let mut files = Vec::new();
    for (name, table) in tables {
        let guessed = guess(table, &Profile::all(table), Some(Role::Logs), None).choices;
        let times = guessed.time.and_then(|column| time::read(table, column, &guessed, &mut Preview::default()).ok());
        files.push(File { name, table, guessed, times, respelled: BTreeMap::new() });
    }
    unify_positions(&mut files, &mut preview.notes)?;
    unify_times(&mut files)?;
    let first = &files[0];
    let mut known = Vec::new();
    let mut builder = Builder::default();
    let mappings = files
        .iter()
        .map(|file| match_columns(file, first, &mut known, &mut preview.warnings))
        .collect::<Result<Vec<_>>>()?;
    for Column { given, unit, .. } in &known {
        builder.add_column(given, unit);
    }
    let file_column = builder.add_column("file", "");
    let mut starts = Vec::new();
    let mut left_out = Vec::new();
    for (file @ &File { name, table, .. }, mapping) in files.iter().zip(&mappings) {
        starts.push((builder.len(), name.to_string()));
        left_out.extend(table.left_out.iter().map(|(count, note)| (*count, format!("{name}: {note}"))));
        let (odd, rows): (Vec<usize>, Vec<usize>) =
            (0..table.len()).partition(|&row| table.is_misaligned(row) || table.is_summary(row));
        if let Some(&row) = odd.first() {
            let count = counted(odd.len(), "row");
            let line = table.line(row);
            left_out.push((
                odd.len(),
                format!("{name}: Skipped {count} with a total or the wrong number of cells, first at row {line}."),
            ));
        }
        for row in rows {
            mapping.iter().enumerate().for_each(|(column, &place)| builder.set(place, file.cell(row, column)));
            builder.set(file_column, name);
            builder.end_row(table.line(row) as usize)?;
        }
    }
    let mut table = builder.finish();
    // Files that each hold a whole team, such as one for each day, keep their own names for the agents.
    let has_team = |file: &File| {
        file.guessed.agent.is_some_and(|agent| file.table.filled(agent).collect::<BTreeSet<_>>().len() > 1)
    };
    let is_named = files.iter().all(|file| file.guessed.agent.is_some()) && files.iter().any(has_team);
    let agent = first.guessed.agent.filter(|_| is_named);
    preview.notes.push(match agent {
        None => format!("Each of the {} is one agent.", counted(files.len(), "file")),
        Some(agent) => {
            format!("The {} are joined, and `{}` names the agents.", counted(files.len(), "file"), table.names[agent])
        }
    });
    let position = first
        .guessed
        .x
        .zip(first.guessed.y)
        .map(Into::into)
        .filter(|_| first.table.given.iter().any(|name| !name.is_empty()));
    table.declared =
        Declared { position, agent: agent.or(Some(file_column)), is_field: false, ..first.table.declared.clone() };
    table.files = starts;
    table.left_out = left_out;
    Ok(table)
}
