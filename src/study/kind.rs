//! What every kind of study provides.

use super::{
    cost::Cost,
    draws::Draws,
    report::Report,
    tally::{Sheet, Tally},
};
use crate::{error::Result, experiment::play::Clock};

pub trait Study: Sync {
    /// The random runs that are its pieces, if it has any.
    fn draws(&self) -> Option<&Draws> {
        None
    }

    fn pieces(&self) -> usize {
        self.draws().map_or(1, Draws::runs)
    }

    /// For one piece.
    fn cost(&self) -> Cost;

    /// Depends on no other piece, so pieces may run in any order.
    fn measure(&self, piece: usize, now: Clock) -> Result<Sheet>;

    /// Adds what follows from the figures so far.
    fn report(&self, tally: &Tally, report: &mut Report);
}
