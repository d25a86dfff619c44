//! Stationary kernels: κ(r) = σ_f² · ρ(r/ℓ), times exp(−|Δt|/τ) for a field that changes.

use crate::{
    numerics::exponential,
    world::{Point, squared_distance},
};
use multiversion::multiversion;
use serde::{Deserialize, Serialize};

/// Past this exponent ρ is below 1e-56 and counts as zero, which keeps slow subnormal numbers out of the maps.
const NEGLIGIBLE: f64 = 138.0;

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

    /// Whether ρ is a factor for the distance along x times one for the distance along y.
    #[inline]
    pub fn is_separable(&self) -> bool {
        self.kind == KernelKind::SquaredExponential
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
        let growth = self.blurring(spreads);
        Self {
            signal_variance: self.signal_variance / growth,
            length_scale: self.length_scale * growth.sqrt(),
            ..*self
        }
    }

    /// What [`Self::blurred`] multiplies ℓ² by, and divides σ_f² by.
    #[inline]
    pub fn blurring(&self, spreads: f64) -> f64 {
        1.0 + spreads * (0.5 / (self.length_scale * self.length_scale))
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
    let time_scale = kernel.time_scale.unwrap_or(f64::INFINITY);
    let pairs = squared_distances.iter_mut().zip(steps.iter().map(|steps| steps / time_scale));
    correlate_pairs(kernel, pairs);
}

/// The same at one time.
#[multiversion(targets("x86_64+avx2"))]
pub fn correlate_in_space(kernel: &Kernel, squared_distances: &mut [f64]) {
    correlate_pairs(kernel, squared_distances.iter_mut().map(|value| (value, -0.0)));
}

/// Each pair is a squared distance and a number of time scales.
#[inline(always)]
fn correlate_pairs<'a>(kernel: &Kernel, pairs: impl Iterator<Item = (&'a mut f64, f64)>) {
    // With the kind fixed, a loop has no branch left.
    match kernel.kind {
        kind @ KernelKind::SquaredExponential => correlate(Kernel { kind, ..*kernel }, pairs),
        kind @ KernelKind::Exponential => correlate(Kernel { kind, ..*kernel }, pairs),
        kind @ KernelKind::Matern32 => correlate(Kernel { kind, ..*kernel }, pairs),
        kind @ KernelKind::Matern52 => correlate(Kernel { kind, ..*kernel }, pairs),
    }
}

#[inline(always)]
fn correlate<'a>(kernel: Kernel, pairs: impl Iterator<Item = (&'a mut f64, f64)>) {
    for (value, age) in pairs {
        let (factor, exponent) = kernel.parts(*value);
        let exponent = exponent + age;
        let correlation = factor * exponential::exp(-exponent);
        let correlation = if correlation < 1.0 { correlation } else { 1.0 };
        *value = if exponent > NEGLIGIBLE { 0.0 } else { correlation };
    }
}
