//! The one lesson that the teacher is writing. It outlasts the composer, since any tab of the page can add to it.

use super::screen::Screen;
use crate::ui::{
    hooks::{Notifier, use_window_event},
    platform::storage::LocalStorage,
};
use lidgpr_model::{
    editor::snapshot::Snapshot,
    lesson::{
        compose::Change,
        desk::{self, Draft, in_form_words},
        format::Lesson,
    },
};
use std::cell::RefCell;
use yew::prelude::*;

pub type Desk = desk::Desk<LocalStorage>;

thread_local! {
    static DESK: RefCell<Desk> = Desk::restore(LocalStorage).into();
    /// A lesson that waits for the teacher's word before it takes the draft's place.
    static WAITING: RefCell<Option<Draft>> = RefCell::default();
    /// Renders the composer again.
    static WATCHER: RefCell<Callback<()>> = RefCell::default();
}

pub fn read<R>(look: impl FnOnce(&Desk) -> R) -> R {
    DESK.with_borrow(look)
}

pub fn act<R>(action: impl FnOnce(&mut Desk) -> R) -> R {
    let result = DESK.with_borrow_mut(action);
    WATCHER.with_borrow(Clone::clone).emit(());
    result
}

/// Returns whether the change was made, and says why if it was not.
pub fn change(change: Change, notifier: &Notifier) -> bool {
    let outcome = act(|desk| desk.change(change));
    match &outcome {
        // An earlier refusal may no longer be true.
        Ok(()) => notifier.clear(),
        Err(error) => notifier.warn(in_form_words(error)),
    }
    outcome.is_ok()
}

/// Renders again when the draft changes, in this tab of the browser or in another.
#[hook]
pub fn use_draft() {
    let update = use_force_update();
    use_memo((), |()| DESK.with_borrow_mut(Desk::follow_store));
    use_effect_with((), move |()| WATCHER.set(Callback::from(move |()| update.force_update())));
    use_window_event("storage", Callback::from(|_: Event| act(Desk::follow_store)));
}

/// Of the lesson that the teacher is writing in this browser, if there is one.
pub fn draft_title() -> Option<String> {
    DESK.with_borrow_mut(Desk::follow_store);
    read(|desk| (!desk.draft.is_blank()).then(|| desk.draft.contents().title.clone()))
}

/// That lesson as it is now, or the sentences that say what is left to do in it.
pub fn finished_draft() -> Result<Lesson, String> {
    draft_title().ok_or("You have not written a lesson in this browser.")?;
    read(|desk| desk.draft.finished()).map_err(|error| format!("Your lesson is not ready. {}", in_form_words(&error)))
}

/// Makes a scene the draft's last passage, and goes to it.
pub fn add_passage(scene: Snapshot, notifier: &Notifier) {
    if change(Change::Add(scene), notifier) {
        Screen::Composer.go();
    }
}

/// Opens a lesson in the composer, which first asks if that would replace other work.
pub fn adopt(other: Draft) {
    act(|desk| {
        desk.follow_store();
        if desk.draft.is_blank() {
            desk.replace(other);
        } else if desk.draft != other {
            WAITING.set(Some(other));
        }
    });
    Screen::Composer.go();
}

pub fn waiting() -> Option<Draft> {
    WAITING.with_borrow(Clone::clone)
}

pub fn settle_waiting(replace: bool) {
    let other = WAITING.take().filter(|_| replace);
    act(|desk| other.into_iter().for_each(|other| desk.replace(other)));
}
