//! Fields given as values on a lattice, at one time or at several.

use super::{
    Point,
    grid::{Domain, corners},
    squared_distance,
};

/// `rows[0]` is at the lowest y, and `None` is masked.
pub type Rows = Vec<Vec<Option<f64>>>;

/// Bilinear over the nodes that hold data; masked where the nearest node holds none.
pub fn value(extent: Domain, rows: &[Vec<Option<f64>>], at: Point, slack: f64) -> Option<f64> {
    if squared_distance(at, extent.clamp(at)) > slack * slack {
        return None;
    }
    let nx = rows.first()?.len();
    let nodes =
        corners([nx, rows.len()], extent.shares(at)).map(|(index, weight)| (rows[index / nx][index % nx], weight));
    let nearest = nodes.iter().max_by(|a, b| a.1.total_cmp(&b.1))?.0?;
    // Summing differences from the nearest node keeps a constant raster exactly constant.
    let (sum, total) = nodes.iter().fold((0.0, 0.0), |(sum, total), &(value, weight)| match value {
        Some(value) => (sum + weight * (value - nearest), total + weight),
        None => (sum, total),
    });
    Some(nearest + sum / total)
}

/// Linear in time between the frames around `step`, and held before the first and after the last. It is masked where the
/// nearer frame is.
pub fn value_between_frames(steps: &[f64], step: f64, value_in: impl Fn(usize) -> Option<f64>) -> Option<f64> {
    let after = steps.partition_point(|&frame| frame <= step);
    if after == 0 || after == steps.len() {
        return value_in(after.saturating_sub(1));
    }
    let share = (step - steps[after - 1]) / (steps[after] - steps[after - 1]);
    let (near, far, share) = if share <= 0.5 { (after - 1, after, share) } else { (after, after - 1, 1.0 - share) };
    let value = value_in(near)?;
    Some(value + share * (value_in(far).unwrap_or(value) - value))
}
