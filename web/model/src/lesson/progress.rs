//! A learner's place among the exercises.

use super::{
    catalogue::{LESSONS, Lesson},
    exercise::Exercise,
    scene,
};
use crate::editor::{
    snapshot::Snapshot,
    view::{Layout, Quantity, Shown, View},
};
use lidgpr::unstable::error::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub lesson: usize,
    pub exercise: usize,
}

impl Progress {
    /// Every exercise, in order.
    pub fn all() -> impl Iterator<Item = Self> {
        let of = |lesson: usize| (0..LESSONS[lesson].exercises().len()).map(move |exercise| Self { lesson, exercise });
        (0..LESSONS.len()).flat_map(of)
    }

    pub fn next(self) -> Option<Self> {
        Self::all().skip_while(|place| *place != self).nth(1)
    }

    pub fn previous(self) -> Option<Self> {
        Self::all().take_while(|place| *place != self).last()
    }

    pub fn ends_its_lesson(self) -> bool {
        self.next().is_none_or(|next| next.lesson != self.lesson)
    }

    pub fn parts(self) -> (&'static Lesson, &'static Exercise) {
        (&LESSONS[self.lesson], &LESSONS[self.lesson].exercises()[self.exercise])
    }

    pub fn scene(self) -> Result<Snapshot> {
        let (Lesson { practice, .. }, exercise) = self.parts();
        let shown = Shown::of(&[Quantity::Variance]);
        let view = View { layout: Layout::Workbench, shown, ..View::default() };
        exercise.scene.start(scene::edited(scene::named(&practice.preset)?, &practice.edits)?, view)
    }

    pub fn solution(self) -> Result<Snapshot> {
        self.parts().1.solution.after(self.scene()?)
    }
}
