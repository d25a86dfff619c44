//! A grid whose rows and columns curve, resampled to an even one so that it can be a field that changes.

use super::{
    coordinates,
    dataset::Dataset,
    grid,
    variable::{Axis, Variable},
};
use crate::{
    error::Result,
    files::import::{
        formats::opening::Opening,
        grid::{
            lattice::Lattice,
            raster::{FRAMES, Raster},
        },
        report::refusal,
    },
    scenario::limits::{FIELD_POINTS, GRID_SIDE},
    world::{Point, grid::Domain},
};
use netcdf_reader::NcDimension;

/// The three cells around a node of the even grid, with their weights.
type Weights = Option<[(usize, f64); 3]>;

/// `None` unless the variable has several times, and coordinates that run over two other dimensions.
pub fn read(dataset: &Dataset, variable: &Variable, opening: &mut Opening) -> Result<Option<Raster>> {
    let own = variable.dimensions();
    let Some(time) = own.iter().find(|dimension| dimension.size > 1 && dataset.is_time(dimension)) else {
        return Ok(None);
    };
    let near =
        dataset.variables.iter().filter(|other| other.dimensions().iter().all(|dimension| own.contains(dimension)));
    let Ok([x, y]) = coordinates::position(variable, near) else { return Ok(None) };
    let places: Vec<&NcDimension> = x.dimensions().iter().filter(|&dimension| dimension != time).collect();
    let [rows, columns] = places[..] else { return Ok(None) };
    if x.dimensions() != y.dimensions() || rows.size < 2 || columns.size < 2 {
        return Ok(None);
    }
    if !own.iter().filter(|dimension| places.contains(dimension)).eq(places.iter().copied()) {
        return refusal(
            "The curved grid's coordinates have their dimensions in another order than its values, which is not read.",
        );
    }
    let at = |index: u64| -> Result<Vec<Point>> {
        let held = [(time.clone(), index)];
        Ok(dataset.values(x, &held)?.into_iter().zip(dataset.values(y, &held)?).map(Point::from).collect())
    };
    let mut corners = at(0)?;
    if corners.iter().zip(at(time.size - 1)?).any(|(first, last)| crate::world::distance(*first, last) > 0.0) {
        return refusal("The curved grid moves with time, which is not read. Save one time of it.");
    }
    let degrees = x.axis == Some(Axis::Longitude);
    let middle = corners[corners.len() / 2..].iter().map(|corner| corner[0]).find(|x| !x.is_nan()).unwrap_or(0.0);
    corners.iter_mut().filter(|_| degrees).for_each(|at| at[0] -= 360.0 * ((at[0] - middle) / 360.0).round());
    let extent = Domain::around(corners.iter().copied());
    if !(extent.width() > 0.0 && extent.height() > 0.0) {
        return refusal("The curved grid's coordinates cover no area.");
    }
    let room = (FIELD_POINTS / FRAMES.min(time.size as usize)).isqrt().min(GRID_SIDE);
    let side = (3 * rows.size.max(columns.size) as usize).min(room);
    let pitch = [extent.width(), extent.height()].map(|length| length / (side - 1) as f64);
    let lattice = Lattice { size: [side; 2], first: [extent.x[0], extent.y[0]], pitch };
    let weights = weights(&corners, columns.size as usize, lattice, if degrees { 180.0 } else { f64::INFINITY });
    let cells = |values: &[f64]| {
        let blend = |around: [(usize, f64); 3]| around.iter().map(|&(cell, weight)| weight * values[cell]).sum();
        weights.iter().map(|around| around.map_or(f64::NAN, blend)).collect()
    };
    let mut raster = grid::stack(dataset, variable, [columns, rows], lattice, cells, opening)?;
    opening
        .warnings
        .push(format!("The grid is curved, so it is resampled to an even one of {side} by {side}, linearly."));
    raster.degrees = degrees;
    raster.labels = [x.label(), y.label(), variable.label()];
    Ok(Some(raster))
}

/// Each four neighbouring cells make two triangles. One that is wider than `widest` lies across a seam, and is left out.
fn weights(corners: &[Point], columns: usize, lattice: Lattice, widest: f64) -> Vec<Weights> {
    let mut weights = vec![None; lattice.size[0] * lattice.size[1]];
    let starts = (0..corners.len() - columns).filter(|cell| (cell + 1) % columns > 0);
    for cells in
        starts.flat_map(|cell| [[cell, cell + 1, cell + columns], [cell + 1, cell + columns + 1, cell + columns]])
    {
        let [a, b, c] =
            cells.map(|cell| [0, 1].map(|axis| (corners[cell][axis] - lattice.first[axis]) / lattice.pitch[axis]));
        let area = |p: Point, q: Point, r: Point| (q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1]);
        let around = Domain::around([a, b, c]);
        if !area(a, b, c).is_normal() || around.width() * lattice.pitch[0] > widest {
            continue;
        }
        let nodes =
            |[low, high]: [f64; 2], axis: usize| low as usize..=(high.ceil() as usize).min(lattice.size[axis] - 1);
        for (column, row) in nodes(around.y, 1).flat_map(|row| nodes(around.x, 0).map(move |column| (column, row))) {
            let node = [column as f64, row as f64];
            let shares = [area(node, b, c), area(a, node, c), area(a, b, node)].map(|part| part / area(a, b, c));
            if shares.iter().all(|&share| share > -1e-6) {
                weights[row * lattice.size[0] + column] = Some([0, 1, 2].map(|corner| (cells[corner], shares[corner])));
            }
        }
    }
    weights
}
