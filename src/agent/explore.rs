//! Where an explorer heads: the nearby region that its own fused map knows least about.

use super::state::Agent;
use crate::world::{Point, grid::Grid};

/// The half-widths, in length scales, of the boxes in which a goal's ignorance and its company are judged.
const IGNORANCE_BOX: f64 = 0.6;
const COMPANY_BOX: f64 = 2.0;
/// How strongly ground that others have been near is avoided.
const SHYNESS: f64 = 30.0;
/// The bonus for going straight on, which stops dithering between equal goals.
const INERTIA: f64 = 0.15;

/// The mean of a map in a box around any test point, from a summed-area table. Beyond the edge the map is 0.
struct BoxMeans {
    sums: Vec<f64>,
    size: [usize; 2],
    half: [usize; 2],
}

impl BoxMeans {
    fn new(grid: &Grid, half_width: f64, map: impl Fn(usize) -> f64) -> Self {
        let nx = grid.nx();
        let ny = grid.ny();
        let mut sums = vec![0.0; (nx + 1) * (ny + 1)];
        for row in 0..ny {
            let mut along = 0.0;
            for column in 0..nx {
                along += map(row * nx + column);
                sums[(row + 1) * (nx + 1) + column + 1] = sums[row * (nx + 1) + column + 1] + along;
            }
        }
        let [px, py] = grid.pitch();
        let half = [(px, nx), (py, ny)].map(|(pitch, cells)| ((half_width / pitch).round() as usize).min(cells));
        Self { sums, size: [nx, ny], half }
    }

    fn around(&self, point: usize) -> f64 {
        let Self { ref sums, size: [nx, ny], half: [wide, high] } = *self;
        let column = point % nx;
        let row = point / nx;
        let left = column.saturating_sub(wide);
        let right = (column + wide + 1).min(nx);
        let below = row.saturating_sub(high) * (nx + 1);
        let above = (row + high + 1).min(ny) * (nx + 1);
        let total = sums[above + right] - sums[above + left] - sums[below + right] + sums[below + left];
        total / ((2 * wide + 1) * (2 * high + 1)) as f64
    }
}

impl Agent {
    /// The test point with the most appeal, among those that `open` allows.
    ///
    /// Appeal is the fused variance around a point, to the fourth power because LiDGPR lowers it only a little where
    /// others have been. It falls with distance, and with company: the share of the variance that talking has removed
    /// nearby. Without that, explorers chase the same gaps.
    pub(crate) fn goal(&mut self, from: Point, heading: f64, open: impl Fn(usize) -> bool) -> Point {
        let config = self.config().clone();
        let signal = self.signal_variance();
        let length_scale = self.local.prior.kernel.length_scale;
        let grid = &config.grid;
        let maps = self.predict();
        let local = &maps.local.variance;
        let fused = &maps.fused.variance;
        let length = length_scale.min(grid.domain.span() / 8.0);
        let ignorance = BoxMeans::new(grid, IGNORANCE_BOX * length, |point| {
            let share = if open(point) { fused[point] / signal } else { 0.0 };
            (share * share) * (share * share)
        });
        let company = BoxMeans::new(grid, COMPANY_BOX * length, |point| 1.0 - fused[point] / local[point]);
        let (sine, cosine) = libm::sincos(heading);
        let mut best = (from, 0.0);
        for (point, at) in grid.points().enumerate().filter(|(point, _)| open(*point)) {
            let dx = at[0] - from[0];
            let dy = at[1] - from[1];
            let away = (dx * dx + dy * dy).sqrt();
            let appeal = ignorance.around(point) * (1.0 + INERTIA * (dx * cosine + dy * sine) / away)
                / ((length + away) * (1.0 + SHYNESS * company.around(point)));
            // At the explorer's own position this is NaN, so it never stands still.
            if appeal > best.1 {
                best = (at, appeal);
            }
        }
        best.0
    }
}
