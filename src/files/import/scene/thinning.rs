//! Averages points that crowd along lines, where the time to triangulate grows with the square of their number.

use crate::{scenario::limits::GRID_SIDE, world::grid::Domain};

/// So few points are quick however they lie.
const FEW: usize = 2_000;
/// Points to an occupied cell. An even scatter of the most points allowed has about four.
const CROWDED: usize = 8;
/// The most cells that one straight line crosses.
const LINE: usize = 2 * GRID_SIDE;

/// The mean point of each cell of the finest grid over `domain`, or `None` if the points can stay as they are.
pub fn thinned(points: &[[f64; 3]], domain: &Domain) -> Option<Vec<[f64; 3]>> {
    if points.len() <= FEW {
        return None;
    }
    let mut cells = vec![([0.0; 3], 0.0); GRID_SIDE * GRID_SIDE];
    for point in points {
        let place = |share: f64| ((share * GRID_SIDE as f64) as usize).min(GRID_SIDE - 1);
        let [column, row] = domain.shares([point[0], point[1]]).map(place);
        let (mean, count) = &mut cells[row * GRID_SIDE + column];
        *count += 1.0;
        mean.iter_mut().zip(point).for_each(|(mean, number)| *mean += (number - *mean) / *count);
    }
    let means: Vec<[f64; 3]> = cells.into_iter().filter(|&(_, count)| count > 0.0).map(|(mean, _)| mean).collect();
    (means.len() <= LINE || points.len() > CROWDED * means.len()).then_some(means)
}
