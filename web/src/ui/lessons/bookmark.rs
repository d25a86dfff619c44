//! Which passage the reader is at, and keeping them there when the article is laid out anew.

use super::book::{Book, Place};
use crate::ui::{hooks::use_window_event, platform::browser};
use web_sys::{ScrollIntoViewOptions, ScrollLogicalPosition};
use yew::prelude::*;

/// Passages with this share in sight count as wholly so, and then the first of them is the one being read.
const IN_FULL_VIEW: f64 = 0.9;

pub fn scroll_to(id: &str) {
    if let Some(part) = browser::document().get_element_by_id(id) {
        part.scroll_into_view();
    }
}

/// A lesson's first passage comes with the lesson's heading.
pub fn show(book: &Book, place: Place) {
    let Place(lesson, passage) = place;
    scroll_to(&if passage == 0 { book.lesson_id(lesson) } else { book.passage_id(place) });
}

/// Scrolls no further than it must.
pub fn show_answer(book: &Book, place: Place) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    if let Some(answer) = browser::find(&format!("[id='{}'] .ask", book.passage_id(place))) {
        answer.scroll_into_view_with_scroll_into_view_options(&options);
    }
}

/// The passage that is most in sight, of those that begin above the middle of the window. `None` at the index.
pub fn current(book: &Book) -> Option<Place> {
    let window = browser::window().inner_height().ok()?.as_f64()?;
    let begun = book.places().map_while(|place| {
        let bounds = browser::document().get_element_by_id(&book.passage_id(place))?.get_bounding_client_rect();
        let share = (bounds.bottom().min(window) - bounds.top().max(0.0)) / bounds.height().min(window);
        (bounds.top() < window / 2.0).then_some((place, share.min(IN_FULL_VIEW)))
    });
    begun.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(place, _)| place)
}

#[derive(Clone, Copy)]
struct Bookmark {
    place: Place,
    article_size: [f64; 2],
}

fn article_size() -> Option<[f64; 2]> {
    let bounds = browser::find(".article")?.get_bounding_client_rect();
    Some([bounds.width(), bounds.height()])
}

impl Bookmark {
    fn here(book: &Book) -> Option<Self> {
        Some(Self { place: current(book)?, article_size: article_size()? })
    }
}

/// Larger type, full screen and a turned phone all move the text, while the browser keeps only the distance scrolled.
#[hook]
pub fn use_bookmark(book: &Book) {
    let bookmark = use_mut_ref(|| None);
    let noted = bookmark.clone();
    let [read, book] = [(); 2].map(|()| book.clone());
    let note = Callback::from(move |()| _ = noted.replace(Bookmark::here(&read)));
    use_window_event("scroll", note.reform(|_: Event| ()));
    use_effect(move || note.emit(()));
    let restore = move |_: Event| {
        // A phone also resizes the window as its toolbar slides away, which moves no text.
        let moved = bookmark.borrow().filter(|bookmark| Some(bookmark.article_size) != article_size());
        if let Some(Bookmark { place, .. }) = moved {
            show(&book, place);
            bookmark.replace(Bookmark::here(&book));
        }
    };
    use_window_event("resize", restore.into());
}
