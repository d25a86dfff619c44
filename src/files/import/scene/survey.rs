//! Paths on which four agents sweep a field between them, keeping to where it is not masked.

use crate::{
    words::rounded,
    world::{
        Point, distance,
        grid::{Domain, Grid},
        path::{End, Path},
    },
};

/// Short enough to watch, and long enough for consensus to settle.
const STEPS: [f64; 2] = [60.0, 200.0];

/// The paths and the steps they take, given the test points that are not masked. There must be four or more.
pub fn plan(grid: &Grid, mut open: Vec<Point>, length_scale: f64) -> (Vec<Path>, usize) {
    let area = open.len() as f64 * grid.pitch()[0] * grid.pitch()[1] / 4.0;
    let steps = (area / (0.5 * length_scale).powi(2)).clamp(STEPS[0], STEPS[1]).round();
    let [[a, b], [d, c]] = halves(&mut open).map(halves);
    let paths = [a, b, c, d].map(|part| {
        let points = sweep(part, (area / steps).sqrt(), grid);
        let length: f64 = points.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
        Path::Drawn { speed: rounded(length.max(grid.pitch()[0]) / (steps - 1.0), 4), points, end: End::TurnBack }
    });
    (paths.into(), steps as usize)
}

/// Cuts the longer side so that both parts have as many points.
fn halves(points: &mut [Point]) -> [&mut [Point]; 2] {
    let extent = Domain::around(points.iter().copied());
    let axis = usize::from(extent.height() > extent.width());
    points.sort_by(|a, b| a[axis].total_cmp(&b[axis]).then(a[1 - axis].total_cmp(&b[1 - axis])));
    points.split_at_mut(points.len() / 2).into()
}

/// The turns of lanes along x, about `spacing` apart, each as long as the part is wide there.
fn sweep(part: &[Point], spacing: f64, grid: &Grid) -> Vec<Point> {
    let extent = Domain::around(part.iter().copied());
    let lanes = ((extent.height() + grid.pitch()[1]) / spacing).round().max(1.0);
    let turns = (0..lanes as usize).flat_map(|lane| {
        let wanted = extent.at([0.0, (lane as f64 + 0.5) / lanes])[1];
        let y = part.iter().map(|at| at[1]).min_by(|a, b| (a - wanted).abs().total_cmp(&(b - wanted).abs()));
        let row = Domain::around(part.iter().copied().filter(|at| Some(at[1]) == y));
        let inset = (spacing / 4.0).min(row.width() / 2.0);
        let [left, right] = [row.x[0] + inset, row.x[1] - inset].map(|x| [x, row.y[0]]);
        if lane % 2 == 0 { [left, right] } else { [right, left] }
    });
    turns.collect()
}
