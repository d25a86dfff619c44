//! A variable that is no grid, as a table: stations, trajectories, profiles, swaths and meshes.

use super::{
    dataset::{Dataset, Held, check_size},
    variable::{Axis, Variable},
};
use crate::{
    error::Result,
    files::import::{
        cell::names::{self, tidy},
        formats::opening::Opening,
        report::refusal,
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
            dataset.values(variable, held)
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

pub fn read(dataset: &Dataset, variable: &Variable, opening: &mut Opening) -> Result<Table> {
    let own = variable.dimensions();
    let ragged = ragged(dataset, variable)?;
    let is_within = |found: &&Variable| {
        found
            .dimensions()
            .iter()
            .all(|dimension| own.contains(dimension) || ragged.as_ref().is_some_and(|r| r.1 == dimension))
    };
    let near = || dataset.variables.iter().filter(is_within);
    let on = |axis: Axis| {
        near().filter(|found| found.axis == Some(axis)).min_by_key(|found| std::cmp::Reverse(found.dimensions().len()))
    };
    let Some((x, y)) = on(Axis::Longitude).zip(on(Axis::Latitude)).or(on(Axis::X).zip(on(Axis::Y))) else {
        return refusal(format!(
            "The variable `{}` has neither longitudes and latitudes nor x and y.",
            tidy(&variable.path)
        ));
    };
    let is_place = |dimension: &NcDimension| x.dimensions().contains(dimension) || y.dimensions().contains(dimension);
    let places: Vec<&NcDimension> = own.iter().filter(|dimension| is_place(dimension)).collect();
    // The same places at every time are stations if they are few, and else a mesh, of which one time is read.
    let time = on(Axis::Time).filter(|time| !time.dimensions().is_empty());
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
    let mut table = Builder::default();
    let mut columns = Vec::new();
    for found in [x, y, variable].into_iter().chain(time).chain(agent) {
        let is_time = found.axis == Some(Axis::Time);
        let unit = if is_time && found.calendar().is_none() { String::new() } else { found.text("units") };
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
    let agent = (columns.len() == 5).then_some(4);
    table.declared =
        Declared { position: Some([0, 1]), value: Some(2), agent, is_field: time.is_none(), ..Declared::default() };
    Ok(table)
}
