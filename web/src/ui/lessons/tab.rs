//! Shows an article, an exercise or the composer, as the address asks.

use super::{
    article::Article,
    book::{Book, Destination},
    composer::Composer,
    opening,
    reading::{Reading, ReadingAction},
    screen::Screen,
    session::LessonSession,
};
use crate::ui::{
    hooks::{Workspace, use_window_event},
    platform::address,
};
use lidgpr_model::lesson::task::Task;
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

thread_local! {
    /// Of the built-in lessons. It outlasts a visit to another tab, but not a reload, so that each class meets the
    /// questions unanswered.
    static READING: RefCell<Reading> = RefCell::default();
}

/// What `read` makes of the address, as that changes.
#[hook]
fn use_address<T, F>(read: F) -> UseStateHandle<T>
where
    T: PartialEq + 'static,
    F: Fn() -> T + 'static,
{
    let state = use_state_eq(&read);
    let setter = state.setter();
    let follow = Callback::from(move |_: Event| setter.set(read()));
    use_window_event("hashchange", follow.clone());
    // The header's tab changes the address without a `hashchange`.
    use_window_event("click", follow);
    state
}

#[derive(Properties, PartialEq)]
pub struct LessonsProps {
    /// The user's own work, whose scene can become a passage.
    pub playground: Workspace,
}

#[component]
pub fn Lessons(LessonsProps { playground }: &LessonsProps) -> Html {
    let screen = use_address(Screen::of_address);
    let book = use_memo(Screen::clone(&screen), opening::book);
    let content = match &*book {
        _ if *screen == Screen::Composer => html! { <Composer playground={playground.clone()} /> },
        Ok(book) => html! { <Reader key={screen.fragment()} book={book.clone()} /> },
        Err(reason) => html! {
            <main class="article">
                <div class="opening">
                    <h2>{"No lesson to show"}</h2>
                    <p role="alert">{reason}</p>
                    <p class="onward">
                        if *screen == Screen::Draft { <a href={Screen::Composer.href()}>{"Write your own lesson"}</a> }
                        <a href={Screen::BuiltIn.href()}>{"All lessons"}</a>
                    </p>
                </div>
            </main>
        },
    };
    html! { <div class="region"><>{content}</></div> }
}

#[derive(Properties, PartialEq)]
struct ReaderProps {
    book: Book,
}

#[component]
fn Reader(ReaderProps { book }: &ReaderProps) -> Html {
    let addressed = book.clone();
    let destination = use_address(move || addressed.destination());
    let reading = use_reducer_eq(|| if book.is_built_in() { READING.take() } else { Reading::default() });
    if book.is_built_in() {
        READING.set(Reading::clone(&reading));
    }
    let set = destination.setter();
    let dispatcher = reading.dispatcher();
    let act = use_callback((), move |action, ()| dispatcher.dispatch(action));
    let addressed = book.clone();
    let go = Callback::from(move |destination: Destination| {
        address::replace_fragment(&addressed.fragment(destination));
        set.set(destination);
    });
    if let Destination::Exercise(progress) = *destination
        && let Ok(task) = Task::of(&book.lessons, progress)
    {
        let onfinish = act.reform(ReadingAction::Finish);
        return html! { <><LessonSession key={book.fragment(*destination)} book={book.clone()} task={Rc::new(task)} {go} {onfinish} /></> };
    }
    html! { <Article book={book.clone()} destination={*destination} reading={Reading::clone(&reading)} {act} /> }
}
