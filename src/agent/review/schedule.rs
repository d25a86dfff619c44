//! When an agent reviews, fits and changes its kernel. Each grows rarer with the run, which keeps a step's cost flat.

use super::ledger::Ledger;

/// Reviews are at least this many steps apart, and otherwise this share of the steps so far.
const SHORTEST_GAP: u32 = 3;
const GAP_SHARE: u32 = 6;
/// Where agents screen, they are never farther apart than this.
const LONGEST_GAP: u32 = 150;
/// Nor do more than this many ledgers' worth of observations arrive between them.
const MOST_ARRIVALS: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Schedule {
    pub reviews: usize,
    /// The step and the number of arrivals at the last review.
    reviewed_at: u32,
    arrivals: usize,
    /// The steps of the last review that an alarm brought forward, of the last fit, and of the last change of kernel.
    hurried_at: u32,
    fitted_at: u32,
    changed_at: u32,
}

fn is_long_after(step: u32, last: u32) -> bool {
    step >= last + last / GAP_SHARE
}

impl Schedule {
    /// Whether to review at the end of `step`. If so, it notes that review.
    pub fn starts_review(&mut self, step: u32, ledger: &Ledger, screens: bool, has_alarm: bool) -> bool {
        let waited = step - self.reviewed_at;
        let gap = (self.reviewed_at / GAP_SHARE).max(SHORTEST_GAP);
        let gap = if screens { gap.min(LONGEST_GAP) } else { gap };
        let is_flooded = screens && ledger.arrivals - self.arrivals >= MOST_ARRIVALS * ledger.room;
        let is_hurried = has_alarm && step >= self.hurried_at + gap && waited >= SHORTEST_GAP;
        if is_hurried {
            self.hurried_at = step;
        }
        let is_due = waited >= gap || is_flooded || is_hurried;
        if is_due {
            self.reviews += 1;
            self.reviewed_at = step;
            self.arrivals = ledger.arrivals;
        }
        is_due
    }

    /// Whether the review at `step` fits the kernel. If so, it notes that fit.
    pub fn starts_fit(&mut self, step: u32, ledger: &Ledger) -> bool {
        let is_due = ledger.arrivals <= ledger.room || is_long_after(step, self.fitted_at);
        if is_due {
            self.fitted_at = step;
        }
        is_due
    }

    pub fn allows_change(&self, step: u32) -> bool {
        is_long_after(step, self.changed_at)
    }

    pub fn note_change(&mut self, step: u32) {
        self.changed_at = step;
    }
}
