//! Figures as they stand in tables.

use crate::words::{rounded, significant};

pub fn figure(value: f64) -> String {
    significant(value, 3)
}

pub fn percent(share: f64) -> String {
    if share.is_finite() { format!("{:.1}%", 100.0 * share) } else { figure(share) }
}

pub fn yes(holds: bool) -> String {
    if holds { "yes" } else { "no" }.into()
}

/// To three figures, upwards so that a σ_f² which meets the condition still does. The last bits do not count.
pub fn rounded_up(value: f64) -> f64 {
    let (near, unit) = (rounded(value, 3), libm::pow(10.0, libm::log10(value).floor() - 2.0));
    if near >= value * (1.0 - 1e-14) { near } else { rounded(near + unit, 3) }
}

#[test]
fn rounding_up_never_lowers_a_value() {
    assert_eq!([17.12, 17.1, 17.2 + 4e-15, 999.2].map(rounded_up), [17.2, 17.1, 17.2, 1000.0]);
}
