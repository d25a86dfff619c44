//! Gives readings the positions of their stations, from a table of its own.

use super::{
    cell::{number, unit},
    choices::Role,
    columns::{
        coordinates,
        guess::guess,
        profile::{Kind, Profile},
        time, time_parts,
    },
    merge,
    report::{Preview, counted, refusal},
    table::{Declared, Table, builder::Builder},
};
use crate::{error::Result, scenario::limits::AGENTS, words::listed};
use std::collections::{BTreeMap, BTreeSet};

/// Only so many columns of each table are tried as the stations' names.
const TRIED: usize = 200;

/// A name as both tables would agree on it: `S1 (°C)` as `s1`, and `007` or `7.0` as `7`.
fn key(cell: &str) -> String {
    let name = cell.split(['(', '[']).next().unwrap_or_default().trim();
    name.parse::<f64>().map_or_else(|_| name.to_lowercase(), |number| number.to_string())
}

/// Whether a table's names, units or format show its positions.
fn shows_positions(table: &Table) -> bool {
    guess(table, &Profile::all(table), None, None).is_position_shown
}

/// The row of each name in a column, or else two rows that give one name different positions.
fn rows_by_name(table: &Table, column: usize, position: [usize; 2]) -> Result<BTreeMap<String, usize>, [usize; 2]> {
    let mut rows = BTreeMap::new();
    for row in (0..table.len()).filter(|&row| !table.cell(row, column).is_empty()) {
        let first = *rows.entry(key(table.cell(row, column))).or_insert(row);
        if position.iter().any(|&axis| table.cell(first, axis) != table.cell(row, axis)) {
            return Err([first, row]);
        }
    }
    Ok(rows)
}

/// What keeps a table from being a list of stations, if its first column that is no position nearly is one.
fn placed_twice(table: &Table) -> Option<String> {
    let choices = guess(table, &Profile::all(table), None, None).choices;
    let position = [choices.x?, choices.y?];
    let column = (0..table.width()).find(|column| !position.contains(column))?;
    let [first, second] = rows_by_name(table, column, position).err()?;
    let names: BTreeSet<&str> = table.filled(column).collect();
    let name = table.cell(first, column);
    (2 * names.len() > table.filled(column).count())
        .then(|| format!("`{name:.40}` has two, in rows {} and {}", table.line(first), table.line(second)))
}

/// A table with a row for each station.
struct Stations<'a> {
    name: &'a str,
    table: &'a Table,
    position: [usize; 2],
    /// Each column that could name the stations, with the row of each name.
    keys: Vec<(usize, BTreeMap<String, usize>)>,
}

/// How well a column names stations: it has their column's name, it is text, and its stations, rows and turns.
type Merit = (bool, bool, usize, usize, usize);

/// Where the readings name their stations.
enum Layout {
    /// In this column.
    Long(usize),
    /// In the header, or in the first row if their numbers made that look like data.
    Wide { names: Vec<String>, first_row: usize },
}

impl<'a> Stations<'a> {
    /// Without names for its columns, it must run: station, x, y, and perhaps a height.
    fn new(name: &'a str, table: &'a Table) -> Option<Self> {
        let guess = guess(table, &Profile::all(table), None, None);
        let shown = guess.choices.x.zip(guess.choices.y).filter(|_| guess.is_position_shown).map(Into::into);
        let is_bare = (3..=4).contains(&table.width()) && table.given.iter().all(String::is_empty);
        let position: [usize; 2] = shown.or(is_bare.then_some([1, 2]))?;
        let index = |column: usize| Some((column, rows_by_name(table, column, position).ok()?));
        let columns = 0..if shown.is_some() { table.width().min(TRIED) } else { 1 };
        let keys: Vec<_> = columns.filter(|column| !position.contains(column)).filter_map(index).collect();
        (!keys.is_empty()).then_some(Self { name, table, position, keys })
    }

    /// The readings with their positions, or `None` if they do not name these stations.
    fn join(&self, readings: &Table, preview: &mut Preview) -> Result<Option<Table>> {
        let profiles = Profile::all(readings);
        let Some((rows, layout)) = self.long(readings, &profiles).or_else(|| self.wide(readings)) else {
            return Ok(None);
        };
        let mut joined = Joined::new(self, rows, readings);
        let declared = match layout {
            Layout::Long(column) => {
                preview.notes.push(format!("The positions come from {}, by `{}`.", self.name, readings.names[column]));
                joined.long(column, profiles[column].repeats)?
            }
            Layout::Wide { names, first_row } => {
                preview.notes.push(format!("Each column is a station, whose position comes from {}.", self.name));
                joined.wide(&names, first_row, &profiles, &mut preview.warnings)?
            }
        };
        if !joined.unplaced.is_empty() {
            let count = counted(joined.unplaced.len(), "station");
            let names = listed(joined.unplaced.iter().map(|name| format!("`{name:.40}`")));
            preview.warnings.push(format!("{} has no position for {count}: {names}.", self.name));
        }
        let mut table = joined.builder.finish();
        table.declared = declared;
        table.files = joined.files;
        table.left_out = readings.left_out.clone();
        let faulty = (0..readings.len()).filter(|&row| readings.is_misaligned(row) || readings.is_summary(row)).count();
        let note = format!("Skipped {} with a total or the wrong number of cells.", counted(faulty, "row"));
        table.left_out.extend((faulty > 0).then_some((faulty, note)));
        Ok(Some(table))
    }

    fn long(&self, readings: &Table, profiles: &[Profile]) -> Option<(&BTreeMap<String, usize>, Layout)> {
        let choices = guess(readings, profiles, None, None).choices;
        let times =
            choices.time.and_then(|column| time::read(readings, column, &choices, &mut Preview::default()).ok());
        let mut order: Vec<usize> = readings.sample().collect();
        times.iter().for_each(|times| order.sort_by(|&a, &b| times.values[a].total_cmp(&times.values[b])));
        let mut best: Option<(Merit, _, usize)> = None;
        // Two surveys along one line share their x, which names no stations.
        for column in (0..readings.width().min(TRIED)).filter(|&column| choices.x.is_none() || profiles[column].repeats)
        {
            let cells: Vec<String> = order.iter().map(|&row| key(readings.cell(row, column))).collect();
            // Stations take turns, where a count of rounds that has the same numbers only rises.
            let turns = cells.windows(2).filter(|pair| pair[0] != pair[1]).count();
            for (own, rows) in &self.keys {
                let found: Vec<&String> = cells.iter().filter(|cell| rows.contains_key(*cell)).collect();
                let name = &self.table.given[*own];
                let is_namesake = !name.is_empty() && name.eq_ignore_ascii_case(&readings.given[column]);
                let stations = BTreeSet::from_iter(&found).len();
                let merit = (is_namesake, profiles[column].kind == Kind::Text, stations, found.len(), turns);
                let is_plausible = (is_namesake && stations > 0) || (stations > 1 && 2 * found.len() > cells.len());
                if is_plausible && best.as_ref().is_none_or(|(most, ..)| merit > *most) {
                    best = Some((merit, rows, column));
                }
            }
        }
        // A wide table's readings can be whole numbers that happen to name stations too.
        best.filter(|(merit, ..)| merit.0 || merit.1 || self.wide(readings).is_none())
            .map(|(_, rows, column)| (rows, Layout::Long(column)))
    }

    fn wide(&self, readings: &Table) -> Option<(&BTreeMap<String, usize>, Layout)> {
        let is_headless = readings.given.iter().all(String::is_empty);
        let first = readings.cell(0, 0);
        if is_headless && (number::is_number(first) || first.contains(char::is_numeric)) {
            return None;
        }
        let header =
            |column: usize| if is_headless { readings.cell(0, column) } else { &readings.given[column] }.to_string();
        let names: Vec<String> = (0..readings.width()).map(header).collect();
        let found = |rows: &BTreeMap<String, usize>| names.iter().filter(|name| rows.contains_key(&key(name))).count();
        let rows =
            self.keys.iter().map(|(_, rows)| rows).max_by_key(|rows| found(rows)).filter(|rows| found(rows) > 1)?;
        Some((rows, Layout::Wide { names, first_row: usize::from(is_headless) }))
    }
}

/// The joined table, as it is built.
struct Joined<'a> {
    stations: &'a Stations<'a>,
    /// The row of each station in their table.
    rows: &'a BTreeMap<String, usize>,
    readings: &'a Table,
    /// The stations' columns that make a position, which come first.
    placing: Vec<usize>,
    builder: Builder,
    files: Vec<(usize, String)>,
    unplaced: BTreeSet<String>,
}

impl<'a> Joined<'a> {
    fn new(stations: &'a Stations, rows: &'a BTreeMap<String, usize>, readings: &'a Table) -> Self {
        let Stations { table, position, .. } = *stations;
        let companions = coordinates::companions(table, position);
        let parts = |axis: usize| {
            [Some(position[axis]), companions[axis].minutes, companions[axis].seconds, companions[axis].hemisphere]
        };
        let placing = (0..2).flat_map(parts).flatten().collect();
        Self {
            stations,
            rows,
            readings,
            placing,
            builder: Builder::default(),
            files: Vec::new(),
            unplaced: BTreeSet::new(),
        }
    }

    /// Adds the columns of the position after those that there are.
    fn add_position(&mut self) -> Declared {
        let Stations { table, position, .. } = *self.stations;
        let mut places = [0; 2];
        for &column in &self.placing {
            let axis = position.iter().position(|&own| own == column);
            let name =
                axis.filter(|_| table.given[column].is_empty()).map_or(&*table.given[column], |axis| ["x", "y"][axis]);
            let place = self.builder.add_column(name, &table.units[column]);
            axis.into_iter().for_each(|axis| places[axis] = place);
        }
        let Declared { projection, datum, .. } = table.declared.clone();
        Declared { position: Some(places), projection, datum, ..Declared::default() }
    }

    fn add_row<'c>(&mut self, row: usize, cells: impl Iterator<Item = &'c str>, station: &str) -> Result<()> {
        let readings = self.readings;
        if readings.is_misaligned(row) || readings.is_summary(row) {
            return Ok(());
        }
        if let Some((_, name)) = readings.files.iter().rfind(|file| file.0 <= row)
            && self.files.last().is_none_or(|last| last.1 != *name)
        {
            self.files.push((self.builder.len(), name.clone()));
        }
        let own = self.rows.get(&key(station));
        self.unplaced.extend(own.is_none().then(|| station.into()));
        let mut width = 0;
        for cell in cells {
            self.builder.set(width, cell);
            width += 1;
        }
        for (place, &column) in self.placing.iter().enumerate() {
            self.builder.set(width + place, own.map_or("", |&own| self.stations.table.cell(own, column)));
        }
        self.builder.end_row(readings.line(row) as usize)
    }

    fn long(&mut self, station: usize, are_agents: bool) -> Result<Declared> {
        let readings = self.readings;
        for (name, unit) in readings.given.iter().zip(&readings.units) {
            self.builder.add_column(name, unit);
        }
        let declared = Declared { agent: are_agents.then_some(station), ..self.add_position() };
        for row in 0..readings.len() {
            self.add_row(
                row,
                (0..readings.width()).map(|column| readings.cell(row, column)),
                readings.cell(row, station),
            )?;
        }
        Ok(declared)
    }

    /// Gives each cell of a station's column a row of its own, with the time.
    fn wide(
        &mut self,
        names: &[String],
        first_row: usize,
        profiles: &[Profile],
        warnings: &mut Vec<String>,
    ) -> Result<Declared> {
        let readings = self.readings;
        let time = guess(readings, profiles, None, None).choices.time;
        let parts = time.map(|time| time_parts::find(readings, time)).unwrap_or_default();
        let is_station = |&column: &usize| {
            let is_time = column == 0 || time == Some(column) || parts.iter().any(|part| part.0 == column);
            self.rows.contains_key(&key(&names[column])) || (profiles[column].kind == Kind::Numbers && !is_time)
        };
        let (stations, others): (Vec<usize>, Vec<usize>) = (0..names.len()).partition(is_station);
        let unit = shared_unit(names, &readings.units, &stations, warnings)?;
        for &column in &others {
            self.builder.add_column(&names[column], &readings.units[column]);
        }
        let agent = Some(self.builder.add_column("station", "")).filter(|_| stations.len() <= AGENTS);
        let value = Some(self.builder.add_column("value", unit));
        let declared = Declared { agent, value, ..self.add_position() };
        for row in first_row..readings.len() {
            for &column in &stations {
                let name = names[column].split(['(', '[']).next().unwrap_or_default();
                let shared = others.iter().map(|&other| readings.cell(row, other));
                self.add_row(row, shared.chain([name, readings.cell(row, column)]), name)?;
            }
        }
        Ok(declared)
    }
}

/// The unit of the stations' columns. Brackets may also hold a remark, so only usual units are grounds to refuse.
fn shared_unit<'a>(
    names: &[String],
    units: &'a [String],
    stations: &[usize],
    warnings: &mut Vec<String>,
) -> Result<&'a str> {
    let first_with = |test: &dyn Fn(&str) -> bool| stations.iter().copied().find(|&column| test(&units[column]));
    let Some(first) = first_with(&unit::is_known).or_else(|| first_with(&|unit| !unit.is_empty())) else {
        return Ok("");
    };
    let shared = &units[first];
    if let Some(odd) = first_with(&|unit| unit::differ(shared, unit)) {
        return refusal(format!(
            "`{}` is in {shared}, but `{}` in {}. Give every station in one unit.",
            names[first], names[odd], units[odd]
        ));
    }
    if let Some(odd) = first_with(&|unit| unit::may_differ(shared, unit)) {
        warnings.push(format!(
            "All stations are taken to be in one unit, although one says `{shared}` and another `{}`.",
            units[odd]
        ));
    }
    Ok(shared)
}

/// Several tables as one, and the name of the first with readings if another gives the stations' positions.
pub fn together(tables: &[(String, Table)], preview: &mut Preview) -> Result<(Option<String>, Table)> {
    let shown: Vec<usize> = (0..tables.len()).filter(|&place| shows_positions(&tables[place].1)).collect();
    let mut listings = if shown.is_empty() { Vec::from_iter(0..tables.len()) } else { shown.clone() };
    listings.sort_by_key(|&place| tables[place].1.len());
    for &place in listings.iter().take(if shown.len() > 1 { 0 } else { 2 }) {
        let Some(stations) = Stations::new(&tables[place].0, &tables[place].1) else { continue };
        let others: Vec<&(String, Table)> = tables.iter().filter(|table| table.0 != tables[place].0).collect();
        let merged = (others.len() > 1).then(|| merge::tables(&others, &mut Preview::default())).transpose()?;
        if let Some(joined) = stations.join(merged.as_ref().unwrap_or(&others[0].1), preview)? {
            return Ok((Some(others[0].0.clone()), joined));
        }
    }
    if let Some(&placed) = shown.first()
        && let Some((name, _)) = tables
            .iter()
            .find(|(_, table)| guess(table, &Profile::all(table), Some(Role::Logs), None).choices.x.is_none())
    {
        let (listing, stations) = &tables[placed];
        return refusal(match placed_twice(stations) {
            Some(fault) => format!("{name} has no positions, and {listing} cannot give them: {fault}."),
            None => format!("{name} has no positions, and names none of the stations in {listing}."),
        });
    }
    Ok((None, merge::tables(&Vec::from_iter(tables), preview)?))
}
