//! What a reader has predicted and finished, and the addresses of the lessons.

use crate::ui::platform::address;
use lidgpr_model::lesson::{
    catalogue::{self, LESSONS},
    passage::Passage,
    progress::Progress,
};
use std::{collections::BTreeMap, rc::Rc};
use yew::prelude::*;

/// A passage, by its lesson and its place in that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(pub usize, pub usize);

impl Place {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..LESSONS.len())
            .flat_map(|lesson| (0..LESSONS[lesson].passages.len()).map(move |passage| Self(lesson, passage)))
    }

    pub fn passage(self) -> &'static Passage {
        &LESSONS[self.0].passages[self.1]
    }

    pub fn id(self) -> String {
        format!("{}-{}", lesson_id(self.0), self.1 + 1)
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Guess {
    #[default]
    Awaited,
    /// The reader asked for the answer.
    Skipped,
    Chose(usize),
}

impl Guess {
    /// What comes before the outcome.
    pub fn verdict(self, choices: &[String], answer: usize) -> String {
        match self {
            Self::Chose(choice) if choice == answer => "As you predicted.".into(),
            Self::Chose(choice) => format!("Not “{}”. The answer: {}.", choices[choice], choices[answer]),
            _ => format!("The answer: {}.", choices[answer]),
        }
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct Reading {
    guesses: BTreeMap<Place, Guess>,
    /// The lessons whose last exercise is done.
    pub finished: Vec<usize>,
}

pub enum ReadingAction {
    Guess(Place, Guess),
    Finish(usize),
}

impl Reading {
    pub fn guess(&self, place: Place) -> Guess {
        self.guesses.get(&place).copied().unwrap_or_default()
    }
}

impl Reducible for Reading {
    type Action = ReadingAction;

    fn reduce(self: Rc<Self>, action: ReadingAction) -> Rc<Self> {
        let mut reading = Self::clone(&self);
        match action {
            ReadingAction::Guess(place, guess) => _ = reading.guesses.insert(place, guess),
            ReadingAction::Finish(lesson) if !reading.finished.contains(&lesson) => reading.finished.push(lesson),
            ReadingAction::Finish(_) => {}
        }
        Rc::new(reading)
    }
}

/// What the address asks for: `lessons`, `lessons=graph` or `lessons=graph&exercise=2`.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Index,
    Lesson(usize),
    Exercise(Progress),
}

impl Destination {
    /// An unknown exercise leads to its lesson, and an unknown lesson to the index.
    pub fn of_address() -> Self {
        let Some(lesson) = address::part("lessons").and_then(|key| catalogue::find(&key)) else { return Self::Index };
        let exercise = address::part("exercise").and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
        let exercise = exercise.filter(|&exercise| exercise < LESSONS[lesson].exercises().len());
        exercise.map_or(Self::Lesson(lesson), |exercise| Self::Exercise(Progress { lesson, exercise }))
    }

    pub fn fragment(self) -> String {
        match self {
            Self::Index => "lessons".into(),
            Self::Lesson(lesson) => format!("lessons={}", LESSONS[lesson].key),
            Self::Exercise(Progress { lesson, exercise }) => {
                format!("lessons={}&exercise={}", LESSONS[lesson].key, exercise + 1)
            }
        }
    }

    pub fn href(self) -> String {
        format!("#{}", self.fragment())
    }
}

/// The id of a lesson's section is its fragment, so a link to it needs no script.
pub fn lesson_id(lesson: usize) -> String {
    Destination::Lesson(lesson).fragment()
}
