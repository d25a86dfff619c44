//! A quick look at each reading as it arrives, since a review may be many steps away.

use super::ledger::Ledger;
use crate::gp::{
    Sample,
    chain::{Account, Group},
    screening::{Verdict, measures::WILD, stuck, wild},
};

/// A reading has jumped if it is this many deviations from its author's last.
const JUMP: f64 = 3.5;
/// So many repeats in a row call for a review.
const REPEATS: u32 = 4;
/// That review waits for this many steps, in which a fault shows what it is.
const PATIENCE: u32 = 8;

/// An author's last reading.
#[derive(Clone, Copy, Debug)]
struct Latest {
    sample: Sample,
    /// How many in a row have been the same.
    repeats: u32,
    has_jumped: bool,
}

#[derive(Clone, Debug)]
pub struct Watch {
    /// By author.
    latest: Vec<Option<Latest>>,
    /// The step of the first reading since the last review that one should look into.
    alarm: Option<u32>,
}

impl Watch {
    pub fn new(agents: usize) -> Self {
        Self { latest: vec![None; agents], alarm: None }
    }

    pub fn is_due(&self, step: u32) -> bool {
        self.alarm.is_some_and(|alarm| step >= alarm + PATIENCE)
    }

    /// Notes a review at `step`, which may have come too soon to see what the alarm was about.
    pub fn calm(&mut self, step: u32) {
        self.alarm.take_if(|alarm| step >= *alarm + PATIENCE);
    }

    /// Whether a reading should be kept from the maps until the next review.
    pub fn holds_back(&mut self, sample: &Sample, account: &Account, verdict: &Verdict, ledger: &Ledger) -> bool {
        let last = self.latest[sample.agent as usize];
        let repeats = last.filter(|last| stuck::is_repeat(&last.sample, sample)).map_or(0, |last| last.repeats + 1);
        let has_jumped = last.is_some_and(|last| jumps(&last.sample, sample, account));
        self.latest[sample.agent as usize] = Some(Latest { sample: *sample, repeats, has_jumped });
        if verdict.findings.contains_key(&sample.agent) {
            return false;
        }
        let spikes = verdict.is_suspect(sample.agent);
        if repeats == REPEATS || (has_jumped && !spikes) {
            self.alarm.get_or_insert(sample.step);
        }
        // The second of two spikes in a row makes no jump.
        let follows_spike = last.is_some_and(|last| last.has_jumped && verdict.apply(&last.sample).is_none());
        (has_jumped || follows_spike) && is_wild(sample, account, ledger, if spikes { wild::WILD_AGAIN } else { WILD })
    }
}

fn jumps(last: &Sample, sample: &Sample, Account { prior, roughness }: &Account) -> bool {
    let change = sample.value - last.value;
    let allowed =
        |lost: f64| JUMP * JUMP * (2.0 * (prior.kernel.signal_variance * lost + roughness) + last.noise + sample.noise);
    // Most changes are within the noise, and need no kernel.
    change * change > allowed(0.0) && change * change > allowed(1.0 - last.correlation(sample, &prior.kernel))
}

fn is_wild(sample: &Sample, account: &Account, ledger: &Ledger, deviations: f64) -> bool {
    let samples: Vec<Sample> = ledger.recently_believed().map(|known| known.sample).chain([*sample]).collect();
    let known: Vec<u32> = (0..samples.len() as u32 - 1).collect();
    let around = Group::around(&samples, known.len(), &known, &account.prior);
    let solved = around.solve(&samples, account);
    solved.score().abs() > deviations
        && wild::stands_out(&samples, &around, solved.score() * solved.deviation(), account)
}
