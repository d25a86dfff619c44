//! The line around the part of a grid whose values are below a level, by marching squares.

use lidgpr::unstable::world::{Point, between};

/// Short segments, in shares of the grid's width and height. The line closes along the grid's edge.
pub fn below(values: &[f64], [columns, rows]: [usize; 2], level: f64) -> Vec<[Point; 2]> {
    // A fine grid is read at every few points, which bounds the work and evens out the line.
    let stride = columns.max(rows).div_ceil(48);
    let lines = |count: usize| {
        let inner = (0..count - 1).step_by(stride).chain([count - 1]).map(Some);
        [None].into_iter().chain(inner).chain([None]).collect::<Vec<_>>()
    };
    let xs = lines(columns);
    let ys = lines(rows);
    let share = |lines: &[Option<usize>], k: usize, count: usize| {
        lines[k].map_or(f64::from(k > 0), |line| line as f64 / (count - 1) as f64)
    };
    let excess = |i: usize, j: usize| xs[i].zip(ys[j]).map_or(level, |(x, y)| values[y * columns + x] - level);
    let mut segments = Vec::new();
    for (i, j) in (0..ys.len() - 1).flat_map(|j| (0..xs.len() - 1).map(move |i| (i, j))) {
        let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)];
        let heights = corners.map(|(i, j)| excess(i, j));
        let place = |corner: usize| [share(&xs, corners[corner].0, columns), share(&ys, corners[corner].1, rows)];
        let mut crossings = [(0, 1), (1, 2), (2, 3), (3, 0)]
            .into_iter()
            .filter(|&(a, b)| (heights[a] < 0.0) != (heights[b] < 0.0))
            .map(|(a, b)| between(place(a), place(b), heights[a] / (heights[a] - heights[b])));
        while let Some(ends) = crossings.next().zip(crossings.next()) {
            segments.push(ends.into());
        }
    }
    segments
}
