//! A learner's place among the exercises of some lessons.

use super::format::Lesson;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub lesson: usize,
    pub exercise: usize,
}

impl Progress {
    /// Every exercise, in order.
    pub fn all(lessons: &[Arc<Lesson>]) -> impl Iterator<Item = Self> {
        let of = |lesson: usize| (0..lessons[lesson].exercises().len()).map(move |exercise| Self { lesson, exercise });
        (0..lessons.len()).flat_map(of)
    }

    pub fn next(self, lessons: &[Arc<Lesson>]) -> Option<Self> {
        Self::all(lessons).skip_while(|place| *place != self).nth(1)
    }

    pub fn previous(self, lessons: &[Arc<Lesson>]) -> Option<Self> {
        Self::all(lessons).take_while(|place| *place != self).last()
    }
}
