//! How an answer did.

use super::Mark;

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    /// In the order of the challenge's marks.
    pub marks: Vec<Achieved>,
}

/// What an answer got on one mark.
#[derive(Clone, Debug, PartialEq)]
pub struct Achieved {
    pub value: f64,
    pub is_met: bool,
    pub is_bonus: bool,
}

impl Achieved {
    pub(super) fn new(mark: &Mark, value: f64) -> Self {
        Self { value, is_met: mark.is_met_by(value), is_bonus: mark.bonus }
    }
}

impl Verdict {
    pub fn has_passed(&self) -> bool {
        self.marks.iter().all(|mark| mark.is_met || mark.is_bonus)
    }

    pub fn marks_met(&self) -> usize {
        self.marks.iter().filter(|mark| mark.is_met).count()
    }

    /// Such as "Passed, with 2 of 3 marks".
    pub fn summary(&self) -> String {
        let outcome = if self.has_passed() { "Passed" } else { "Not passed" };
        match self.marks.len() {
            1 => outcome.into(),
            marks => format!("{outcome}, with {} of {marks} marks", self.marks_met()),
        }
    }
}
