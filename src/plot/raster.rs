//! Turns values on a grid into pixels: smoothed, with contour lines, and faded into fog.
//!
//! Each pass runs along whole rows of `f32`, which the compiler turns into vector instructions.

use super::scale::{LEVELS, Scale};

/// Contour lines divide a scale into this many bands.
const BANDS: f32 = 10.0;
/// How much a contour line darkens its pixels, of 256.
const CONTOUR_DARKNESS: f32 = 50.0;
/// Fog starts and is complete at these shares of the prior variance.
const FOG_RANGE: [f64; 2] = [0.3, 0.97];
/// Adding this leaves the nearest whole number in the low bits, far sooner than WebAssembly can convert it.
const ROUNDER: f32 = (1u32 << 23) as f32;

/// An agent's variance, which hides its map where it nears the prior's.
#[derive(Clone, Copy)]
pub struct Fog<'a> {
    pub variance: &'a [f64],
    pub prior: f64,
}

impl Fog<'_> {
    /// From 0 for a clear view to 256 for none.
    fn density(&self, point: usize) -> f32 {
        let share = ((self.variance[point] / self.prior - FOG_RANGE[0]) / (FOG_RANGE[1] - FOG_RANGE[0])) as f32;
        let share = if share > 0.0 { limit(share, 1.0) } else { 0.0 };
        256.0 * share * share * (3.0 - 2.0 * share)
    }
}

pub struct Raster<'a> {
    /// Columns and rows. The first row is the lowest.
    pub grid: [usize; 2],
    pub values: &'a [f64],
    pub scale: Scale,
    pub fog: Option<Fog<'a>>,
    pub fog_pixel: u32,
}

/// Clamps to `[0, most]` by comparisons, which are single vector instructions. NaN gives 0.
#[inline(always)]
fn limit(value: f32, most: f32) -> f32 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < most { value } else { most }
}

#[inline(always)]
fn whole(value: f32) -> u32 {
    (value + ROUNDER).to_bits() & 0xffff
}

/// `from`, moved `share` 256ths of the way to `to`. Two channels share each multiplication.
#[inline(always)]
fn blend(from: u32, to: u32, share: u32) -> u32 {
    const EVEN: u32 = 0x00ff_00ff;
    let mix = |from: u32, to: u32| (from & EVEN) * (256 - share) + (to & EVEN) * share;
    (mix(from, to) >> 8) & EVEN | mix(from >> 8, to >> 8) & !EVEN
}

impl Raster<'_> {
    fn level(&self) -> impl Fn(f64) -> f32 {
        let low = self.scale.low;
        let per_unit = (LEVELS - 1) as f64 / (self.scale.high - self.scale.low);
        move |value| ((value - low) * per_unit) as f32
    }

    /// Each pixel takes its nearest test point. NaN is clear.
    pub fn nearest(&self, [width, height]: [usize; 2], pixels: &mut Vec<u32>) {
        let [columns, rows] = self.grid;
        let table = self.scale.table();
        let level = self.level();
        let nearest =
            |cells: usize, pixels: usize| (0..pixels).map(move |pixel| (2 * pixel + 1) * cells / (2 * pixels));
        let across: Vec<usize> = nearest(columns, width).collect();
        let mut levels = vec![0.0; width];
        pixels.resize(width * height, 0);
        for (line, row) in pixels.chunks_exact_mut(width).zip(nearest(rows, height).rev()) {
            let values = &self.values[row * columns..][..columns];
            levels.iter_mut().zip(&across).for_each(|(slot, &column)| *slot = level(values[column]));
            for (pixel, &level) in line.iter_mut().zip(&levels) {
                *pixel = table[whole(limit(level, (LEVELS - 1) as f32)) as usize % LEVELS];
            }
            if let Some(fog) = self.fog {
                for (pixel, column) in line.iter_mut().zip(&across) {
                    *pixel = blend(*pixel, self.fog_pixel, whole(fog.density(row * columns + column)));
                }
            }
            line.iter_mut().zip(&levels).for_each(|(pixel, level)| *pixel = if level.is_nan() { 0 } else { *pixel });
        }
    }

    /// A cubic B-spline through the grid, whose edges are the picture's. Contours are `contour_width` pixels wide.
    pub fn smooth(&self, size: [usize; 2], contour_width: f32, pixels: &mut Vec<u32>) {
        let [width, height] = size;
        let table = self.scale.table();
        let points = 0..self.values.len();
        let spline = |nodes: Vec<f32>| Spline::new(&nodes, self.grid, size);
        let mut nodes: Vec<f32> = self.values.iter().copied().map(self.level()).collect();
        let masked = nodes.iter().fold(false, |masked, node| masked | node.is_nan());
        let mask = masked.then(|| spline(nodes.iter().map(|node| f32::from(node.is_nan())).collect()));
        if masked {
            fill_gaps(&mut nodes, self.grid);
        }
        let levels = spline(nodes);
        let fog = self.fog.map(|fog| spline(points.map(|k| fog.density(k)).collect()));
        let [mut row, mut above, mut amounts] = [(); 3].map(|()| vec![0.0; width]);
        levels.row(1.min(height - 1), &mut above);
        pixels.resize(width * height, 0);
        for (y, line) in pixels.chunks_exact_mut(width).enumerate() {
            levels.row(y, &mut row);
            for (pixel, &level) in line.iter_mut().zip(&row) {
                *pixel = table[whole(limit(level, (LEVELS - 1) as f32)) as usize % LEVELS];
            }
            if contour_width > 0.0 {
                contours(&row, &above, contour_width, line);
            }
            if let Some(fog) = &fog {
                fog.row(y, &mut amounts);
                for (pixel, &density) in line.iter_mut().zip(&amounts) {
                    *pixel = blend(*pixel, self.fog_pixel, whole(limit(density, 256.0)));
                }
            }
            if let Some(mask) = &mask {
                mask.row(y, &mut amounts);
                for (pixel, &hidden) in line.iter_mut().zip(&amounts) {
                    *pixel = *pixel & 0x00ff_ffff | whole(limit((0.6 - hidden) * 1300.0, 255.0)) << 24;
                }
            }
            std::mem::swap(&mut row, &mut above);
        }
    }
}

/// Adds the size of the error at each test point to `errors`.
pub fn absolute_errors(mean: &[f64], truth: &[f64], errors: &mut Vec<f64>) {
    errors.extend(mean.iter().zip(truth).map(|(mean, truth)| (mean - truth).abs()));
}

/// Pixels as red, green, blue and alpha.
pub fn to_bytes(pixels: &[u32], bytes: &mut Vec<[u8; 4]>) {
    bytes.clear();
    bytes.extend(pixels.iter().map(|pixel| pixel.to_le_bytes()));
}

/// Darkens each pixel by its nearness to a contour: the distance in level, over the slope.
fn contours(row: &[f32], above: &[f32], width: f32, line: &mut [u32]) {
    let per_level = BANDS / (LEVELS - 1) as f32;
    let reach = 0.5 + width / 2.0;
    for (((pixel, &level), &right), &above) in line.iter_mut().zip(row).zip(&row[1..]).zip(above) {
        // Half a band's offset keeps a flat plain at the scale's end or middle off every contour.
        let band = level * per_level + 0.5;
        let slope = ((right - level) * (right - level) + (above - level) * (above - level)).sqrt() * per_level;
        let away = (band - ((band + 3.0 * ROUNDER / 2.0) - 3.0 * ROUNDER / 2.0)).abs() / (slope + 1e-9);
        *pixel = blend(*pixel, 0xff20_1008, whole(limit(reach - away, 1.0) * CONTOUR_DARKNESS));
    }
}

/// Gives masked nodes the value of a neighbour, as far out as the spline reaches, so that a coast keeps its colour.
fn fill_gaps(nodes: &mut [f32], [columns, _]: [usize; 2]) {
    for _ in 0..3 {
        let known = nodes.to_vec();
        for (point, node) in nodes.iter_mut().enumerate().filter(|(_, node)| node.is_nan()) {
            let left = point % columns > 0;
            let right = point % columns + 1 < columns;
            let around =
                [point - usize::from(left), point + usize::from(right), point.wrapping_sub(columns), point + columns];
            *node =
                around.iter().filter_map(|&other| known.get(other)).fold(f32::NAN, |found, &value| found.max(value));
        }
    }
    nodes.iter_mut().filter(|node| node.is_nan()).for_each(|node| *node = 0.0);
}

/// The first of four neighbouring nodes, counted from one before the grid, and their weights.
type Taps = (usize, [f32; 4]);

fn taps(nodes: usize, pixels: usize) -> impl DoubleEndedIterator<Item = Taps> {
    (0..pixels).map(move |pixel| {
        let place = (pixel as f32 + 0.5) / pixels as f32 * (nodes - 1) as f32;
        let first = (place as usize).min(nodes - 2);
        let t = place - first as f32;
        let s = 1.0 + first as f32 - place;
        let inner = |t: f32| 4.0 - 6.0 * t * t + 3.0 * t * t * t;
        (first, [s * s * s, inner(t), inner(s), t * t * t].map(|weight| weight / 6.0))
    })
}

/// A grid whose rows are already stretched to the picture's width.
struct Spline {
    /// With one more row before and after, which continue the slope so that the edges keep their values.
    rows: Vec<f32>,
    width: usize,
    down: Vec<Taps>,
}

impl Spline {
    fn new(nodes: &[f32], [columns, count]: [usize; 2], [width, height]: [usize; 2]) -> Self {
        let across: Vec<Taps> = taps(columns, width).collect();
        let mut rows = vec![0.0; width];
        let mut padded = Vec::new();
        for row in nodes.chunks_exact(columns) {
            padded.clear();
            padded.push(2.0 * row[0] - row[1]);
            padded.extend_from_slice(row);
            padded.push(2.0 * row[columns - 1] - row[columns - 2]);
            rows.extend(across.iter().map(|&(first, [a, b, c, d])| {
                let near = &padded[first..first + 4];
                a * near[0] + b * near[1] + c * near[2] + d * near[3]
            }));
        }
        for x in 0..width {
            rows[x] = 2.0 * rows[width + x] - rows[2 * width + x];
            rows.push(2.0 * rows[count * width + x] - rows[(count - 1) * width + x]);
        }
        Self { rows, width, down: taps(count, height).rev().collect() }
    }

    /// The picture's row `y`, counted from the top.
    fn row(&self, y: usize, out: &mut [f32]) {
        let (first, [a, b, c, d]) = self.down[y];
        let [p, q, r, s] = [0, 1, 2, 3].map(|k| &self.rows[(first + k) * self.width..][..self.width]);
        for ((((out, p), q), r), s) in out.iter_mut().zip(p).zip(q).zip(r).zip(s) {
            *out = a * p + b * q + c * r + d * s;
        }
    }
}
