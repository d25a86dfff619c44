//! What a reader has predicted and finished.

use super::book::Place;
use std::{collections::BTreeMap, rc::Rc};
use yew::prelude::*;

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
        // A draft can lose a choice while its preview is answered.
        let words = |choice: usize| choices.get(choice).map_or("", String::as_str);
        match self {
            Self::Chose(choice) if choice == answer => "As you predicted.".into(),
            Self::Chose(choice) => format!("Not “{}”. The answer: {}.", words(choice), words(answer)),
            _ => format!("The answer: {}.", words(answer)),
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
