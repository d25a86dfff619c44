//! Ready-made landscapes. Those that take a point alone are on the unit square.

use super::{Point, grid::Domain, random::Stream, squared_distance};
use crate::numerics::exponential;
use std::f64::consts::TAU;

/// The centre, height and radius of three hills and two hollows, near the centre and the four quarters.
fn bumps(random: &mut Stream) -> [(Point, f64, f64); 5] {
    let sites =
        [([0.25, 0.27], 1.0), ([0.24, 0.74], -0.9), ([0.76, 0.75], 1.0), ([0.75, 0.24], -0.8), ([0.5, 0.5], 0.6)];
    sites.map(|(site, height): (Point, f64)| {
        (site.map(|c| c + 0.16 * (random.uniform() - 0.5)), height, 0.08 + 0.05 * random.uniform())
    })
}

pub fn peaks(random: &mut Stream) -> impl Fn(Point) -> f64 + use<> {
    let bumps = bumps(random);
    move |at| bumps.iter().map(|&(c, height, r)| height * libm::exp(-squared_distance(at, c) / (2.0 * r * r))).sum()
}

/// Coordinates along and across a direction, about `origin`.
fn turned(at: Point, origin: Point, angle: f64) -> Point {
    let (sine, cosine) = libm::sincos(angle);
    let dx = at[0] - origin[0];
    let dy = at[1] - origin[1];
    [dx * cosine + dy * sine, dy * cosine - dx * sine]
}

/// A meandering boundary between a cold side and a warm one.
pub fn front(random: &mut Stream) -> impl Fn(Point) -> f64 + use<> {
    let angle = 0.3 + 0.9 * random.uniform();
    let phase = TAU * random.uniform();
    move |at| {
        let [along, across] = turned(at, [0.5, 0.5], angle);
        libm::tanh((across + 0.09 * libm::sin(9.0 * along + phase)) / 0.07)
    }
}

/// A source whose trail widens and fades downwind.
pub fn plume(random: &mut Stream) -> impl Fn(Point) -> f64 + use<> {
    let angle = 0.5 + 0.5 * random.uniform();
    let phase = TAU * random.uniform();
    move |at| {
        let [along, across] = turned(at, [0.17, 0.2], angle);
        let downwind = along.max(0.0);
        let upwind = along.min(0.0);
        let width = 0.05 + 0.13 * downwind;
        let off_centre = (across - 0.13 * downwind * libm::sin(8.0 * downwind + phase)) / width;
        (0.05 / width).sqrt() * libm::exp(-0.5 * (off_centre * off_centre + (upwind / 0.05).powi(2)))
    }
}

/// Smoke from `source`, carried by `wind` (a distance a step). It leaves in puffs and in a direction that wanders, so what
/// is downwind now shows what the source did a while ago.
pub fn drifting_plume(
    random: &mut Stream,
    domain: Domain,
    source: Point,
    wind: Point,
) -> impl Fn(Point, f64) -> f64 + use<> {
    let span = domain.span();
    let phases = [(); 3].map(|()| TAU * random.uniform());
    // Even still air spreads the smoke a little.
    let angle = libm::atan2(wind[1], wind[0]);
    let speed = (libm::hypot(wind[0], wind[1]) / span).max(1e-4);
    let reach = 150.0 * speed;
    move |at, step| {
        let [along, across] = turned(at, source, angle).map(|length| length / span);
        let downwind = along.max(0.0);
        let upwind = along.min(0.0);
        let released = step - downwind / speed;
        let wave = |period: f64, phase: usize| libm::sin(TAU * released / period + phases[phase]);
        let width = 0.06 + 0.12 * downwind;
        let centre = downwind * (0.3 * wave(110.0, 0) + 0.1 * wave(47.0, 1));
        let off_centre = (across - centre) / width;
        let strength = 0.8 + 0.2 * wave(31.0, 2);
        let exponent = 0.5 * (off_centre * off_centre + (upwind / 0.06).powi(2)) + downwind / reach;
        strength * (0.06 / width).sqrt() * libm::exp(-exponent)
    }
}

/// The peaks, carried round the centre once in `period` steps. The middle runs ahead and falls back, which shears them.
///
/// Every step needs the whole field again, so it takes many points at once, in loops that can use vector instructions.
pub fn swirl(random: &mut Stream, period: f64) -> impl Fn(&[Point], f64) -> Vec<f64> + use<> {
    let bumps = bumps(random);
    let bell = |at: Point, centre: Point, rate: f64| {
        let exponent = rate * squared_distance(at, centre);
        exponential::exp(-if exponent < 700.0 { exponent } else { 700.0 })
    };
    move |points, step| {
        let turn = TAU * step / period;
        let middle = [0.5; 2];
        let twist = 1.2 * libm::sin(turn);
        let mut values = vec![0.0; points.len()];
        let angles: Vec<f64> = points.iter().map(|&at| turn + twist * bell(at, middle, 1.0 / 0.12)).collect();
        let origins: Vec<Point> = points.iter().zip(angles).map(|(&at, angle)| turned(at, middle, angle)).collect();
        for (centre, height, radius) in bumps {
            let centre = centre.map(|place| place - 0.5);
            let rate = 0.5 / (radius * radius);
            values.iter_mut().zip(&origins).for_each(|(value, &at)| *value += height * bell(at, centre, rate));
        }
        values
    }
}
