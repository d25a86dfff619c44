//! Finds faulty sensors and wild readings, by how much likelier the samples are once a fault is allowed for.
//!
//! Stuck sensors go first, and then wild readings. After that, the author with the most evidence against it is set
//! right, and all are scored again, since a faulty sensor makes those near it look faulty too.

mod charge;
pub mod measures;
mod scatter;
mod scores;
mod shifts;
pub mod stuck;
mod track;
mod verdict;
pub mod wild;

use super::{
    Sample,
    chain::{Account, Group},
};
use charge::{Charge, EVIDENCE};
use measures::{SEVENTH_DECILE, quantile};
use scores::Scores;
use track::Track;
pub use verdict::{Finding, Symptom, Verdict};

/// Fewer samples cannot show what is usual.
const FEW: usize = 12;
/// The most times that all samples are scored.
const ROUNDS: usize = 10;
/// An author that was shifted is cleared only if a shift of that size would now be this many deviations.
const PLAIN_TO_SEE: f64 = 5.0;

pub struct Case<'a> {
    /// As they were read, in any order.
    pub samples: &'a [Sample],
    pub account: Account,
    /// The verdict on an earlier state of the record.
    pub earlier: &'a Verdict,
    /// The [`Screened::misfit`] of authors whose samples are not here.
    pub other_misfits: &'a [f64],
}

pub struct Screened {
    pub verdict: Verdict,
    /// The mean squared score of the first author's readings, before its noise is allowed for.
    pub misfit: Option<f64>,
    /// The chain of all the samples that the verdict keeps, if it is at hand.
    pub groups: Option<Vec<Group>>,
}

pub fn screen(case: &Case) -> Screened {
    let Case { samples, account, earlier, .. } = case;
    let tracks = Track::all(samples);
    let stuck = stuck::find(samples, &tracks, account.prior.kernel.length_scale);
    let mut verdict = Verdict { findings: stuck.into_iter().collect(), ..Verdict::default() };
    let mut upheld: Vec<Charge> = Vec::new();
    let mut misfit = None;
    loop {
        let mut scores = Scores::new(samples, &tracks, &verdict, account);
        if scores.groups.len() < FEW {
            return Screened { verdict, misfit, groups: None };
        }
        // Where a shifted track crosses a sound one, the readings that show the shift can pass for wild ones.
        let mut charges = shift_charges(case, &scores, &verdict);
        let wild = wild::find(&mut scores, account, earlier);
        if !wild.is_empty() {
            charges.extend(shift_charges(case, &scores, &verdict));
        }
        charges.extend(scatter_charges(case, &scores, &verdict));
        misfit = misfit.or_else(|| scatter::misfit(&scores, &scores.tracks[0]));
        let Some(charge) = gravest(case, charges).filter(|_| upheld.len() + 1 < ROUNDS) else {
            acquit_if_all_differ(case, &scores, &upheld, &mut verdict);
            keep_untested(earlier, &scores, &tracks, &mut verdict);
            verdict.wild = wild.iter().map(|&place| (samples[place].agent, samples[place].step)).collect();
            let groups = (verdict == Verdict::default() && upheld.is_empty()).then_some(scores.groups);
            return Screened { verdict, misfit, groups };
        };
        let finding = verdict.findings.get(&charge.author).map_or(charge.finding, |first| both(first, &charge.finding));
        verdict.findings.insert(charge.author, finding);
        upheld.push(charge);
    }
}

/// One finding for an author that was corrected, and is still at odds with the others.
fn both(first: &Finding, second: &Finding) -> Finding {
    let size = |finding: &Finding| match finding.symptom {
        Symptom::Bias(size) | Symptom::Astray(size) => size.abs(),
        Symptom::Noise { variance, .. } => variance.sqrt(),
        Symptom::Stuck => 0.0,
    };
    Finding { symptom: Symptom::Astray(size(first).max(size(second))), onset: first.onset.min(second.onset) }
}

fn needed(case: &Case, author: u32) -> f64 {
    if case.earlier.findings.contains_key(&author) { EVIDENCE / 2.0 } else { EVIDENCE }
}

/// The tracks without a finding.
fn sound<'a>(scores: &'a Scores, verdict: &'a Verdict) -> impl Iterator<Item = &'a Track> {
    scores.tracks.iter().filter(|track| !verdict.findings.contains_key(&track.author))
}

/// The tracks that may be charged. Most of a team is taken to be sound.
fn accused<'a>(case: &Case, scores: &'a Scores, verdict: &'a Verdict) -> impl Iterator<Item = &'a Track> + use<'a> {
    let may_add = sound(scores, verdict).count() + case.other_misfits.len() > verdict.findings.len() + 2;
    scores.tracks.iter().filter(move |track| may_add || verdict.findings.contains_key(&track.author))
}

fn shift_charges(case: &Case, scores: &Scores, verdict: &Verdict) -> Vec<Charge> {
    let usual = scores.usual(SEVENTH_DECILE).max(0.7);
    // Of two that differ, either could be the faulty one.
    let has_witnesses =
        |track: &&Track| sound(scores, verdict).filter(|other| other.author != track.author).nth(1).is_some();
    let tracks = accused(case, scores, verdict).filter(has_witnesses);
    tracks.filter_map(|track| shifts::charge(scores, track, &case.account, usual)).collect()
}

fn scatter_charges(case: &Case, scores: &Scores, verdict: &Verdict) -> Vec<Charge> {
    let misfits: Vec<(u32, f64)> =
        sound(scores, verdict).filter_map(|track| Some((track.author, scatter::misfit(scores, track)?))).collect();
    let charge = |track: &Track| {
        let others = misfits.iter().filter(|other| other.0 != track.author).map(|other| other.1);
        let others = others.chain(case.other_misfits.iter().copied());
        let usual = (others.clone().count() >= 2).then(|| quantile(others, 0.49).max(1e-12))?;
        scatter::charge(scores, track, &case.account, usual)
    };
    accused(case, scores, verdict).filter_map(charge).collect()
}

/// The charge with the most evidence, if that is enough.
fn gravest(case: &Case, charges: Vec<Charge>) -> Option<Charge> {
    let grave = charges.into_iter().filter(|charge| charge.evidence > needed(case, charge.author));
    grave.max_by(|a, b| a.evidence.total_cmp(&b.evidence))
}

/// Stations differ by their sites, and loops pass the same odd ground again and again. So the evidence for a shift
/// counts for less where the sound authors seem shifted too.
fn acquit_if_all_differ(case: &Case, scores: &Scores, upheld: &[Charge], verdict: &mut Verdict) {
    let squares: Vec<f64> = sound(scores, verdict).map(|track| shifts::whole_bias(scores, track).0).collect();
    let spread = (squares.iter().sum::<f64>() / squares.len().max(1) as f64 / 1.5).max(1.0);
    let stands = |charge: &Charge| {
        matches!(charge.finding.symptom, Symptom::Noise { .. })
            || charge.evidence > spread * needed(case, charge.author)
    };
    verdict.findings.retain(|&author, finding| {
        finding.symptom == Symptom::Stuck || upheld.iter().any(|charge| charge.author == author && stands(charge))
    });
}

/// An earlier finding stands while the record has too little to clear its author.
fn keep_untested(earlier: &Verdict, scores: &Scores, tracks: &[Track], verdict: &mut Verdict) {
    for (&author, finding) in &earlier.findings {
        let since = |track: &Track| {
            let places = track.places.iter().copied().filter(|&place| scores.samples[place].step >= finding.onset);
            Track { author, places: places.collect() }
        };
        let track = tracks.iter().find(|track| track.author == author).map(since);
        let is_cleared = track.is_some_and(|track| match finding.symptom {
            Symptom::Bias(size) | Symptom::Astray(size) => {
                shifts::whole_bias(scores, &track).1 * size * size > PLAIN_TO_SEE * PLAIN_TO_SEE
            }
            Symptom::Noise { .. } => track.places.len() >= FEW,
            Symptom::Stuck => track
                .places
                .windows(2)
                .any(|pair| !stuck::is_repeat(&scores.samples[pair[0]], &scores.samples[pair[1]])),
        });
        if !is_cleared {
            verdict.findings.entry(author).or_insert(*finding);
        }
    }
}
