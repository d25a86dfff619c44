//! A field made ready to sample.

use super::{
    Point,
    field::{Field, Ingredients},
    grid::{Domain, Grid},
    random::{Purpose, Stream},
    raster,
    scattered::Scattered,
    shapes::{drifting_plume, front, peaks, plume, swirl},
    waves::{ChangingWaves, PRIOR_WAVES, Spectrum, Wave, prior_wave, sum_on_grid},
};
use std::{borrow::Cow, sync::Arc};

/// A signal-to-noise ratio means nothing without noise, so a noiseless scenario scales its sines to this variance.
const NOMINAL_NOISE: f64 = 0.125;

/// The true field at any place and step, with its values at the test points.
pub struct Truth {
    surface: Box<dyn Fn(Point, usize) -> Option<f64> + Send + Sync>,
    /// For a field that moves: its values at any step.
    motion: Option<Box<dyn Fn(usize) -> Vec<f64> + Send + Sync>>,
    /// At step 0, with NaN where masked.
    pub values: Vec<f64>,
    /// How many test points are not masked.
    pub scored: usize,
}

fn one_by_one(value: impl Fn(Point, f64) -> Option<f64>) -> impl Fn(&[Point], f64) -> Vec<f64> {
    move |points, step| points.iter().map(|&at| value(at, step).unwrap_or(f64::NAN)).collect()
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
            Field::Prior(own) => Self::of_prior(&mut random, grid, own.over(with)),
            Field::ChangingPrior { time_scale } => {
                Self::of_prior(&mut random, grid, Ingredients { time_scale: Some(time_scale), ..with })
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
                Self::of_surface(move |at| raster::value(Domain { x, y }, &rows, at, slack), grid)
            }
            Field::DriftingPlume { amplitude, source, wind } => {
                let plume = drifting_plume(&mut random, domain, source, wind);
                Self::of_motion(one_by_one(move |at, step| Some(amplitude * plume(at, step))), grid)
            }
            Field::Swirl { amplitude, period } => {
                let swirl = swirl(&mut random, period);
                let values = move |points: &[Point], step| {
                    let shares: Vec<Point> = points.iter().map(|&at| domain.shares(at)).collect();
                    swirl(&shares, step).into_iter().map(|value| amplitude * value).collect()
                };
                Self::of_motion(values, grid)
            }
            Field::Frames { x, y, steps, frames } => {
                let value =
                    move |at, frame: usize| raster::value(Domain { x, y }, &frames[frame], at, 1e-9 * domain.span());
                Self::of_motion(
                    one_by_one(move |at, step| raster::value_between_frames(&steps, step, |k| value(at, k))),
                    grid,
                )
            }
        }
    }

    /// The field at `at` at step 0, or `None` where it is masked.
    pub fn at(&self, at: Point) -> Option<f64> {
        self.at_step(at, 0)
    }

    pub fn at_step(&self, at: Point, step: usize) -> Option<f64> {
        (self.surface)(at, step)
    }

    /// Whether some test point has no true value.
    pub fn is_masked(&self) -> bool {
        self.scored < self.values.len()
    }

    pub fn moves(&self) -> bool {
        self.motion.is_some()
    }

    /// The values at the test points at any step. A moving field works them out afresh.
    pub fn values_at(&self, step: usize) -> Cow<'_, [f64]> {
        self.motion.as_ref().map_or(Cow::Borrowed(&self.values[..]), |motion| motion(step).into())
    }

    fn of(values: Vec<f64>, surface: impl Fn(Point, usize) -> Option<f64> + Send + Sync + 'static) -> Self {
        Self {
            scored: values.iter().filter(|value| !value.is_nan()).count(),
            values,
            surface: Box::new(surface),
            motion: None,
        }
    }

    fn of_surface(surface: impl Fn(Point) -> Option<f64> + Send + Sync + 'static, grid: &Grid) -> Self {
        Self::of(grid.points().map(|at| surface(at).unwrap_or(f64::NAN)).collect(), move |at, _| surface(at))
    }

    /// `values` gives the field at many places at one step, with NaN where it is masked.
    fn of_motion(values: impl Fn(&[Point], f64) -> Vec<f64> + Send + Sync + 'static, grid: &Grid) -> Self {
        let values = Arc::new(values);
        let points = Vec::from_iter(grid.points());
        let sampled = values.clone();
        let motion = move |step: usize| values(&points, step as f64);
        let truth =
            Self::of(motion(0), move |at, step| sampled(&[at], step as f64).pop().filter(|value| !value.is_nan()));
        Self { motion: Some(Box::new(motion)), ..truth }
    }

    fn of_prior(random: &mut Stream, grid: &Grid, with: Ingredients) -> Self {
        let Ingredients { seed, prior_mean, signal_variance, length_scale, spectral_freedom: freedom, .. } = with;
        let spectrum = Spectrum { signal_variance, length_scale, freedom };
        let waves: Vec<Wave> = (0..PRIOR_WAVES).map(|_| prior_wave(random, spectrum)).collect();
        let Some(time_scale) = with.time_scale else { return Self::of_waves(waves, grid, prior_mean) };
        let waves = Arc::new(ChangingWaves::new(&waves, grid, seed, signal_variance, time_scale));
        let sampled = waves.clone();
        let truth = Self::of(waves.on_grid(0, prior_mean), move |at, step| Some(prior_mean + sampled.at(at, step)));
        Self { motion: Some(Box::new(move |step| waves.on_grid(step, prior_mean))), ..truth }
    }

    /// A shape on the unit square, stretched over the domain.
    fn of_shape(shape: impl Fn(Point) -> f64 + Send + Sync + 'static, amplitude: f64, grid: &Grid) -> Self {
        let domain = grid.domain;
        Self::of_surface(move |at| Some(amplitude * shape(domain.shares(at))), grid)
    }

    fn of_waves(waves: Vec<Wave>, grid: &Grid, offset: f64) -> Self {
        let values = sum_on_grid(&waves, grid, offset);
        let surface = move |[x, y]: Point, _| {
            Some(offset + waves.iter().map(|[a, u, v, phase]| a * libm::sin(u * x + v * y + phase)).sum::<f64>())
        };
        Self::of(values, surface)
    }
}
