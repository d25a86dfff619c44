//! Does a study's pieces, in any order and on any number of cores, and adds up their figures in order.

use super::{
    draws::Draws,
    kind::Study,
    report::Report,
    tally::{Sheet, Tally},
};
use crate::{error::Result, experiment::play::Clock};
use std::collections::{BTreeMap, BTreeSet};

/// A job in progress.
pub struct Runner {
    study: Box<dyn Study>,
    progress: Progress,
}

struct Progress {
    tally: Tally,
    /// How many pieces are done, and what they have written themselves.
    written: Report,
    /// Sheets that have come before their turn.
    early: BTreeMap<usize, Sheet>,
    /// The methods that have had a warning. Those of later runs would differ only in their figures.
    warned: BTreeSet<String>,
}

impl Progress {
    fn absorb(&mut self, piece: usize, sheet: Sheet) {
        self.early.insert(piece, sheet);
        while let Some(mut sheet) = self.early.remove(&self.written.done) {
            self.written.done += 1;
            self.tally.add(&sheet);
            sheet.written.notes.retain(|note| !self.written.notes.contains(note));
            self.written.append(sheet.written);
            for (method, warning) in sheet.warnings {
                if self.warned.insert(method.clone()) {
                    self.written.notes.push(format!("In a run of “{method}”: {warning}"));
                }
            }
        }
    }
}

fn measure(study: &dyn Study, piece: usize, now: Clock) -> Sheet {
    study.measure(piece, now).unwrap_or_else(|error| {
        let mut sheet = Sheet::default();
        sheet.written.notes.push(format!("Left out: {error}."));
        sheet
    })
}

impl Runner {
    pub(super) fn of(study: Box<dyn Study>) -> Result<Self> {
        study.cost().check(study.pieces())?;
        let written = Report { total: study.pieces(), ..Report::default() };
        let tally = Tally::new(study.draws().map_or(1, Draws::cluster));
        Ok(Self { progress: Progress { tally, written, early: BTreeMap::new(), warned: BTreeSet::new() }, study })
    }

    pub fn pieces(&self) -> usize {
        self.progress.written.total
    }

    pub fn is_done(&self) -> bool {
        self.progress.written.done == self.pieces()
    }

    #[cfg(feature = "cli")]
    pub(super) fn tally(&self) -> &Tally {
        &self.progress.tally
    }

    /// How many pieces may be in hand together, up to `most`.
    pub fn at_once(&self, most: usize) -> usize {
        self.study.cost().at_once(most.min(self.pieces()))
    }

    /// Does one piece, such as one run. Any runner of the same job can absorb its sheet.
    pub fn measure(&self, piece: usize, now: Clock) -> Sheet {
        measure(&*self.study, piece, now)
    }

    /// Sheets are added up in the order of their pieces, so the order in which they come changes no figure.
    pub fn absorb(&mut self, piece: usize, sheet: Sheet) {
        self.progress.absorb(piece, sheet);
    }

    /// Everything known so far.
    pub fn report(&self) -> Report {
        let Progress { tally, written, .. } = &self.progress;
        let mut report = Report { done: written.done, total: written.total, ..Report::default() };
        report.remarks = self.study.draws().map(Draws::remarks).unwrap_or_default();
        self.study.report(tally, &mut report);
        report.append(written.clone());
        report
    }

    /// Does all the pieces on every core. Each thread takes the next piece as soon as it is free, so none waits.
    #[cfg(feature = "cli")]
    pub fn finish(&mut self, now: &(dyn Fn() -> f64 + Sync), on_piece: &(dyn Fn() + Sync)) {
        let threads = self.at_once(rayon::current_num_threads());
        let study = &*self.study;
        let shared = std::sync::Mutex::new((self.progress.written.done..self.pieces(), &mut self.progress));
        // A thread that panics poisons the lock, and the others then stop too.
        let next = || shared.lock().ok()?.0.next();
        let work = || {
            while let Some(piece) = next() {
                let sheet = measure(study, piece, now);
                if let Ok(mut shared) = shared.lock() {
                    shared.1.absorb(piece, sheet);
                }
                on_piece();
            }
        };
        std::thread::scope(|scope| {
            (1..threads).for_each(|_| _ = scope.spawn(work));
            work();
        });
    }
}
