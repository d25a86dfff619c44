//! What the projector keeps for presenting. The server keeps the slide and the votes, but never a lesson.

use crate::ui::platform::{browser, storage, tab_storage};
use lidgpr::unstable::protocol::{
    lecturer::Command,
    poll::{Phase, Place, Slide},
};
use lidgpr_model::{
    lesson::{catalogue::LESSONS, format::Lesson},
    presentation::{slides, typed::TypedQuestion},
};
use std::sync::Arc;

/// Holds the last lesson from a file or a link, so that a reload finds it.
const LESSON_KEY: &str = "lidgpr.class-lesson";
/// A key that is pressed this soon after another leads on from that one, whether the server has answered or not.
const ANSWER_MS: f64 = 1000.0;

/// What the lecturer can do to the slides.
#[derive(Clone)]
pub enum SlideAction {
    Forwards,
    Back,
    AskAgain,
    Stop,
    Present(Arc<Lesson>),
    Type(Box<TypedQuestion>),
    AskTyped,
}

pub struct Presenter {
    /// The lesson that is not built in, with its name.
    own: Option<(String, Arc<Lesson>)>,
    pub typed: TypedQuestion,
    /// What was last asked of the server, and when.
    requested: Option<(Option<Slide>, f64)>,
    /// The slide from which the robots came back.
    left: Option<Slide>,
}

impl Presenter {
    /// Reading the stored lesson checks all its scenes, so that is done only if `slide` needs it.
    pub fn new(slide: Option<&Slide>) -> Self {
        let mut presenter = Self { own: None, typed: TypedQuestion::default(), requested: None, left: None };
        presenter.find_lesson(slide);
        presenter
    }

    pub fn find_lesson(&mut self, slide: Option<&Slide>) {
        let Some(slide) = slide.filter(|slide| self.lacks_lesson(slide)) else { return };
        let stored = [tab_storage::read(LESSON_KEY), storage::read(LESSON_KEY)].into_iter().flatten();
        let mut lessons = stored.filter_map(|text| Lesson::read(&text).ok());
        let wanted = slide.lesson_position().map(|(place, _)| &place.lesson);
        if let Some(lesson) = lessons.find(|lesson| Some(&slides::name_of(lesson)) == wanted) {
            self.own = Some((slides::name_of(&lesson), Arc::new(lesson)));
        }
    }

    pub fn forget_lesson() {
        tab_storage::write(LESSON_KEY, "");
        storage::remove(LESSON_KEY);
    }

    pub fn own_lesson(&self) -> Option<&Arc<Lesson>> {
        self.own.as_ref().map(|(_, lesson)| lesson)
    }

    /// The lesson that a slide belongs to, or has interrupted.
    pub fn lesson(&self, slide: &Slide) -> Option<&Lesson> {
        let (Place { lesson: name, .. }, _) = slide.lesson_position()?;
        let own = self.own.iter().filter(|(own, _)| own == name).map(|(_, lesson)| lesson);
        own.chain(LESSONS.iter().filter(|lesson| lesson.key == *name)).next().map(Arc::as_ref)
    }

    pub fn lacks_lesson(&self, slide: &Slide) -> bool {
        slide.lesson_position().is_some() && self.lesson(slide).is_none()
    }

    /// After a refusal, the next key leads on from what is on screen.
    pub fn withdraw(&mut self) {
        self.requested = None;
    }

    /// The command that an action comes to, given the slide on screen.
    pub fn act(&mut self, action: SlideAction, shown: Option<&Slide>) -> Option<Command> {
        let recent = self.requested.clone().filter(|(_, time)| browser::now() - time < ANSWER_MS);
        let present = recent.map_or(shown.cloned(), |(slide, _)| slide);
        let afresh = matches!(action, SlideAction::AskAgain | SlideAction::AskTyped);
        let next = self.next(action, present.as_ref())?;
        self.left = present.filter(|_| next.is_none());
        self.requested = Some((next.clone(), browser::now()));
        Some(match next {
            Some(slide) if afresh => Command::Ask(slide),
            next => Command::Present(next),
        })
    }

    /// `None` if the action leads nowhere, and `Some(None)` if it leads to the robots.
    fn next(&mut self, action: SlideAction, present: Option<&Slide>) -> Option<Option<Slide>> {
        let slide = match (action, present) {
            (SlideAction::Forwards, Some(slide)) => return Some(slides::forwards(slide, self.lesson(slide)).to),
            (SlideAction::Stop, Some(_)) => return Some(None),
            (SlideAction::Back, Some(slide)) => slides::backwards(slide, self.lesson(slide)),
            (SlideAction::Back, None) => self.left.clone(),
            (SlideAction::AskAgain, Some(slide)) => Some(slides::at(slide, Phase::Voting)),
            (SlideAction::Forwards | SlideAction::Stop | SlideAction::AskAgain, None) => None,
            (SlideAction::Present(lesson), _) => self.take_up(lesson, present),
            (SlideAction::Type(typed), _) => {
                self.typed = *typed;
                None
            }
            (SlideAction::AskTyped, _) => {
                let question = self.typed.question().ok()?;
                self.typed = TypedQuestion::default();
                Some(slides::typed(question, present))
            }
        };
        slide.map(Some)
    }

    /// A lesson starts at its first passage, unless it is the one that the slide on screen was lacking.
    fn take_up(&mut self, lesson: Arc<Lesson>, present: Option<&Slide>) -> Option<Slide> {
        let name = slides::name_of(&lesson);
        let lacking = present.filter(|slide| self.lacks_lesson(slide));
        if lesson.key.is_empty() {
            // The browser's copy outlasts the tab, and the tab's outlasts another class in this browser.
            let text = lesson.to_json();
            tab_storage::write(LESSON_KEY, &text);
            let _ = storage::write(LESSON_KEY, &text);
            self.own = Some((name.clone(), lesson.clone()));
        }
        let resumed = lacking.filter(|slide| !self.lacks_lesson(slide)).cloned();
        resumed.or_else(|| slides::passage(&lesson, Place { lesson: name, passage: 0 }, Phase::Voting))
    }
}
