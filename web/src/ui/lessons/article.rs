//! The article: its title, its index and every lesson.

use super::{
    book::{Book, Destination, Place},
    bookmark::{self, use_bookmark},
    challenges,
    commands::{OwnCommands, StartingPoint},
    index::Index,
    passage::PassageView,
    reading::{Guess, Reading, ReadingAction},
    screen::Screen,
};
use crate::ui::{
    hooks::use_window_event,
    platform::{appearance::Appearance, browser},
    widgets::text::prose,
};
use lidgpr_model::lesson::progress::Progress;
use yew::prelude::*;

const SOURCES: [(&str, &str); 4] = [
    ("LiDGPR", "Yuan and Zhu, “Lightweight Distributed Gaussian Process Regression for Online Machine Learning”."),
    ("Gaussian processes", "Rasmussen and Williams, “Gaussian Processes for Machine Learning”."),
    (
        "Committees of experts",
        "Tresp (2000), and Deisenroth and Ng (2015), decentralised as by Kontoudis and Stilwell.",
    ),
    ("Relay and pool", "This project’s own methods."),
];

#[derive(Properties, PartialEq)]
pub struct ArticleProps {
    pub book: Book,
    pub destination: Destination,
    pub reading: Reading,
    pub act: Callback<ReadingAction>,
}

#[component]
pub fn Article(ArticleProps { book, destination, reading, act }: &ArticleProps) -> Html {
    // The browser follows a link by itself only if the article is already there, and the link is exactly an id.
    use_effect_with((book.clone(), *destination), |(book, destination)| match *destination {
        _ if !book.is_built_in() => browser::window().scroll_to_with_x_and_y(0.0, 0.0),
        Destination::Lesson(lesson) => bookmark::show(book, Place(lesson, 0)),
        _ => {}
    });
    use_bookmark(book);
    // A remote cannot scroll, and on a small screen the answer that it shows may lie below the edge.
    let answered = use_mut_ref(|| None);
    let to_show = answered.clone();
    let [shown_book, remote_book] = [(); 2].map(|()| book.clone());
    use_effect(move || to_show.take().into_iter().for_each(|place| bookmark::show_answer(&shown_book, place)));
    let remote_reading = reading.clone();
    let remote_act = act.clone();
    let on_key =
        move |event: KeyboardEvent| _ = answered.replace(remote(&event, &remote_book, &remote_reading, &remote_act));
    use_window_event("keydown", on_key.into());
    let sections = (0..book.lessons.len()).map(|lesson| section(book, lesson, reading, act));
    if !book.is_built_in() {
        let lesson = &book.lessons[0];
        return html! {
            <main class="article own" id="lessons">
                <div class="opening">
                    <h2>{prose(&lesson.title)}</h2>
                    <p>{prose(&lesson.about)}</p>
                    <OwnCommands lesson={lesson.clone()} />
                </div>
                {for sections}
            </main>
        };
    }
    html! {
        <main class="article" id="lessons">
            <div class="opening">
                <h2>{"How robots learn a map together"}</h2>
                <p>
                    {"An illustrated guide to distributed Gaussian processes, for someone who has never met one. Every figure is computed as you read. Make your prediction, then see. Teachers can "}
                    <a href={Screen::Composer.href()}>{"write a lesson of their own"}</a>{"."}
                </p>
            </div>
            <Index book={book.clone()} finished={reading.finished.clone()} />
            {for sections}
            <section class="sources" aria-label="Sources">
                <p>{"That is the whole tour. In the "}<a href="#playground">{"playground"}</a>{" you can draw the robots’ paths, cut their links, and open data of your own."}</p>
                <dl>{for SOURCES.iter().map(|(what, who)| html! { <div><dt>{*what}</dt><dd>{*who}</dd></div> })}</dl>
            </section>
        </main>
    }
}

fn section(book: &Book, index: usize, reading: &Reading, act: &Callback<ReadingAction>) -> Html {
    let lesson = &book.lessons[index];
    let passages = (0..lesson.passages.len()).map(|passage| {
        let place = Place(index, passage);
        html! { <ArticlePassage book={book.clone()} {place} guess={reading.guess(place)} act={act.clone()} /> }
    });
    let practice = Destination::Exercise(Progress { lesson: index, exercise: 0 });
    let count = match lesson.exercises().len() {
        _ if reading.finished.contains(&index) => "✓ Finished".into(),
        1 => "1 exercise".into(),
        count => format!("{count} exercises"),
    };
    html! {
        <section class="chapter" id={book.lesson_id(index)} aria-label={lesson.title.clone()}>
            if book.is_built_in() { <h3><span class="number">{index + 1}</span>{" "}{prose(&lesson.title)}</h3> }
            {for passages}
            <p class="onward">
                if !lesson.exercises().is_empty() {
                    <a class="button" href={book.href(practice)}>{"Try it in the playground"}<span class="unseen">{format!(": {},", lesson.title)}</span>{" "}<span class="aside">{count}</span></a>
                }
                {challenges::links(lesson)}
                <a href={book.href(Destination::Index)}>{"All lessons"}</a>
                if book.is_built_in() { <StartingPoint lesson={lesson.clone()} /> }
            </p>
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct ArticlePassageProps {
    book: Book,
    place: Place,
    guess: Guess,
    act: Callback<ReadingAction>,
}

/// Its properties are equal from one render to the next, so one answer does not render every passage again.
#[component]
fn ArticlePassage(&ArticlePassageProps { ref book, place, guess, ref act }: &ArticlePassageProps) -> Html {
    let onguess = act.reform(move |guess| ReadingAction::Guess(place, guess));
    html! { <PassageView passage={book.passage(place).clone()} id={book.passage_id(place)} {guess} {onguess} /> }
}

/// While presenting, a remote's forward button shows the answer and then moves on, and its back button undoes either.
/// Returns the passage whose answer it showed or hid.
fn remote(event: &KeyboardEvent, book: &Book, reading: &Reading, act: &Callback<ReadingAction>) -> Option<Place> {
    let forwards = event.key() == "PageDown";
    if !(forwards || event.key() == "PageUp") || !Appearance::current().presenting || event.ctrl_key() {
        return None;
    }
    event.prevent_default();
    let current = bookmark::current(book);
    if let Some(place) = current
        && book.passage(place).prediction.is_some()
        && (reading.guess(place) == Guess::Awaited) == forwards
    {
        act.emit(ReadingAction::Guess(place, if forwards { Guess::Skipped } else { Guess::Awaited }));
        return current;
    }
    if forwards {
        book.places().find(|&place| Some(place) > current).into_iter().for_each(|next| bookmark::show(book, next));
    } else if let Some(earlier) = book.places().take_while(|&place| Some(place) < current).last() {
        bookmark::show(book, earlier);
    } else {
        bookmark::scroll_to(&book.fragment(Destination::Index));
    }
    None
}
