//! Chooses among fits by how well each predicts what was left out.
//!
//! The most likely fit explains each sensor's own readings, lasting errors and all. A map is wanted where no sensor is,
//! so that fit has a rival, which is fitted to predicting whole stations or tracks from the others.

use super::{
    changing::Record,
    holdout::{Check, Holdout, Part},
    neighbourhood::{self, Hypothesis},
    screening::{Suspect, screen},
    space::{self, Fitted},
};
use crate::gp::{Sample, kernel::KernelKind};

/// A rival to the most likely fit, or a change under tracks, must have less than this share of the other's error.
const CLEARLY_BETTER: f64 = 0.9;

/// The fits that may be chosen.
pub struct Candidates<'a> {
    /// The kernel of a static field.
    pub kind: KernelKind,
    /// The kernels that a changing field may have.
    pub changing_kinds: &'a [KernelKind],
    /// Whether the field changes. Left open, the samples decide.
    pub changing: Option<bool>,
    /// The domain's longer side, which sets the length scale where the data cannot.
    pub span: f64,
}

pub struct Selected {
    pub fitted: Fitted,
    /// `None` if the samples are too few to leave some out.
    pub check: Option<Check>,
    /// These agents and these readings had no say in the fit.
    pub suspects: Vec<Suspect>,
    pub wild: Vec<Sample>,
}

type Tested = (Fitted, Option<Check>);

/// There is at least one sample. The fit is static, whatever is asked, if they are too few to show a change.
pub fn select(mut samples: Vec<Sample>, candidates: &Candidates) -> Selected {
    neighbourhood::sort(&mut samples);
    let suspects = screen(&samples);
    let wild = suspects.readings.iter().map(|&index| samples[index]).collect();
    samples = suspects.sound(&samples);
    let holdout = Holdout::new(&samples);
    let record = Record::new(&samples);
    let with_rival = |likeliest: Fitted| -> Tested {
        let test =
            |fitted: &Fitted| Some(holdout.as_ref()?.check(&Hypothesis { prior: fitted.prior, noise: fitted.noise }));
        let own = test(&likeliest);
        let rival = record.as_ref().zip(holdout.as_ref()).map(|(record, holdout)| record.best_for(holdout, &likeliest));
        let other = rival.as_ref().and_then(test);
        match rival.filter(|_| own.zip(other).is_some_and(|(own, other)| other.error < CLEARLY_BETTER * own.error)) {
            Some(rival) => (rival, other),
            None => (likeliest, own),
        }
    };
    let still = || {
        let data: Vec<[f64; 3]> = samples.iter().map(|sample| [sample.at[0], sample.at[1], sample.value]).collect();
        with_rival(space::most_likely(candidates.kind, &space::subsample(&data), candidates.span))
    };
    let changing = record.as_ref().and_then(|record| match candidates.changing {
        Some(true) => record.most_likely(candidates.changing_kinds),
        Some(false) => None,
        None => record.if_changing(candidates.changing_kinds),
    });
    let (fitted, check) = match changing.map(with_rival) {
        None => still(),
        // A station shows a change at one place. Along a track, the sensor's own drifting error looks just like one.
        Some((fitted, Some(check))) if candidates.changing.is_none() && check.part != Part::Station => {
            // Where a team's tracks say nothing of each other, the test settles nothing.
            let is_alone = samples.iter().all(|sample| sample.agent == samples[0].agent);
            let is_as_good =
                |still: Check| check.error > CLEARLY_BETTER * still.error && (is_alone || still.beats_average());
            Some(still()).filter(|still| still.1.is_some_and(is_as_good)).unwrap_or((fitted, Some(check)))
        }
        Some(changing) => changing,
    };
    Selected { fitted, check, suspects: suspects.authors, wild }
}
