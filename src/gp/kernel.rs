//! Stationary kernels: κ(r) = σ_f² · ρ(r/ℓ).

use crate::world::{Point, grid::Grid, squared_distance, tiles::TILE};
use serde::{Deserialize, Serialize};

/// Past this exponent ρ is below 1e-56 and counts as zero, which keeps slow subnormal numbers out of the maps.
const NEGLIGIBLE: f64 = 138.0;
const UNKNOWN: f64 = -1.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum KernelKind {
    SquaredExponential,
    Exponential,
    Matern32,
    Matern52,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with kind, signal_variance and length_scale")]
pub struct Kernel {
    pub kind: KernelKind,
    /// σ_f²
    pub signal_variance: f64,
    /// ℓ, as scikit-learn defines it.
    pub length_scale: f64,
}

impl Kernel {
    /// ρ = factor · exp(−exponent).
    fn parts(&self, squared_distance: f64) -> (f64, f64) {
        let s2 = squared_distance / (self.length_scale * self.length_scale);
        match self.kind {
            KernelKind::SquaredExponential => (1.0, 0.5 * s2),
            KernelKind::Exponential => (1.0, s2.sqrt()),
            KernelKind::Matern32 => (1.0 + (3.0 * s2).sqrt(), (3.0 * s2).sqrt()),
            KernelKind::Matern52 => (1.0 + (5.0 * s2).sqrt() + 5.0 * s2 / 3.0, (5.0 * s2).sqrt()),
        }
    }

    /// ρ at a squared distance.
    #[inline(never)]
    pub fn correlation(&self, squared_distance: f64) -> f64 {
        let (factor, exponent) = self.parts(squared_distance);
        if exponent > NEGLIGIBLE { 0.0 } else { (factor * libm::exp(-exponent)).min(1.0) }
    }

    /// ln ρ, which still orders distances where ρ itself is zero.
    pub fn log_correlation(&self, squared_distance: f64) -> f64 {
        let (factor, exponent) = self.parts(squared_distance);
        if factor == 1.0 { -exponent } else { libm::log(factor) - exponent }
    }

    /// κ between two positions.
    pub fn covariance(&self, a: Point, b: Point) -> f64 {
        self.signal_variance * self.correlation(squared_distance(a, b))
    }

    /// 2ν: the degrees of freedom of the Student's t that is a Matérn kernel's spectrum.
    pub fn spectral_freedom(&self) -> Option<usize> {
        match self.kind {
            KernelKind::SquaredExponential => None,
            KernelKind::Exponential => Some(1),
            KernelKind::Matern32 => Some(3),
            KernelKind::Matern52 => Some(5),
        }
    }
}

/// ρ from one position to the test points. The squared exponential splits into a factor for the column and one for
/// the row, which saves an `exp` at every point.
#[derive(Clone, Debug, Default)]
pub struct Footprint {
    columns: Vec<f64>,
    rows: Vec<f64>,
}

impl Footprint {
    /// Forgets the last position. Factors are worked out when first needed, as a sample wins few test points.
    pub fn reset(&mut self, grid: &Grid) {
        for (factors, count) in [(&mut self.columns, grid.nx()), (&mut self.rows, grid.ny())] {
            factors.clear();
            factors.resize(count, UNKNOWN);
        }
    }

    pub fn forget_column(&mut self, column: usize) {
        self.columns[column] = UNKNOWN;
    }

    pub fn forget_row(&mut self, row: usize) {
        self.rows[row] = UNKNOWN;
    }

    /// [`Self::correlation`] for adjacent test points of one row, from `[column, row]` on.
    #[inline]
    pub fn strip(&mut self, kernel: &Kernel, [column, row]: [usize; 2], dx2: &[f64; TILE], dy2: f64) -> [f64; TILE] {
        let (columns, along) = (&self.columns[column..column + TILE], self.rows[row]);
        if columns.iter().fold(along == UNKNOWN, |unknown, &factor| unknown | (factor == UNKNOWN)) {
            return std::array::from_fn(|k| self.correlation(kernel, [column + k, row], [dx2[k], dy2]));
        }
        std::array::from_fn(|k| columns[k] * along)
    }

    #[inline(always)]
    pub fn correlation(&mut self, kernel: &Kernel, [column, row]: [usize; 2], [dx2, dy2]: [f64; 2]) -> f64 {
        if kernel.kind != KernelKind::SquaredExponential {
            return kernel.correlation(dx2 + dy2);
        }
        let known = |factor: &mut f64, square: f64| {
            if *factor < 0.0 {
                *factor = kernel.correlation(square);
            }
            *factor
        };
        known(&mut self.columns[column], dx2) * known(&mut self.rows[row], dy2)
    }
}
