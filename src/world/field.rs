//! The true field, η.

use super::{
    Point,
    grid::{Domain, Grid, corners},
    random::{Purpose, Stream},
    scattered::Scattered,
    squared_distance,
};
use serde::{Deserialize, Serialize};
use std::{f64::consts::TAU, sync::Arc};

/// Random Fourier features in a draw from the prior.
const PRIOR_WAVES: usize = 512;
/// A signal-to-noise ratio means nothing without noise, so a noiseless scenario scales its sines to this variance.
const NOMINAL_NOISE: f64 = 0.125;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Field {
    /// The paper's ten random sines, scaled so that the mean of η² is `snr` times the mean noise variance.
    Sines {
        snr: f64,
    },
    /// η = Σ a sin(w1 x + w2 y) over the terms `[a, w1, w2]`.
    Waves {
        terms: Vec<[f64; 3]>,
    },
    /// A draw from the scenario's own Gaussian process prior.
    Prior {},
    Peaks {
        amplitude: f64,
    },
    Front {
        amplitude: f64,
    },
    Plume {
        amplitude: f64,
    },
    /// Scattered `[x, y, value]`, masked outside their hull.
    Points {
        points: Arc<[[f64; 3]]>,
    },
    /// A lattice whose first and last nodes lie on `x` and `y`. `rows[0]` is at the lowest y; `null` is masked.
    Raster {
        x: [f64; 2],
        y: [f64; 2],
        rows: Arc<[Vec<Option<f64>>]>,
    },
}

/// What a field depends on besides its own parameters and the grid.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ingredients {
    pub seed: u64,
    pub mean_noise: f64,
    pub prior_mean: f64,
    pub signal_variance: f64,
    pub length_scale: f64,
    /// 2ν of a Matérn kernel; `None` for the squared exponential.
    pub spectral_freedom: Option<usize>,
}

impl Field {
    /// `all` without what this field ignores, so that equal ingredients mean an equal field.
    pub fn uses(&self, all: Ingredients) -> Ingredients {
        let seeded = Ingredients { seed: all.seed, ..Ingredients::default() };
        match self {
            Self::Prior {} => Ingredients { mean_noise: 0.0, ..all },
            Self::Sines { .. } => Ingredients { mean_noise: all.mean_noise, ..seeded },
            Self::Peaks { .. } | Self::Front { .. } | Self::Plume { .. } => seeded,
            Self::Waves { .. } | Self::Points { .. } | Self::Raster { .. } => Ingredients::default(),
        }
    }
}

/// A field made ready to sample, with its values at the test points.
pub struct Truth {
    surface: Box<dyn Fn(Point) -> Option<f64> + Send + Sync>,
    /// NaN where masked.
    pub values: Vec<f64>,
    /// How many test points are not masked.
    pub scored: usize,
}

impl Truth {
    pub fn new(field: &Field, grid: &Grid, with: Ingredients) -> Self {
        let mut random = Stream::new(with.seed, Purpose::Field, [0, 0]);
        let domain = grid.domain;
        match field.clone() {
            Field::Sines { snr } => {
                let mut waves: Vec<Wave> =
                    (0..10).map(|_| [0.1 * random.normal(), random.normal(), random.normal(), 0.0]).collect();
                let power = sum_on_grid(&waves, grid, 0.0).iter().map(|v| v * v).sum::<f64>() / grid.len() as f64;
                let noise = if with.mean_noise > 0.0 { with.mean_noise } else { NOMINAL_NOISE };
                let scale = if power > 1e-200 { (snr * noise / power).sqrt() } else { 0.0 };
                waves.iter_mut().for_each(|wave| wave[0] *= scale);
                Self::of_waves(waves, grid, 0.0)
            }
            Field::Waves { terms } => {
                Self::of_waves(terms.iter().map(|&[a, u, v]| [a, u, v, 0.0]).collect(), grid, 0.0)
            }
            Field::Prior {} => {
                Self::of_waves((0..PRIOR_WAVES).map(|_| prior_wave(&mut random, with)).collect(), grid, with.prior_mean)
            }
            Field::Peaks { amplitude } => Self::of_shape(peaks(&mut random), amplitude, grid),
            Field::Front { amplitude } => Self::of_shape(front(&mut random), amplitude, grid),
            Field::Plume { amplitude } => Self::of_shape(plume(&mut random), amplitude, grid),
            Field::Points { points } => {
                let scattered = Scattered::new(&points);
                Self::of_surface(move |at| scattered.value(at), grid)
            }
            Field::Raster { x, y, rows } => {
                let slack = 1e-9 * domain.span();
                Self::of_surface(move |at| raster_value(Domain { x, y }, &rows, at, slack), grid)
            }
        }
    }

    /// The field at `at`, or `None` where it is masked.
    pub fn at(&self, at: Point) -> Option<f64> {
        (self.surface)(at)
    }

    fn of_surface(surface: impl Fn(Point) -> Option<f64> + Send + Sync + 'static, grid: &Grid) -> Self {
        let values: Vec<f64> = grid.points().map(|at| surface(at).unwrap_or(f64::NAN)).collect();
        Self { scored: values.iter().filter(|value| !value.is_nan()).count(), values, surface: Box::new(surface) }
    }

    /// A shape on the unit square, stretched over the domain.
    fn of_shape(shape: impl Fn(Point) -> f64 + Send + Sync + 'static, amplitude: f64, grid: &Grid) -> Self {
        let domain = grid.domain;
        Self::of_surface(move |at| Some(amplitude * shape(domain.shares(at))), grid)
    }

    fn of_waves(waves: Vec<Wave>, grid: &Grid, offset: f64) -> Self {
        let values = sum_on_grid(&waves, grid, offset);
        let surface = move |[x, y]: Point| {
            Some(offset + waves.iter().map(|[a, u, v, phase]| a * libm::sin(u * x + v * y + phase)).sum::<f64>())
        };
        Self { scored: values.len(), values, surface: Box::new(surface) }
    }
}

/// Amplitude, the two frequencies and the phase.
type Wave = [f64; 4];

/// sin(p + q) = sin p cos q + cos p sin q needs a sine for each row and column, not for each point.
fn sum_on_grid(waves: &[Wave], grid: &Grid, offset: f64) -> Vec<f64> {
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
fn prior_wave(random: &mut Stream, with: Ingredients) -> Wave {
    let stretch = with.spectral_freedom.map_or(1.0, |freedom| {
        let chi_squared: f64 = (0..freedom).map(|_| random.normal().powi(2)).sum();
        (freedom as f64 / chi_squared.max(1e-30)).sqrt()
    });
    let amplitude = (-2.0 * libm::log(1.0 - random.uniform()) * with.signal_variance / PRIOR_WAVES as f64).sqrt();
    let scale = stretch / with.length_scale;
    [amplitude, scale * random.normal(), scale * random.normal(), TAU * random.uniform()]
}

/// Three hills and two hollows, near the centre and the four quarters.
fn peaks(random: &mut Stream) -> impl Fn(Point) -> f64 + use<> {
    let sites =
        [([0.25, 0.27], 1.0), ([0.24, 0.74], -0.9), ([0.76, 0.75], 1.0), ([0.75, 0.24], -0.8), ([0.5, 0.5], 0.6)];
    let bumps = sites.map(|(site, height): (Point, f64)| {
        (site.map(|c| c + 0.16 * (random.uniform() - 0.5)), height, 0.08 + 0.05 * random.uniform())
    });
    move |at| bumps.iter().map(|&(c, height, r)| height * libm::exp(-squared_distance(at, c) / (2.0 * r * r))).sum()
}

/// Coordinates along and across a direction, about `origin`.
fn turned(at: Point, origin: Point, angle: f64) -> Point {
    let ((sine, cosine), dx, dy) = (libm::sincos(angle), at[0] - origin[0], at[1] - origin[1]);
    [dx * cosine + dy * sine, dy * cosine - dx * sine]
}

/// A meandering boundary between a cold side and a warm one.
fn front(random: &mut Stream) -> impl Fn(Point) -> f64 + use<> {
    let (angle, phase) = (0.3 + 0.9 * random.uniform(), TAU * random.uniform());
    move |at| {
        let [along, across] = turned(at, [0.5, 0.5], angle);
        libm::tanh((across + 0.09 * libm::sin(9.0 * along + phase)) / 0.07)
    }
}

/// A source whose trail widens and fades downwind.
fn plume(random: &mut Stream) -> impl Fn(Point) -> f64 + use<> {
    let (angle, phase) = (0.5 + 0.5 * random.uniform(), TAU * random.uniform());
    move |at| {
        let [along, across] = turned(at, [0.17, 0.2], angle);
        let (downwind, upwind) = (along.max(0.0), along.min(0.0));
        let width = 0.05 + 0.13 * downwind;
        let off_centre = (across - 0.13 * downwind * libm::sin(8.0 * downwind + phase)) / width;
        (0.05 / width).sqrt() * libm::exp(-0.5 * (off_centre * off_centre + (upwind / 0.05).powi(2)))
    }
}

/// Bilinear over the nodes that hold data; masked where the nearest node holds none.
fn raster_value(extent: Domain, rows: &[Vec<Option<f64>>], at: Point, slack: f64) -> Option<f64> {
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
