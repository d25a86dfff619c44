//! An exponential without a branch, so that a loop over it can use vector instructions.

use std::f64::consts::LOG2_E;

/// Adding this leaves the nearest whole number in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// ln 2 in two parts. The first ends in enough zeros for its product with any exponent to be exact.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];

/// eˣ for x within ±700, to within a unit or two in the last place, and the same on every platform.
///
/// With x = k ln 2 + r for |r| ≤ ½ ln 2: eˣ = 2ᵏ (1 + r + r²/2! + …).
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * LN_2[0]) - k * LN_2[1];
    let r2 = r * r;
    // Two short chains of products finish sooner than one long one.
    let series = |[a, b, c, d, e, f]: [f64; 6]| {
        1.0 / a + r2 * (1.0 / b + r2 * (1.0 / c + r2 * (1.0 / d + r2 * (1.0 / e + r2 * (1.0 / f)))))
    };
    let even = series([2.0, 24.0, 720.0, 40_320.0, 3_628_800.0, 479_001_600.0]);
    let odd = series([6.0, 120.0, 5_040.0, 362_880.0, 39_916_800.0, 6_227_020_800.0]);
    let near_one = 1.0 + (r + r2 * (even + r * odd));
    f64::from_bits(near_one.to_bits().wrapping_add(rounded.to_bits() << 52))
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_equals_the_plain_exponential() {
        let small = (1..60).flat_map(|k| [0.5f64.powi(k), -(0.5f64.powi(k))]);
        for x in (-20_000..20_000).map(|k| 0.0337 * f64::from(k)).chain(small) {
            assert!((super::exp(x) - libm::exp(x)).abs() <= 2.0 * f64::EPSILON * libm::exp(x), "{x}");
        }
        assert_eq!(super::exp(0.0), 1.0);
    }
}
