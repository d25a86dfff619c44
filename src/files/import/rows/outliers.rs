//! Numbers that lie far from the rest: codes for a missing value, positions without a fix, and spikes.

use crate::world::{Point, grid::Domain};

/// What instruments write for no value, besides runs of nines: the ends of integer types, and a few habits.
const CODES: [f64; 16] = [
    -127.0,
    -888.0,
    -8_888.0,
    -32_766.0,
    -32_767.0,
    -32_768.0,
    32_767.0,
    65_535.0,
    -327.67,
    -327.68,
    327.67,
    655.35,
    -2_147_483_647.0,
    -2_147_483_648.0,
    2_147_483_647.0,
    4_294_967_295.0,
];
/// These are no reading of anything that is otherwise positive.
const USUAL: [f64; 8] = [-999.0, -999.9, -999.99, -9_999.0, -9_999.9, -9_999.99, -99_999.0, -32_768.0];
/// A spike lies this many times farther from the other values than those spread.
const GAP: f64 = 4.0;

fn is_code(value: f64) -> bool {
    if value.abs() < 99.0 || value.is_nan() {
        return false;
    }
    let short = libm::pow(10.0, libm::log10(value.abs()).ceil()) - value.abs();
    [1.0, 0.1, 0.01, 1e-3, 1e-4].iter().any(|gap| (short / gap - 1.0).abs() < 1e-4) || CODES.contains(&value)
}

/// Turns codes such as −9999 into NaN where they lie far outside the other values, and gives their places.
///
/// In a column of coordinates, small codes such as 99.9 are ordinary places.
pub fn mask_codes(values: &mut [f64], coordinates: bool) -> Vec<usize> {
    let is_code = |value: f64| (!coordinates || value.abs() >= 999.0) && is_code(value);
    let places: Vec<usize> = (0..values.len()).filter(|&place| is_code(values[place])).collect();
    if places.is_empty() {
        return places;
    }
    let mut others: Vec<f64> = values.iter().copied().filter(|&value| value.abs() < 1e15 && !is_code(value)).collect();
    others.sort_unstable_by(f64::total_cmp);
    let Some(&least) = others.first() else { return Vec::new() };
    // A spike or a row of zeros must not make a code look at home.
    let [low, high] = core(&others, 0.0).unwrap_or([least, others[others.len() - 1]]);
    let is_far = |code: f64| {
        let edge = code.clamp(low, high);
        let unlike = !(0.5..=2.0).contains(&(code / edge));
        let enough = others.len() >= if (0.0..999.0).contains(&code) { 5 } else { 2 };
        (!coordinates && USUAL.contains(&code) && code < 5.0 * least)
            || (enough && unlike && (code - edge).abs() > 2.0 * (high - low))
    };
    let places: Vec<usize> = places.into_iter().filter(|&place| is_far(values[place])).collect();
    places.iter().for_each(|&place| values[place] = f64::NAN);
    places
}

/// The range that the middle of sorted values reaches without a wide gap. `None` if they are too few to tell.
fn core(sorted: &[f64], least_width: f64) -> Option<[f64; 2]> {
    let trimmed = (sorted.len() / 10).max(2).min(sorted.len() / 5);
    let mut first = trimmed;
    let mut last = sorted.len().checked_sub(trimmed + 1).filter(|_| sorted.len() >= 6)?;
    loop {
        let width = Some(sorted[last] - sorted[first]).filter(|&width| width > 0.0).unwrap_or(least_width);
        let reaches = |gap: f64| gap <= GAP * width || width == 0.0;
        if first > 0 && reaches(sorted[first] - sorted[first - 1]) {
            first -= 1;
        } else if last + 1 < sorted.len() && reaches(sorted[last + 1] - sorted[last]) {
            last += 1;
        } else {
            return Some([sorted[first], sorted[last]]);
        }
    }
}

/// The range outside which a value is a spike.
pub fn usual_values(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let mut sorted: Vec<f64> = values.collect();
    sorted.sort_unstable_by(f64::total_cmp);
    core(&sorted, 0.1 * sorted.get(sorted.len() / 2)?.abs())
}

/// The rectangle outside which a position is a jump.
pub fn usual_places(places: impl Iterator<Item = Point> + Clone) -> Option<Domain> {
    let range = |axis: usize| {
        let mut sorted: Vec<f64> = places.clone().map(|at| at[axis]).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        core(&sorted, 0.0)
    };
    let core = Domain { x: range(0)?, y: range(1)? };
    // A straight run has no breadth, and a step aside from it is no jump.
    let widen = |[low, high]: [f64; 2]| [low - GAP * core.span(), high + GAP * core.span()];
    Some(Domain { x: widen(core.x), y: widen(core.y) })
}

/// Whether 0, 0 lies far from `others`, as what a receiver writes before its first fix does.
pub fn is_origin_far(others: impl Iterator<Item = Point> + Clone, degrees: bool) -> bool {
    let extent = Domain::around(others.clone());
    let count = others.clone().count();
    let nearest = others.map(|[x, y]| libm::hypot(x, y)).fold(f64::INFINITY, f64::min);
    if count < 2 {
        false
    } else if degrees {
        let is_amid = extent.clamp([0.0; 2]) == [0.0; 2];
        nearest > 1.0 && nearest > (if is_amid { 4.0 } else { 2.0 }) * extent.span() / (count.min(400) as f64).sqrt()
    } else {
        nearest > 1e4 && nearest > 10.0 * extent.span()
    }
}
