//! What screening has found, and what is done about it.

use crate::gp::Sample;
use std::collections::{BTreeMap, BTreeSet};

/// A corrected reading keeps this share of its bias as a deviation, since the bias is only an estimate.
const LEFT_OF_BIAS: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symptom {
    /// Its readings are too high by this much, which is taken off them.
    Bias(f64),
    /// They have this much more noise variance, and count for that much less, or for nothing if it swamps the field.
    Noise { variance: f64, is_swamped: bool },
    /// They differ from the others' by about this much, as with a drift or a flipped sign. They are left out.
    Astray(f64),
    /// They no longer change, and are left out.
    Stuck,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Finding {
    pub symptom: Symptom,
    /// The first step that it applies to.
    pub onset: u32,
}

impl Finding {
    /// Whether the readings are of little use or none.
    pub fn discredits(&self) -> bool {
        !matches!(self.symptom, Symptom::Bias(_))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Verdict {
    /// By author.
    pub findings: BTreeMap<u32, Finding>,
    /// Single readings that are left out, each as its author and step.
    pub wild: BTreeSet<(u32, u32)>,
}

impl Verdict {
    /// The sample as a map should take it, if at all.
    pub fn apply(&self, sample: &Sample) -> Option<Sample> {
        if self.wild.contains(&(sample.agent, sample.step)) { None } else { self.apply_findings(sample) }
    }

    /// The same, even if it is a wild one.
    pub fn apply_findings(&self, &sample: &Sample) -> Option<Sample> {
        let finding = self.findings.get(&sample.agent).filter(|finding| sample.step >= finding.onset);
        match finding.map(|finding| finding.symptom) {
            None => Some(sample),
            Some(Symptom::Bias(bias)) => {
                let left = LEFT_OF_BIAS * bias;
                Some(Sample { value: sample.value - bias, noise: sample.noise + left * left, ..sample })
            }
            Some(Symptom::Noise { variance, is_swamped: false }) => {
                Some(Sample { noise: sample.noise + variance, ..sample })
            }
            Some(Symptom::Noise { .. } | Symptom::Astray(_) | Symptom::Stuck) => None,
        }
    }

    pub fn wild_count(&self, author: u32) -> usize {
        self.wild.range((author, 0)..=(author, u32::MAX)).count()
    }

    /// One wild reading can happen to any sensor.
    pub fn is_suspect(&self, author: u32) -> bool {
        self.findings.contains_key(&author) || self.wild_count(author) > 1
    }
}
