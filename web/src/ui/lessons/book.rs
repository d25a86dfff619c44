//! The lessons that are being read, and the addresses of their parts.

use crate::ui::platform::address;
use lidgpr_model::lesson::{catalogue::LESSONS, format::Lesson, passage::Passage, progress::Progress};
use std::{rc::Rc, sync::Arc};

/// The built-in lessons, or one lesson from elsewhere.
#[derive(Clone)]
pub struct Book {
    pub lessons: Rc<[Arc<Lesson>]>,
    /// The fragment that opens a lesson from elsewhere.
    own: Option<Rc<str>>,
}

impl PartialEq for Book {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.lessons, &other.lessons)
    }
}

/// A passage, by its lesson and its place in that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(pub usize, pub usize);

/// What the address asks for: `lessons`, `lessons=graph` or `lessons=graph&exercise=2`.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Index,
    Lesson(usize),
    Exercise(Progress),
}

impl Book {
    pub fn built_in() -> Self {
        Self { lessons: LESSONS.as_slice().into(), own: None }
    }

    pub fn of(lesson: Arc<Lesson>, fragment: &str) -> Self {
        Self { lessons: Rc::new([lesson]), own: Some(fragment.into()) }
    }

    pub fn is_built_in(&self) -> bool {
        self.own.is_none()
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        let of = |lesson: usize| (0..self.lessons[lesson].passages.len()).map(move |passage| Place(lesson, passage));
        (0..self.lessons.len()).flat_map(of)
    }

    pub fn passage(&self, Place(lesson, passage): Place) -> &Arc<Passage> {
        &self.lessons[lesson].passages[passage]
    }

    /// The id of a built-in lesson's section is its fragment, so a link to it needs no script.
    pub fn lesson_id(&self, lesson: usize) -> String {
        format!("lessons={}", self.lessons[lesson].key)
    }

    pub fn passage_id(&self, Place(lesson, passage): Place) -> String {
        format!("{}-{}", self.lesson_id(lesson), passage + 1)
    }

    /// An unknown exercise leads to its lesson, and an unknown lesson to the index.
    pub fn destination(&self) -> Destination {
        let key = address::part("lessons").filter(|_| self.is_built_in()).unwrap_or_default();
        let Some(lesson) = self.lessons.iter().position(|lesson| lesson.key == key) else { return Destination::Index };
        let exercise = address::part("exercise").and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
        let exercise = exercise.filter(|&exercise| exercise < self.lessons[lesson].exercises().len());
        exercise.map_or(Destination::Lesson(lesson), |exercise| Destination::Exercise(Progress { lesson, exercise }))
    }

    pub fn fragment(&self, destination: Destination) -> String {
        let start = |lesson| self.own.as_deref().map_or_else(|| self.lesson_id(lesson), String::from);
        match destination {
            Destination::Index => "lessons".into(),
            Destination::Lesson(lesson) => start(lesson),
            Destination::Exercise(Progress { lesson, exercise }) => {
                format!("{}&exercise={}", start(lesson), exercise + 1)
            }
        }
    }

    pub fn href(&self, destination: Destination) -> String {
        format!("#{}", self.fragment(destination))
    }
}
