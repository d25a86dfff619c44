//! ρ from one position to the test points. A separable kernel needs an `exp` only for each column and each row.

use super::kernel::{Kernel, correlate_in_space};
use crate::{
    gp::changes::Span,
    world::{Point, grid::Grid},
};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Footprint {
    /// By column and by row: the squared offset, and for a separable kernel its factor.
    squares: [Vec<f64>; 2],
    factors: [Vec<f64>; 2],
}

impl Footprint {
    pub fn everywhere(kernel: &Kernel, grid: &Grid, at: Point) -> Self {
        let mut footprint = Self::default();
        footprint.place(kernel, grid, at, [0..grid.nx(), 0..grid.ny()]);
        footprint
    }

    /// Moves it to `at`. It is then right only within these columns and rows.
    #[inline]
    pub fn place(&mut self, kernel: &Kernel, grid: &Grid, at: Point, window: [Range<usize>; 2]) {
        for (k, (axis, part)) in [&grid.xs, &grid.ys].into_iter().zip(window).enumerate() {
            let squares = &mut self.squares[k];
            let factors = &mut self.factors[k];
            squares.resize(axis.len(), 0.0);
            for (square, place) in squares[part.clone()].iter_mut().zip(&axis[part.clone()]) {
                *square = (place - at[k]) * (place - at[k]);
            }
            if kernel.is_separable() {
                factors.resize(axis.len(), 0.0);
                factors[part.clone()].copy_from_slice(&squares[part.clone()]);
                correlate_in_space(kernel, &mut factors[part]);
            }
        }
    }

    /// The columns of a span that are within the squared distance `reach`.
    #[inline(always)]
    pub fn within(&self, Span { row, columns }: &Span, reach: f64) -> Range<usize> {
        let squares = &self.squares[0][columns.clone()];
        let dy2 = self.squares[1][*row];
        let first = squares.iter().position(|dx2| dx2 + dy2 <= reach).unwrap_or(squares.len());
        let end = squares.iter().rposition(|dx2| dx2 + dy2 <= reach).map_or(first, |last| last + 1);
        columns.start + first..columns.start + end
    }

    /// A separable kernel's factors by column and by row.
    #[inline(always)]
    pub fn factors(&self) -> [&[f64]; 2] {
        [&self.factors[0], &self.factors[1]]
    }

    /// Writes ρ for the test points of a span.
    #[inline(always)]
    pub fn along(&self, kernel: &Kernel, Span { row, columns }: &Span, values: &mut [f64]) {
        if kernel.is_separable() {
            let factors = &self.factors[0][columns.clone()];
            let up = self.factors[1][*row];
            values.iter_mut().zip(factors).for_each(|(value, across)| *value = across * up);
        } else {
            let squares = &self.squares[0][columns.clone()];
            let dy2 = self.squares[1][*row];
            values.iter_mut().zip(squares).for_each(|(value, dx2)| *value = dx2 + dy2);
            correlate_in_space(kernel, values);
        }
    }

    /// ρ times `scale` at every test point.
    pub fn map(&self, kernel: &Kernel, grid: &Grid, scale: f64) -> Vec<f64> {
        let mut values = vec![0.0; grid.len()];
        for (row, values) in values.chunks_mut(grid.nx()).enumerate() {
            self.along(kernel, &Span::whole(grid, row), values);
        }
        values.iter_mut().for_each(|value| *value *= scale);
        values
    }

    #[inline(always)]
    pub fn at(&self, kernel: &Kernel, [column, row]: [usize; 2]) -> f64 {
        if kernel.is_separable() {
            self.factors[0][column] * self.factors[1][row]
        } else {
            kernel.correlation(self.squares[0][column] + self.squares[1][row])
        }
    }
}
