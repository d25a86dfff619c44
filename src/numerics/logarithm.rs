//! A natural logarithm without a branch, so that a loop over it can use vector instructions.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

const FRACTION_BITS: u32 = 52;
/// A whole number placed in the fraction of this is that much larger, which converts it with one subtraction.
const SHIFTER: f64 = (1u64 << FRACTION_BITS) as f64;

/// ln x for a positive normal number, to within a few units in the last place, and the same on every platform.
///
/// With x = 2ᵉ·m for m in [√½, √2), and s = (m − 1)/(m + 1): ln x = e ln 2 + 2 (s + s³/3 + s⁵/5 + …).
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    let one = 1f64.to_bits();
    let least = FRAC_1_SQRT_2.to_bits();
    let bits = x.to_bits().wrapping_add(one - least);
    let exponent = f64::from_bits(SHIFTER.to_bits() | bits >> FRACTION_BITS) - (SHIFTER + 1023.0);
    let m = f64::from_bits((bits & ((1 << FRACTION_BITS) - 1)) + least);
    let s = (m - 1.0) / (m + 1.0);
    let s2 = s * s;
    let s4 = (s * s) * (s * s);
    // Two short chains of products finish sooner than one long one.
    let series =
        |[a, b, c, d, e]: [f64; 5]| 2.0 / a + s4 * (2.0 / b + s4 * (2.0 / c + s4 * (2.0 / d + s4 * (2.0 / e))));
    let tail = series([3.0, 7.0, 11.0, 15.0, 19.0]) + s2 * series([5.0, 9.0, 13.0, 17.0, 21.0]);
    exponent * LN_2 + s * (2.0 + s2 * tail)
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_equals_the_plain_logarithm() {
        let wide = (-2000..2000).map(|k| libm::exp(0.337 * f64::from(k)));
        let near_one = (1..52).flat_map(|k| [1.0 + 0.5f64.powi(k), 1.0 - 0.5f64.powi(k)]);
        for x in wide.chain(near_one).chain((500..3000).map(|k| f64::from(k) / 1000.0)) {
            assert!((super::ln(x) - libm::log(x)).abs() <= 3.0 * f64::EPSILON * libm::log(x).abs(), "{x}");
        }
    }
}
