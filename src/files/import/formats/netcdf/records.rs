//! A variable that is no grid, as a table: stations, trajectories, profiles, swaths and meshes.

use super::{
    coordinates,
    dataset::{Dataset, Held, check_size},
    variable::{Axis, Variable},
};
use crate::{
    error::Result,
    files::import::{
        cell::names,
        formats::{opening::Opening, system::System},
        table::{
            Declared, Table,
            builder::{Builder, exact},
            limits,
        },
    },
    scenario::limits::AGENTS,
};
use netcdf_reader::NcDimension;

/// A ragged array: for each index along the first dimension, the index along the second that it belongs to.
type Ragged<'a> = (&'a NcDimension, &'a NcDimension, Vec<usize>);

fn ragged<'a>(dataset: &'a Dataset, variable: &'a Variable) -> Result<Option<Ragged<'a>>> {
    let [samples] = variable.dimensions() else { return Ok(None) };
    limits::check(check_size(variable, [samples].into_iter())?, 0, 0)?;
    let dimensions = || dataset.variables.iter().flat_map(Variable::dimensions);
    for found in dataset.variables.iter().filter(|found| found.is_numbers()) {
        let [own] = found.dimensions() else { continue };
        if found.text("sample_dimension") == samples.name {
            let counts = dataset.values(found, &[])?.into_iter().enumerate();
            let owners = counts.flat_map(|(owner, count)| std::iter::repeat_n(owner, count as usize));
            return Ok(Some((samples, own, owners.take(samples.size as usize).collect())));
        }
        if let Some(owners) =
            dimensions().find(|other| own == samples && other.name == found.text("instance_dimension"))
        {
            let owner = |index: f64| if index >= 0.0 { index as usize } else { usize::MAX };
            return Ok(Some((samples, owners, dataset.values(found, &[])?.into_iter().map(owner).collect())));
        }
    }
    Ok(None)
}

/// A variable's values as cells, and the dimensions that they run over.
struct Column<'a> {
    dimensions: Vec<&'a NcDimension>,
    cells: Vec<String>,
}

impl<'a> Column<'a> {
    fn of(dataset: &Dataset, variable: &'a Variable, held: &Held) -> Result<Self> {
        let dimensions =
            variable.dimensions().iter().filter(|&dimension| held.iter().all(|entry| &entry.0 != dimension));
        if variable.is_text() {
            return Ok(Self { dimensions: variable.dimensions().iter().collect(), cells: dataset.texts(variable)? });
        }
        limits::check(check_size(variable, dimensions.clone())?, 0, 0)?;
        let cell = |value: f64| if value.is_nan() { String::new() } else { exact(value) };
        let values = if variable.axis == Some(Axis::Time) {
            let [start, unit] = variable.calendar().unwrap_or([0.0, 1.0]);
            dataset.values(variable, held).map(|times| times.into_iter().map(|time| start + unit * time).collect())
        } else {
            dataset.short_values(variable, held)
        };
        Ok(Self { dimensions: dimensions.collect(), cells: values?.into_iter().map(cell).collect() })
    }

    fn cell(&self, indices: &[(&NcDimension, usize)]) -> Option<&String> {
        let place = self.dimensions.iter().try_fold(0, |place: usize, dimension| {
            let index = indices.iter().find(|entry| entry.0 == *dimension)?.1;
            place.checked_mul(dimension.size as usize)?.checked_add(index)
        });
        self.cells.get(place?)
    }
}

pub fn read(dataset: &Dataset, variable: &Variable, system: Option<System>, opening: &mut Opening) -> Result<Table> {
    let own = variable.dimensions();
    let ragged = ragged(dataset, variable)?;
    let is_within = |found: &&Variable| {
        found
            .dimensions()
            .iter()
            .all(|dimension| own.contains(dimension) || ragged.as_ref().is_some_and(|r| r.1 == dimension))
    };
    let near = || dataset.variables.iter().filter(is_within);
    let [x, y] = coordinates::position(variable, near())?;
    let is_place = |dimension: &NcDimension| x.dimensions().contains(dimension) || y.dimensions().contains(dimension);
    let places: Vec<&NcDimension> = own.iter().filter(|dimension| is_place(dimension) && dimension.size > 1).collect();
    // The same places at every time are stations if they are few, and else a mesh, of which one time is read.
    let times = near().filter(|found| found.axis == Some(Axis::Time));
    let time = times
        .min_by_key(|found| std::cmp::Reverse(found.dimensions().len()))
        .filter(|time| !time.dimensions().is_empty());
    let repeats = time.is_some_and(|time| !time.dimensions().iter().all(is_place)) && ragged.is_none();
    let stations = repeats && matches!(places[..], [only] if only.size <= AGENTS as u64);
    let time = time.filter(|_| !repeats || stations || places.is_empty());
    let runs = |dimension: &NcDimension| {
        ragged.is_some() || is_place(dimension) || time.is_some_and(|time| time.dimensions().contains(dimension))
    };
    let held = dataset.hold(own.iter().filter(|dimension| !runs(dimension)).collect(), opening)?;
    let running: Vec<&NcDimension> = own.iter().filter(|dimension| runs(dimension)).collect();

    let is_id = |found: &&Variable| matches!(found.text("cf_role").as_str(), "timeseries_id" | "trajectory_id");
    let is_named =
        |found: &&Variable| [names::AGENT, names::STATION].iter().any(|list| names::is(&found.stored.name, list));
    let agent = near().find(is_id).or_else(|| near().find(is_named)).filter(|_| time.is_some());
    // Several depths at each place are told apart once they are rows of a table.
    let is_vertical = |found: &&Variable| {
        let is_named =
            found.text("axis") == "Z" || !found.text("positive").is_empty() || names::is(&found.stored.name, "z depth");
        is_named && found.is_numbers() && found.path != variable.path && found.dimensions().iter().any(runs)
    };
    let vertical = near().find(is_vertical);
    let mut table = Builder::default();
    let mut columns = Vec::new();
    for found in [x, y, variable].into_iter().chain(vertical).chain(time).chain(agent) {
        let unit = match found.axis {
            Some(Axis::Time) => found.calendar().map(|_| "seconds since 1970-01-01".into()).unwrap_or_default(),
            _ => found.unit(),
        };
        let name = match found.axis {
            Some(Axis::Longitude) => "longitude",
            Some(Axis::Latitude) => "latitude",
            Some(Axis::Time) => "time",
            _ => &found.stored.name,
        };
        table.add_column(name, &unit);
        columns.push(Column::of(dataset, found, &held)?);
    }
    let numbered =
        ragged.as_ref().map(|ragged| ragged.1).or(places.first().copied().filter(|_| stations || places.len() == 2));
    if let Some(dimension) = numbered.filter(|found| agent.is_none() && time.is_some() && found.size <= AGENTS as u64) {
        table.add_column("station", "");
        columns
            .push(Column { dimensions: vec![dimension], cells: (1..=dimension.size).map(|n| n.to_string()).collect() });
    }
    let rows = check_size(variable, running.iter().copied())?;
    limits::check(rows, 0, 0)?;
    for row in 0..rows {
        let mut indices: Vec<(&NcDimension, usize)> =
            held.iter().map(|(dimension, index)| (dimension, *index as usize)).collect();
        running.iter().rev().fold(row, |rest, &dimension| {
            indices.push((dimension, rest % dimension.size as usize));
            rest / dimension.size as usize
        });
        indices.extend(ragged.as_ref().and_then(|(_, owners, of)| Some((*owners, *of.get(row)?))));
        for (place, column) in columns.iter().enumerate() {
            table.set(place, column.cell(&indices).map_or("", |cell| cell.trim_matches('\0')));
        }
        table.end_row(row + 1)?;
    }
    let mut table = table.finish();
    let level = vertical.map(|_| 3);
    let agent = Some(columns.len() - 1).filter(|&last| last > 3 + usize::from(level.is_some()));
    let system = system.filter(|system| matches!(system, System::Degrees(_)) == (x.axis == Some(Axis::Longitude)));
    table.declared = Declared {
        position: Some([0, 1]),
        value: Some(2),
        agent,
        level,
        is_field: time.is_none(),
        ..System::declared(system)
    };
    Ok(table)
}
