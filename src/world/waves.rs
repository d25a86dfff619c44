//! Fields that are sums of plane waves, which is how a draw from a Gaussian process prior is made.

use super::{
    Point,
    grid::Grid,
    random::{Purpose, Stream},
};
use crate::numerics::linalg::subtract_rows;
use std::{
    f64::consts::TAU,
    sync::{Arc, Mutex, PoisonError},
};

/// Random Fourier features in a draw from the prior.
pub const PRIOR_WAVES: usize = 512;
/// The most steps whose amplitudes are remembered: the latest asked for, and some spread over the run.
const RECENT_STEPS: usize = 4;
const SPREAD_STEPS: usize = 32;

/// The kernel that a prior's waves are drawn for.
#[derive(Clone, Copy)]
pub struct Spectrum {
    pub signal_variance: f64,
    pub length_scale: f64,
    /// 2ν of a Matérn kernel; `None` for the squared exponential.
    pub freedom: Option<usize>,
}

/// Amplitude, the two frequencies and the phase.
pub type Wave = [f64; 4];

/// sin(p + q) = sin p cos q + cos p sin q needs a sine for each row and column, not for each point.
pub fn sum_on_grid(waves: &[Wave], grid: &Grid, offset: f64) -> Vec<f64> {
    let mut values = vec![offset; grid.len()];
    for [a, u, v, phase] in waves {
        let (sines, cosines): (Vec<f64>, Vec<f64>) = grid.xs.iter().map(|x| libm::sincos(u * x + phase)).unzip();
        for (row, y) in values.chunks_mut(grid.nx()).zip(&grid.ys) {
            let (sine, cosine) = libm::sincos(v * y);
            for ((value, s), c) in row.iter_mut().zip(&sines).zip(&cosines) {
                *value += a * (s * cosine + c * sine);
            }
        }
    }
    values
}

/// A frequency from the kernel's spectrum (normal, or Student's t for Matérn) with a Rayleigh amplitude, which makes
/// the value at every point exactly normal.
pub fn prior_wave(random: &mut Stream, with: Spectrum) -> Wave {
    let stretch = with.freedom.map_or(1.0, |freedom| {
        let chi_squared: f64 = (0..freedom).map(|_| random.normal().powi(2)).sum();
        (freedom as f64 / chi_squared.max(1e-30)).sqrt()
    });
    let amplitude = (-2.0 * libm::log(1.0 - random.uniform()) * with.signal_variance / PRIOR_WAVES as f64).sqrt();
    let scale = stretch / with.length_scale;
    [amplitude, scale * random.normal(), scale * random.normal(), TAU * random.uniform()]
}

/// For each wave, the amplitude of its sine and then of its cosine.
type Amplitudes = Arc<[f64]>;

/// A draw from a prior with a time scale. At each step every amplitude becomes g·a + √(1 − g²)·(a fresh draw).
pub struct ChangingWaves {
    seed: u64,
    /// g, and the standard deviation of what is added.
    kept: f64,
    fresh: f64,
    frequencies: Vec<Point>,
    /// By wave, its sine and then its cosine at each column. By row, the sine and the cosine of each wave.
    columns: Vec<Vec<f64>>,
    rows: Vec<Vec<(f64, f64)>>,
    known: Mutex<KnownSteps>,
}

/// Any step follows from an earlier one, so what is remembered changes only the time that it takes.
struct KnownSteps {
    /// From step 0, at every `spacing` steps.
    spread: Vec<Amplitudes>,
    spacing: usize,
    recent: Vec<(usize, Amplitudes)>,
}

impl ChangingWaves {
    /// `waves` are the field at step 0.
    pub fn new(waves: &[Wave], grid: &Grid, seed: u64, signal_variance: f64, time_scale: f64) -> Self {
        let kept = libm::exp(-1.0 / time_scale);
        let start = waves.iter().flat_map(|&[a, _, _, phase]| [a * libm::cos(phase), a * libm::sin(phase)]).collect();
        let across = |wave: &Wave| {
            <[Vec<f64>; 2]>::from(grid.xs.iter().map(|x| libm::sincos(wave[1] * x)).unzip::<_, _, Vec<_>, Vec<_>>())
        };
        Self {
            seed,
            kept,
            fresh: ((1.0 - kept * kept) * signal_variance / waves.len() as f64).sqrt(),
            frequencies: waves.iter().map(|wave| [wave[1], wave[2]]).collect(),
            columns: waves.iter().flat_map(across).collect(),
            rows: grid.ys.iter().map(|y| waves.iter().map(|wave| libm::sincos(wave[2] * y)).collect()).collect(),
            known: Mutex::new(KnownSteps { spread: vec![start], spacing: 16, recent: Vec::new() }),
        }
    }

    fn amplitudes(&self, step: usize) -> Amplitudes {
        let known = &mut *self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = (step / known.spacing).min(known.spread.len() - 1);
        let earlier = known.recent.iter().filter(|(at, _)| (kept * known.spacing..=step).contains(at));
        let (from, mut amplitudes) =
            earlier.max_by_key(|(at, _)| *at).cloned().unwrap_or((kept * known.spacing, known.spread[kept].clone()));
        for next in from + 1..=step {
            let mut random = Stream::new(self.seed, Purpose::Field, [1, next as u64]);
            amplitudes = amplitudes.iter().map(|a| self.kept * a + self.fresh * random.normal()).collect();
            if next == known.spread.len() * known.spacing {
                known.spread.push(amplitudes.clone());
            }
            if known.spread.len() > SPREAD_STEPS {
                known.spread = known.spread.iter().step_by(2).cloned().collect();
                known.spacing *= 2;
            }
        }
        known.recent.retain(|(at, _)| *at != from);
        known.recent.insert(0, (step, amplitudes.clone()));
        known.recent.truncate(RECENT_STEPS);
        amplitudes
    }

    pub fn at(&self, [x, y]: Point, step: usize) -> f64 {
        let amplitudes = self.amplitudes(step);
        let waves = self.frequencies.iter().map(|[u, v]| libm::sincos(u * x + v * y));
        waves.zip(amplitudes.as_chunks().0).map(|((sine, cosine), [a, b])| a * sine + b * cosine).sum()
    }

    /// Each row of the grid is a weighted sum of the waves' sines and cosines across.
    pub fn on_grid(&self, step: usize, offset: f64) -> Vec<f64> {
        let amplitudes = self.amplitudes(step);
        let nx = self.columns[0].len();
        let negated = |row: &Vec<(f64, f64)>| -> Vec<f64> {
            let waves = row.iter().zip(amplitudes.as_chunks().0);
            waves.flat_map(|((sine, cosine), [a, b])| [b * sine - a * cosine, -(a * sine + b * cosine)]).collect()
        };
        let mut values = vec![offset; nx * self.rows.len()];
        for (band, rows) in values.chunks_mut(16 * nx).zip(self.rows.chunks(16)) {
            let weights: Vec<Vec<f64>> = rows.iter().map(negated).collect();
            let weights: Vec<&[f64]> = weights.iter().map(|row| &row[..]).collect();
            subtract_rows(&mut band.chunks_mut(nx).collect::<Vec<_>>(), &weights, &self.columns);
        }
        values
    }
}
