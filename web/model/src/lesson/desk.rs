//! The lesson that a teacher is writing, with its undo history. The browser stores it as a lesson file at each change.

use super::{check, compose::Change, file::LessonFile, format::Lesson, limits, passage::Passage};
use crate::editor::local_store::{LocalStore, StoreFault};
use lidgpr::{
    Error,
    unstable::{error::Result, files},
};
use std::{
    mem::{Discriminant, discriminant},
    sync::Arc,
};

pub const DRAFT_KEY: &str = "lidgpr.lesson";
/// A stored draft that cannot be read moves here, so that the next change does not overwrite it.
const DAMAGED_KEY: &str = "lidgpr.lesson.damaged";
const UNDO_DEPTH: usize = 200;

/// A lesson whose words may be unfinished, and whose figures may not suit their scenes.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft(Arc<Lesson>);

impl Draft {
    pub fn of(file: LessonFile) -> Result<Self> {
        let lesson = Lesson::unchecked(file)?;
        check::counts(&lesson)?;
        check::draft_words(&lesson)?;
        limits::check_file(lesson.file().to_json().len())?;
        Ok(Self(Arc::new(lesson)))
    }

    pub fn blank() -> Self {
        Self::of(LessonFile::blank()).expect("the blank lesson has the keys of one")
    }

    pub fn read(text: &str) -> Result<Self> {
        Self::of(LessonFile::read(text)?)
    }

    pub fn open(bytes: &[u8]) -> Result<Self> {
        files::open_text(bytes, Self::read)
    }

    pub fn copy_of(lesson: &Lesson) -> Result<Self> {
        Self::of(lesson.file().self_contained())
    }

    /// Show no figure of this without asking [`Self::figure_problem`].
    pub fn contents(&self) -> &Lesson {
        &self.0
    }

    pub fn finished(&self) -> Result<Lesson> {
        Lesson::checked(self.0.file().clone())
    }

    /// Whether nothing would be lost with it.
    pub fn is_blank(&self) -> bool {
        *self == Self::blank()
    }

    pub fn words_problem(&self, index: usize) -> Option<String> {
        check::passage_words(&self.0.passages[index]).err().map(|error| in_form_words(&error))
    }

    pub fn figure_problem(&self, index: usize) -> Option<String> {
        check::passage_states(&self.0.passages[index]).err().map(|error| in_form_words(&error))
    }
}

/// The passage that a refusal is about, if it is about one.
pub fn passage_at_fault(error: &Error) -> Option<usize> {
    let Error::Invalid { key, .. } = error else { return None };
    key.strip_prefix("passages[")?.split_once(']')?.0.parse().ok()
}

/// A refusal as a sentence for someone who filled in the form, and has never seen the file's keys.
pub fn in_form_words(error: &Error) -> String {
    let Error::Invalid { key, problem } = error else { return format!("{error}.") };
    if let (Some(index), Some((_, rest))) = (passage_at_fault(error), key.split_once("].")) {
        return format!("Passage {}: {}", index + 1, in_form_words(&Error::invalid(rest, problem)));
    }
    if let Some(index) = passage_at_fault(error) {
        return format!("Passage {} {problem}.", index + 1);
    }
    let (name, rest) = key.split_once('[').unwrap_or((key, ""));
    let number = rest.split(']').next().and_then(|place| place.parse::<usize>().ok()).map_or(0, |place| place + 1);
    match name {
        "passages" if problem.starts_with("has 0") => "Add a passage first.".into(),
        "title" => format!("Title {problem}."),
        "text" => format!("Text {problem}."),
        "prediction.question" => format!("Question {problem}."),
        "prediction.choices" if number > 0 => format!("Choice {number} {problem}."),
        "prediction.outcome" => format!("Explanation {problem}."),
        "figure.panels" => format!("Picture {number} does not suit the scene: {problem}."),
        "figure.controls" if number == 0 => format!("A figure has at most {} controls.", limits::CONTROLS),
        "figure.readouts" if number == 0 => format!("A figure has at most {} live numbers.", limits::READOUTS),
        "figure.controls" => format!("One of the Controls {problem}."),
        _ if name.starts_with("prediction.reveal") => format!("After the answer does not suit the scene: {problem}."),
        _ => format!("{error}."),
    }
}

/// A box that is being typed in: the kind of change, and the choice if it is one.
type TypedBox = (Discriminant<Change>, usize);

fn typed_box(change: &Change) -> Option<TypedBox> {
    use Change::{About, Caption, Choice, Outcome, Question, Text, Title};
    match change {
        Choice(place, _) => Some((discriminant(change), *place)),
        Title(_) | About(_) | Text(_) | Caption(_) | Question(_) | Outcome(_) => Some((discriminant(change), 0)),
        _ => None,
    }
}

pub struct Desk<Store> {
    store: Store,
    pub draft: Draft,
    /// The passage in hand.
    pub selected: usize,
    /// Why the draft is not stored, if it is not.
    pub fault: Option<StoreFault>,
    /// The text of a stored draft that could not be read.
    pub damaged: Option<String>,
    /// What the store held when it was last read or written.
    stored: Option<String>,
    undo: Vec<(Draft, usize)>,
    redo: Vec<(Draft, usize)>,
    /// A run of key presses in one box is one undo entry.
    typing: Option<TypedBox>,
}

impl<Store: LocalStore> Desk<Store> {
    pub fn restore(store: Store) -> Self {
        let mut desk = Self {
            damaged: store.read(DAMAGED_KEY),
            store,
            draft: Draft::blank(),
            selected: 0,
            fault: None,
            stored: None,
            undo: Vec::new(),
            redo: Vec::new(),
            typing: None,
        };
        desk.follow_store();
        desk.undo.clear();
        desk
    }

    /// Takes up what another tab has stored. Undo brings back what this one had.
    pub fn follow_store(&mut self) {
        let Some(text) = self.store.read(DRAFT_KEY).filter(|text| Some(text) != self.stored.as_ref()) else { return };
        match Draft::read(&text) {
            Ok(draft) => self.turn_to(draft, self.selected),
            Err(_) => {
                if self.store.write(DAMAGED_KEY, &text).is_ok() {
                    self.store.remove(DRAFT_KEY);
                }
                self.damaged = Some(text.clone());
            }
        }
        self.stored = Some(text);
    }

    pub fn discard_damaged(&mut self) {
        self.store.remove(DAMAGED_KEY);
        self.damaged = None;
    }

    pub fn passage(&self) -> Option<&Arc<Passage>> {
        self.draft.0.passages.get(self.selected)
    }

    pub fn select(&mut self, index: usize) {
        self.selected = index.min(self.draft.0.passages.len().saturating_sub(1));
        self.typing = None;
    }

    /// A change that is refused leaves the draft as it was.
    pub fn change(&mut self, change: Change) -> Result<()> {
        self.follow_store();
        let typed = typed_box(&change);
        let selected = match change {
            Change::Add(_) => usize::MAX,
            Change::Duplicate => self.selected + 1,
            Change::MoveTo(place) => place,
            _ => self.selected,
        };
        let mut file = self.draft.0.file().clone();
        file.change(change, self.selected, self.passage().map(Arc::as_ref))?;
        let draft = Draft::of(file)?;
        if typed.is_some() && typed == self.typing {
            self.draft = draft;
        } else {
            self.turn_to(draft, selected);
        }
        self.typing = typed;
        self.save();
        Ok(())
    }

    /// Undo brings back what was there.
    pub fn replace(&mut self, draft: Draft) {
        self.follow_store();
        self.turn_to(draft, 0);
        self.save();
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        let Some(earlier) = self.undo.pop() else { return };
        let present = self.swap_in(earlier);
        self.redo.push(present);
        self.save();
    }

    pub fn redo(&mut self) {
        let Some(later) = self.redo.pop() else { return };
        let present = self.swap_in(later);
        self.undo.push(present);
        self.save();
    }

    fn swap_in(&mut self, (draft, selected): (Draft, usize)) -> (Draft, usize) {
        let present = (std::mem::replace(&mut self.draft, draft), self.selected);
        self.select(selected);
        present
    }

    fn turn_to(&mut self, draft: Draft, selected: usize) {
        let present = self.swap_in((draft, selected));
        self.undo.push(present);
        self.undo.drain(..self.undo.len().saturating_sub(UNDO_DEPTH));
        self.redo.clear();
    }

    fn save(&mut self) {
        let text = self.draft.0.file().to_json();
        self.fault = self.store.write(DRAFT_KEY, &text).err();
        if self.fault.is_none() {
            self.stored = Some(text);
        }
    }
}
