//! Solin and Särkkä's features: sine waves on a box around the domain, each scaled by the kernel's spectrum.

use crate::{
    gp::kernel::Kernel,
    world::{Point, grid::Grid},
};
use std::f64::consts::{PI, TAU};

/// φ(z) = √(4S/(W₁W₂)) · sin(ω₁(z₁ − c₁)) · sin(ω₂(z₂ − c₂)), with ω = π (j₁/W₁, j₂/W₂) for j₁ and j₂ from 1 to `side`.
/// Features are listed by j₁, then j₂.
#[derive(Debug)]
pub struct Features {
    pub side: usize,
    /// c and W: the domain, widened by 2ℓ on each side.
    corner: Point,
    widths: [f64; 2],
    /// √(4S/(W₁W₂)) of each feature.
    pub scales: Vec<f64>,
    /// By j₁, the sine at each column of the grid. By row of the grid, the sine for each j₂.
    pub columns: Vec<Vec<f64>>,
    pub rows: Vec<Vec<f64>>,
    /// By pair k₁ ≤ j₁, the product of their sines at each column.
    pub column_products: Vec<Vec<f64>>,
    /// φᵀφ at each test point: the part of the prior variance that the features cover.
    pub covered: Vec<f64>,
}

/// The spectral density S at u = ℓ²‖ω‖².
fn spectrum(kernel: &Kernel, u: f64) -> f64 {
    let shape = match kernel.spectral_freedom().map(|freedom| freedom as f64) {
        None => libm::exp(-u / 2.0),
        Some(two_nu) => libm::pow(1.0 + u / two_nu, -(two_nu / 2.0 + 1.0)),
    };
    TAU * kernel.signal_variance * kernel.length_scale * kernel.length_scale * shape
}

impl Features {
    pub fn new(side: usize, kernel: &Kernel, grid: &Grid) -> Self {
        let domain = grid.domain;
        let margin = 2.0 * kernel.length_scale;
        let widths = [domain.width() + 2.0 * margin, domain.height() + 2.0 * margin];
        let u = |feature: usize| {
            let [along, across] = [(feature / side, widths[0]), (feature % side, widths[1])]
                .map(|(j, width)| kernel.length_scale * PI * (j + 1) as f64 / width);
            along * along + across * across
        };
        let scales =
            (0..side * side).map(|k| (4.0 * spectrum(kernel, u(k)) / (widths[0] * widths[1])).sqrt()).collect();
        let (columns, rows, column_products, covered) = Default::default();
        let corner = [domain.x[0] - margin, domain.y[0] - margin];
        let mut features = Self { side, corner, widths, scales, columns, rows, column_products, covered };
        features.tabulate(grid);
        features
    }

    fn tabulate(&mut self, grid: &Grid) {
        let by_column: Vec<Vec<f64>> = grid.xs.iter().map(|&x| self.sines(0, x)).collect();
        self.columns = (0..self.side).map(|j| by_column.iter().map(|sines| sines[j]).collect()).collect();
        self.rows = grid.ys.iter().map(|&y| self.sines(1, y)).collect();
        let pairs = (0..self.side).flat_map(|j| (0..=j).map(move |k| (j, k)));
        self.column_products =
            pairs.map(|(j, k)| by_column.iter().map(|sines| sines[j] * sines[k]).collect()).collect();
        for row in &self.rows {
            let along = |scales: &[f64]| scales.iter().zip(row).map(|(scale, sine)| (scale * sine).powi(2)).sum();
            let squares: Vec<f64> = self.scales.chunks(self.side).map(along).collect();
            let total =
                |sines: &Vec<f64>| sines.iter().zip(&squares).map(|(sine, square)| sine * sine * square).sum::<f64>();
            self.covered.extend(by_column.iter().map(total));
        }
    }

    pub fn len(&self) -> usize {
        self.scales.len()
    }

    /// They are 0 outside the widened box.
    fn sines(&self, axis: usize, at: f64) -> Vec<f64> {
        let share = (at - self.corner[axis]) / self.widths[axis];
        (1..=self.side)
            .map(|j| if (0.0..=1.0).contains(&share) { libm::sin(PI * j as f64 * share) } else { 0.0 })
            .collect()
    }

    /// φ(z)
    pub fn at(&self, at: Point) -> Vec<f64> {
        let [across, up] = [0, 1].map(|axis| self.sines(axis, at[axis]));
        self.scales.iter().enumerate().map(|(k, scale)| scale * across[k / self.side] * up[k % self.side]).collect()
    }
}
