//! What every kind of study provides.

use super::{
    cost::Cost,
    report::Report,
    tally::{Sheet, Tally},
};
use crate::error::Result;

/// A clock in milliseconds, which may tick as seldom as once a millisecond.
pub type Clock<'a> = &'a dyn Fn() -> f64;

pub trait Study: Sync {
    fn pieces(&self) -> usize;

    /// How many pieces in a row share a field, and so are not independent.
    fn cluster(&self) -> usize {
        1
    }

    /// For one piece.
    fn cost(&self) -> Cost;

    /// Depends on no other piece, so pieces may run in any order.
    fn measure(&self, piece: usize, now: Clock) -> Result<Sheet>;

    /// Adds what follows from the figures so far.
    fn report(&self, tally: &Tally, report: &mut Report);
}
