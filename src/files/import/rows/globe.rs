//! Screens longitudes and latitudes, and projects them to kilometres.

use super::tally::{Reason, Tally};
use crate::{
    error::Result,
    files::import::{
        report::{Preview, refusal},
        table::Table,
    },
    scenario::geo::Projection,
    world::Point,
};

const MOST: Point = [360.0, 90.0];

/// The axis on which a position is not on the globe.
fn off_axis(at: Point) -> Option<usize> {
    (0..2).find(|&axis| at[axis].abs() > MOST[axis])
}

/// Skips the odd row that is not on the globe, but refuses columns that are swapped or not in degrees.
pub fn screen(table: &Table, columns: [usize; 2], places: &[Point], tally: &mut Tally) -> Result<()> {
    let off: Vec<(usize, usize)> = tally.kept().filter_map(|row| Some((row, off_axis(places[row])?))).collect();
    let Some(&(first, axis)) = off.first() else { return Ok(()) };
    let fits_swapped = tally.kept().all(|row| off_axis([places[row][1], places[row][0]]).is_none());
    let varies = off.iter().any(|&(row, _)| places[row] != places[first]);
    // Receivers without a fix write one impossible position, over and over.
    let is_marker = !varies && places[first].map(f64::abs) == [181.0, 91.0];
    if !is_marker && (2 * off.len() >= tally.kept().count() || (fits_swapped && varies)) {
        let place = table.quote(first, columns[axis]);
        let what = ["longitude", "latitude"][axis];
        return refusal(format!("At {place} is not a {what}. Are the columns swapped, or not in degrees?"));
    }
    off.into_iter().for_each(|(row, axis)| tally.skip(row, Reason::OffGlobe, columns[axis]));
    Ok(())
}

/// Projects about `anchor`, or else about the centre of the rows that are kept. Places off the globe become NaN.
pub fn project(
    places: &mut [Point],
    tally: &Tally,
    anchor: Option<Projection>,
    datum: Option<u16>,
    preview: &mut Preview,
) -> Projection {
    let own = Projection::about(tally.kept().map(|row| places[row]));
    // Only a map that is even in degrees can be exported on another datum.
    let own = own.centre().filter(|_| datum.is_some()).map_or(own, |centre| Projection::of_grid(centre, datum));
    let projection = anchor.unwrap_or(own);
    for place in places.iter_mut() {
        *place = projection.kilometres(*place).filter(|_| off_axis(*place).is_none()).unwrap_or([f64::NAN; 2]);
    }
    let labels = projection.labels().into_iter();
    preview
        .reasons
        .extend(labels.map(|[east, north]| format!("Longitude and latitude are projected to {east} and {north}.")));
    if tally.kept().any(|row| libm::hypot(places[row][0], places[row][1]) > 5_000.0) {
        preview
            .warnings
            .push("Some positions lie over 5,000 km from there, where the map stretches by 10% or more.".into());
    }
    projection
}
