//! A variable with a dimension for x and one for y. A dimension of time makes it a changing field.

use super::{
    dataset::{Dataset, check_size},
    variable::{Axis, Variable},
};
use crate::{
    error::Result,
    files::import::{
        cell::names::tidy,
        formats::opening::{Opening, shortened},
        grid::{
            axis::Nodes,
            lattice::Lattice,
            raster::{FRAMES, Raster},
        },
        report::{counted, refusal},
    },
    scenario::limits,
};
use netcdf_reader::NcDimension;

/// The places of x and y among the variable's dimensions. A single cell is a station, not a grid.
pub fn axes(dataset: &Dataset, variable: &Variable) -> Option<[usize; 2]> {
    let dimensions = variable.dimensions();
    let along = |wanted: Axis| {
        dimensions.iter().position(|d| dataset.coordinate(d).is_some_and(|found| found.axis == Some(wanted)))
    };
    let is_placed = dataset.variables.iter().any(|found| matches!(found.axis, Some(Axis::Longitude | Axis::X)));
    let last_two = dimensions.len().checked_sub(2).filter(|_| !is_placed).map(|y| (y + 1, y));
    let found = along(Axis::Longitude).zip(along(Axis::Latitude)).or(along(Axis::X).zip(along(Axis::Y))).or(last_two);
    found.map(Into::into).filter(|[x, y]: &[usize; 2]| x != y && dimensions[*x].size.max(dimensions[*y].size) > 1)
}

fn nodes(dataset: &Dataset, dimension: &NcDimension, warnings: &mut Vec<String>) -> Result<Nodes> {
    let count = dimension.size as usize;
    let name = tidy(&dimension.name);
    let Some(coordinate) = dataset.coordinate(dimension) else {
        warnings.push(format!("`{name}` has no coordinates, so its cells get the size 1."));
        return Ok(Nodes::even(0.0, 1.0, count));
    };
    Nodes::at(dataset.short_values(coordinate, &[])?, &name, coordinate.axis == Some(Axis::Longitude), warnings)
}

pub fn read(dataset: &Dataset, variable: &Variable, axes: [usize; 2], opening: &mut Opening) -> Result<Raster> {
    let [across, up] = axes.map(|place| &variable.dimensions()[place]);
    check_size(variable, [across, up].into_iter())?;
    let along = [nodes(dataset, across, &mut opening.warnings)?, nodes(dataset, up, &mut opening.warnings)?];
    let strides = if axes[0] > axes[1] { [1, across.size as usize] } else { [up.size as usize, 1] };
    let cells = |values: &[f64]| Nodes::cells(&along, values, strides);
    let mut raster = stack(dataset, variable, [across, up], Nodes::lattice(&along)?, cells, opening)?;
    let [x, y] = [across, up].map(|dimension| dataset.coordinate(dimension));
    let [x_label, y_label] = [x, y].map(|found| found.map(Variable::label).unwrap_or_default());
    raster.degrees = x.is_some_and(|found| found.axis == Some(Axis::Longitude));
    raster.labels = [x_label, y_label, variable.label()];
    Ok(raster)
}

/// A frame for each time, at one level. `cells` turns the values over the two `places` into those of the lattice.
pub fn stack(
    dataset: &Dataset,
    variable: &Variable,
    places: [&NcDimension; 2],
    lattice: Lattice,
    cells: impl Fn(&[f64]) -> Vec<f64>,
    opening: &mut Opening,
) -> Result<Raster> {
    let others = || variable.dimensions().iter().filter(|other| !places.contains(other));
    let time = others().find(|other| dataset.is_time(other));
    check_size(variable, places.into_iter().chain(time))?;
    let held = dataset.hold(others().filter(|&other| Some(other) != time).collect(), opening)?;
    let (frames, dated) =
        time.map_or(Ok((vec![(0.0, 0)], false)), |time| frames(dataset, time, &mut opening.warnings))?;
    let mut raster = Raster::default();
    for &(_, index) in &frames {
        let held: Vec<_> = held.iter().cloned().chain(time.map(|time| (time.clone(), index))).collect();
        let cells = cells(&dataset.values(variable, &held)?);
        raster.push(Raster::within(limits::FIELD_POINTS / frames.len(), lattice, cells));
    }
    if frames.is_empty() {
        return refusal("None of the file's times is a number.");
    }
    if variable.is_single() {
        raster.change_values(shortened);
    }
    raster.times = frames.into_iter().map(|frame| frame.0).collect();
    raster.dated = dated;
    Ok(raster)
}

/// The rising time and the index of each frame, and whether those times are seconds since 1970.
fn frames(dataset: &Dataset, time: &NcDimension, warnings: &mut Vec<String>) -> Result<(Vec<(f64, u64)>, bool)> {
    let coordinate = dataset.coordinate(time);
    let times = coordinate
        .map_or(Ok((0..time.size).map(|index| index as f64).collect()), |found| dataset.values(found, &[]))?;
    let calendar = coordinate.and_then(Variable::calendar);
    let [start, unit] = calendar.unwrap_or([0.0, 1.0]);
    let mut frames: Vec<(f64, u64)> =
        times.iter().map(|time| start + unit * time).zip(0..).filter(|frame| frame.0.is_finite()).collect();
    frames.sort_by(|a, b| a.0.total_cmp(&b.0));
    frames.dedup_by_key(|frame| frame.0);
    frames = frames.iter().copied().step_by(frames.len().div_ceil(FRAMES).max(1)).collect();
    if frames.len() < times.len() {
        warnings.push(format!("Of {}, {} are read.", counted(times.len(), "time"), frames.len()));
    }
    if calendar.is_none() && frames.len() > 1 {
        warnings.push("The times are not dates of the real calendar, so the steps get none.".into());
    }
    Ok((frames, calendar.is_some()))
}
