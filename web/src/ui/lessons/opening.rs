//! Opens a lesson from a file, a link or the draft.

use super::{book::Book, draft, screen::Screen};
use crate::ui::{
    hooks::{Notice, Notifier},
    platform::{browser, tab_storage},
};
use lidgpr_model::lesson::{desk::Draft, format::Lesson};
use std::{cell::RefCell, sync::Arc};

/// It holds the number of the latest file that was too large for a link, a line break, and that file.
const KEPT_KEY: &str = "lidgpr.lesson.opened";

thread_local! {
    /// The same, for a browser that stores nothing.
    static KEPT: RefCell<Option<String>> = RefCell::default();
}

/// The address then holds the lesson, so that a reload and the Back button work as they do for a link.
pub fn open_file(name: &str, bytes: &[u8], notifier: &Notifier) {
    let lesson = match Lesson::open(bytes) {
        Ok(lesson) => lesson,
        Err(error) => {
            // A draft may be saved before it is finished.
            let edit = |unfinished: Draft| ("Edit it", (move |()| draft::adopt(unfinished.clone())).into());
            let text = format!("{name} was not opened. {error}").into();
            return notifier.show(Notice { text, alert: true, offer: Draft::open(bytes).ok().map(edit) });
        }
    };
    notifier.clear();
    if let Ok(packed) = lesson.to_link() {
        return Screen::Linked(packed).go();
    }
    let number = browser::fresh_seed().to_string();
    let kept = format!("{number}\n{}", lesson.to_json());
    if !tab_storage::write(KEPT_KEY, &kept) {
        notifier.tell("This browser will not keep the lesson, so open its file again after a reload.");
    }
    KEPT.set(Some(kept));
    Screen::Kept(number).go();
}

/// The lessons of a screen, or the sentences that say why there are none.
pub fn book(screen: &Screen) -> Result<Book, String> {
    let lesson = match screen {
        Screen::BuiltIn | Screen::Composer => return Ok(Book::built_in()),
        Screen::Linked(packed) => {
            Lesson::from_link(packed).map_err(|error| format!("The link could not be opened. {error}."))?
        }
        Screen::Draft => draft::finished_draft()?,
        Screen::Kept(number) => {
            let kept = KEPT.with_borrow(Clone::clone).or_else(|| tab_storage::read(KEPT_KEY)).unwrap_or_default();
            let file = kept.split_once('\n').filter(|(kept_as, _)| kept_as == number);
            let (_, file) = file.ok_or("This lesson is too large for a link. Open its file to read it.")?;
            Lesson::read(file).map_err(|error| format!("{error}."))?
        }
    };
    Ok(Book::of(Arc::new(lesson), &screen.fragment()))
}
