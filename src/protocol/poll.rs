//! Asking the room: what the lecturer presents, and the votes on it. A poll is one round of votes on one question.

use super::limits;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub text: String,
    pub choices: Vec<String>,
    /// The right choice, from 0. A matter of opinion has none.
    pub answer: Option<usize>,
}

/// How far the lecturer has taken a question.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    Voting,
    /// The counts show. Voting stops, since a bar that grew would give away the choice of whoever had just voted.
    Spread,
    Revealed,
}

/// A passage of a lesson. Only the projector has the lesson itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub lesson: String,
    pub passage: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    Passage(Place),
    /// The lecturer typed the question, perhaps in the middle of a lesson.
    Typed {
        interrupted: Option<(Place, Phase)>,
    },
}

/// What the projector shows in place of the robots.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slide {
    pub source: Source,
    /// The lesson's. A typed question has an empty one.
    pub title: String,
    pub question: Option<Question>,
    pub phase: Phase,
}

/// What the projector may know of a poll. Nothing in it is about any one player.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub votes: u32,
    pub open: bool,
    /// For each choice, from the spread on.
    pub counts: Option<Vec<u32>>,
}

/// What a player may know of a slide.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PhoneSlide {
    pub title: String,
    pub ballot: Option<Ballot>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ballot {
    /// The poll's number, which the class never uses again.
    pub poll: u32,
    /// It has its answer only in the reveal.
    pub question: Question,
    pub open: bool,
    /// Whether this player's vote is counted. The server forgets that at the reveal.
    pub voted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vote {
    pub poll: u32,
    pub choice: usize,
}

/// The letter by which the room knows a choice.
pub fn letter(choice: usize) -> char {
    ('A'..='Z').nth(choice).unwrap_or('?')
}

fn check_length(name: &str, text: &str, limit: usize) -> Result<(), String> {
    match text.chars().count() {
        length if length > limit => Err(format!("{name} has {length} characters, and the limit is {limit}.")),
        _ => Ok(()),
    }
}

fn check_text(name: &str, text: &str, limit: usize) -> Result<(), String> {
    if text.trim().is_empty() {
        return Err(format!("{name} is empty."));
    }
    check_length(name, text, limit)
}

impl Question {
    /// A refusal is in words for the lecturer.
    pub fn check(&self) -> Result<(), String> {
        check_text("The question", &self.text, limits::QUESTION_LENGTH)?;
        let count = self.choices.len();
        if !(2..=limits::CHOICES).contains(&count) {
            return Err(format!("A question needs from 2 to {} choices, and this has {count}.", limits::CHOICES));
        }
        for (place, choice) in self.choices.iter().enumerate() {
            check_text(&format!("Choice {}", letter(place)), choice, limits::CHOICE_LENGTH)?;
        }
        if self.answer.is_some_and(|answer| answer >= count) {
            return Err("The answer is not one of the choices.".into());
        }
        Ok(())
    }
}

impl Slide {
    /// The passage that it shows, which a typed question does not.
    pub fn place(&self) -> Option<&Place> {
        if let Source::Passage(place) = &self.source { Some(place) } else { None }
    }

    /// The passage that it shows or has interrupted, and how far that has got.
    pub fn lesson_position(&self) -> Option<(&Place, Phase)> {
        match &self.source {
            Source::Passage(place) => Some((place, self.phase)),
            Source::Typed { interrupted } => interrupted.as_ref().map(|(place, phase)| (place, *phase)),
        }
    }

    pub fn check(&self) -> Result<(), String> {
        check_length("The title", &self.title, limits::TITLE_LENGTH)?;
        if let Some((place, _)) = self.lesson_position() {
            check_length("The lesson's name", &place.lesson, limits::TITLE_LENGTH)?;
        }
        self.question.as_ref().map_or(Ok(()), Question::check)
    }
}
