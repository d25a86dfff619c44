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

/// The other values are judged from at most this many.
const JUDGED: usize = 100_000;

/// What a list of numbers holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Numbers {
    /// Small codes such as 99.9 are ordinary places.
    Coordinates,
    /// A plateau, such as the sea, is ordinary.
    Cells,
    /// A round number that comes up again and again, far from the others, is a code too.
    Readings,
}

fn is_listed(value: f64) -> bool {
    let size = value.abs();
    let is_nines = |power: f64| {
        (power - 1.001..power).contains(&size)
            && [1.0, 0.1, 0.01, 1e-3, 1e-4].iter().any(|gap| ((power - size) / gap - 1.0).abs() < 1e-4)
    };
    size >= 99.0 && ([1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10].into_iter().any(is_nines) || CODES.contains(&value))
}

/// The greatest or least value if it is round, comes up several times, and lies apart from varied others.
fn repeated_extreme(sorted: &[f64]) -> Option<f64> {
    [*sorted.last()?, sorted[0]].into_iter().find(|&code| {
        let others = &sorted[sorted.partition_point(|&value| value == code && code == sorted[0])..];
        let others = &others[..others.partition_point(|&value| value != code)];
        let [low, .., high] = *others else { return false };
        let edge = code.clamp(low, high);
        let widths = if code * edge < 0.0 { 1.0 } else { 2.0 };
        (code % 100.0 == 0.0 || [127.0, -128.0, 255.0].contains(&code))
            && sorted.len() - others.len() >= 3
            && others.chunk_by(|a, b| a == b).count() >= 8
            && (code - edge).abs() > widths * (high - low)
    })
}

/// Turns codes such as −9999 into NaN where they lie far outside the other values, and gives each with its place.
pub fn take_codes(values: &mut [f64], numbers: Numbers) -> Vec<(usize, f64)> {
    let is_listed = |value: f64| (numbers != Numbers::Coordinates || value.abs() >= 999.0) && is_listed(value);
    if numbers != Numbers::Readings && !values.iter().copied().any(is_listed) {
        return Vec::new();
    }
    let mut others: Vec<f64> =
        values.iter().copied().filter(|&value| value.abs() < 1e15 && !is_listed(value)).collect();
    others = others.iter().copied().step_by(others.len().div_ceil(JUDGED).max(1)).collect();
    others.sort_unstable_by(f64::total_cmp);
    let repeated = repeated_extreme(&others).filter(|_| numbers == Numbers::Readings);
    // A spike, a slip such as −998 or a row of zeros must not make a code look at home.
    let Some(&least) = others.first() else { return Vec::new() };
    let [low, high] = core(&others, 0.0).unwrap_or([least, others[others.len() - 1]]);
    let is_far = |code: f64| {
        let edge = code.clamp(low, high);
        let unlike = !(0.5..=2.0).contains(&(code / edge));
        let enough = others.len() >= if (0.0..999.0).contains(&code) { 5 } else { 2 };
        (numbers != Numbers::Coordinates
            && USUAL.contains(&code)
            && code < 5.0 * others[others.len() / 2]
            && !is_reached(&others, code))
            || (enough && unlike && (code - edge).abs() > 2.0 * (high - low))
    };
    let is_code = |value: f64| Some(value) == repeated || (is_listed(value) && is_far(value));
    let codes: Vec<(usize, f64)> = values.iter().copied().enumerate().filter(|&(_, value)| is_code(value)).collect();
    codes.iter().for_each(|&(place, _)| values[place] = f64::NAN);
    codes
}

/// Whether varied values lead down to a negative code, as a few deep soundings do to −999.
fn is_reached(sorted: &[f64], code: f64) -> bool {
    sorted[..sorted.partition_point(|&value| value < code / 5.0)].chunk_by(|a, b| a == b).count() > 3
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

/// The rows whose clock was not set, from each row with its seconds since 1970. They lie years from the rest, and are
/// few, or else count from where clocks start.
pub fn unset_clocks(mut times: Vec<(usize, f64)>) -> Vec<usize> {
    const YEAR: f64 = 31_556_952.0;
    // 1900, 1970, GPS's start in 1980, and 2000.
    const STARTS: [f64; 4] = [-2_208_988_800.0, 0.0, 315_964_800.0, 946_684_800.0];
    times.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut spells: Vec<&[(usize, f64)]> = times.chunk_by(|a, b| b.1 - a.1 < 5.0 * YEAR).collect();
    let is_unset = |spell: &[(usize, f64)]| STARTS.iter().any(|start| (spell[0].1 - start).abs() < YEAR / 50.0);
    spells.sort_by_key(|spell| (!is_unset(spell), spell.len()));
    let Some(main) = spells.pop().filter(|_| spells.len() <= 3) else { return Vec::new() };
    let length = main[main.len() - 1].1 - main[0].1;
    let is_stray = |spell: &&[(usize, f64)]| {
        length > 0.0
            && (spell[0].1 - main[0].1).abs() > 5.0 * length
            && (is_unset(spell) || 10 * spell.len() < main.len())
    };
    spells.into_iter().filter(is_stray).flatten().map(|&(row, _)| row).collect()
}
