//! Figures as they stand in tables.

use crate::words::significant;

pub fn figure(value: f64) -> String {
    significant(value, 3)
}

pub fn percent(share: f64) -> String {
    if share.is_finite() { format!("{:.1}%", 100.0 * share) } else { figure(share) }
}

pub fn yes(holds: bool) -> String {
    if holds { "yes" } else { "no" }.into()
}
