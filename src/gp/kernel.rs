//! Stationary kernels: κ(r) = σ_f² · ρ(r/ℓ), times exp(−|Δt|/τ) for a field that changes.

use crate::{
    util::exponential,
    world::{Point, grid::Grid, squared_distance, tiles::TILE},
};
use multiversion::multiversion;
use serde::{Deserialize, Serialize};

/// Past this exponent ρ is below 1e-56 and counts as zero, which keeps slow subnormal numbers out of the maps.
const NEGLIGIBLE: f64 = 138.0;
const UNKNOWN: f64 = -1.0;

/// The shape of the correlation ρ(s), where s is the distance in length scales.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum KernelKind {
    /// exp(−s²/2)
    SquaredExponential,
    /// exp(−s)
    Exponential,
    /// (1 + √3 s) exp(−√3 s)
    Matern32,
    /// (1 + √5 s + 5s²/3) exp(−√5 s)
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
    /// τ, in steps. Without it the field is taken to be static.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_scale: Option<f64>,
}

impl Kernel {
    /// ρ = factor · exp(−exponent).
    #[inline(always)]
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
    #[inline]
    pub fn correlation(&self, squared_distance: f64) -> f64 {
        self.correlation_apart(squared_distance, 0)
    }

    /// The correlation over a squared distance and a number of steps.
    #[inline(never)]
    pub fn correlation_apart(&self, squared_distance: f64, steps: u32) -> f64 {
        let (factor, exponent) = self.parts(squared_distance);
        let exponent = exponent + self.in_time_scales(steps);
        if exponent > NEGLIGIBLE { 0.0 } else { (factor * libm::exp(-exponent)).min(1.0) }
    }

    /// The squared distance beyond which ρ is below 10⁻¹⁷, and so is lost in rounding when added to 1.
    pub fn squared_reach(&self) -> f64 {
        let in_length_scales: f64 = match self.kind {
            KernelKind::SquaredExponential => 8.85,
            KernelKind::Exponential => 39.2,
            KernelKind::Matern32 => 24.8,
            KernelKind::Matern52 => 20.5,
        };
        (in_length_scales * self.length_scale).powi(2)
    }

    /// Δt/τ, which is 0 for a static field.
    #[inline]
    pub fn in_time_scales(&self, steps: u32) -> f64 {
        self.time_scale.map_or(0.0, |time_scale| f64::from(steps) / time_scale)
    }

    /// exp(−Δt/τ): the correlation of one place with itself, `steps` later.
    #[inline]
    pub fn decay(&self, steps: u32) -> f64 {
        if steps == 0 || self.time_scale.is_none() { 1.0 } else { self.correlation_apart(0.0, steps) }
    }

    /// The logarithm of a sample's correlation with a place now, plus a term that is the same for all samples. So
    /// samples keep their order by this measure as they age.
    #[inline]
    pub fn relevance(&self, squared_distance: f64, step: u32) -> f64 {
        self.log_correlation(squared_distance) + self.in_time_scales(step)
    }

    /// ln ρ, which still orders distances where ρ itself is zero.
    #[inline]
    pub fn log_correlation(&self, squared_distance: f64) -> f64 {
        let (factor, exponent) = self.parts(squared_distance);
        if factor == 1.0 { -exponent } else { libm::log(factor) - exponent }
    }

    /// The kernel between two means of the field over small patches, whose spreads (mean squared distances from their
    /// centres) add up to `spreads`. It is exact for the squared exponential and round Gaussian patches. For the other
    /// kernels it is an approximation that is still a valid covariance (Paciorek's construction).
    #[inline]
    pub fn blurred(&self, spreads: f64) -> Self {
        if spreads == 0.0 {
            return *self;
        }
        let growth = 1.0 + 0.5 * spreads / (self.length_scale * self.length_scale);
        Self {
            signal_variance: self.signal_variance / growth,
            length_scale: self.length_scale * growth.sqrt(),
            ..*self
        }
    }

    /// κ between two positions at one time.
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

/// [`Kernel::correlation_apart`] for many pairs side by side, to within rounding. It overwrites the squared distances.
#[multiversion(targets("x86_64+avx2"))]
pub fn correlate_all(kernel: &Kernel, squared_distances: &mut [f64], steps: &[f64]) {
    // With the kind fixed, a loop has no branch left.
    match kernel.kind {
        kind @ KernelKind::SquaredExponential => correlate(Kernel { kind, ..*kernel }, squared_distances, steps),
        kind @ KernelKind::Exponential => correlate(Kernel { kind, ..*kernel }, squared_distances, steps),
        kind @ KernelKind::Matern32 => correlate(Kernel { kind, ..*kernel }, squared_distances, steps),
        kind @ KernelKind::Matern52 => correlate(Kernel { kind, ..*kernel }, squared_distances, steps),
    }
}

#[inline(always)]
fn correlate(kernel: Kernel, squared_distances: &mut [f64], steps: &[f64]) {
    let time_scale = kernel.time_scale.unwrap_or(f64::INFINITY);
    for (value, steps) in squared_distances.iter_mut().zip(steps) {
        let (factor, exponent) = kernel.parts(*value);
        let exponent = exponent + steps / time_scale;
        let correlation = factor * exponential::exp(-exponent);
        let correlation = if correlation < 1.0 { correlation } else { 1.0 };
        *value = if exponent > NEGLIGIBLE { 0.0 } else { correlation };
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
    /// `scale` times ρ from `at` to every test point.
    pub fn everywhere(kernel: &Kernel, grid: &Grid, at: Point, scale: f64) -> Vec<f64> {
        let squares = |axis: &[f64], from: f64| axis.iter().map(|place| (place - from) * (place - from)).collect();
        let (mut columns, rows): (Vec<f64>, Vec<f64>) = (squares(&grid.xs, at[0]), squares(&grid.ys, at[1]));
        let mut values = Vec::with_capacity(grid.len());
        if kernel.kind == KernelKind::SquaredExponential {
            columns.iter_mut().for_each(|square| *square = kernel.correlation(*square));
            for along in rows.into_iter().map(|square| kernel.correlation(square)) {
                values.extend(columns.iter().map(|across| scale * (across * along)));
            }
        } else {
            rows.iter().for_each(|dy2| values.extend(columns.iter().map(|dx2| scale * kernel.correlation(dx2 + dy2))));
        }
        values
    }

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
