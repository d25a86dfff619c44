//! The article: its title, its index and every lesson.

use super::{
    index::Index,
    passage::PassageView,
    reading::{Destination, Guess, Place, Reading, ReadingAction, lesson_id},
};
use crate::ui::{
    hooks::use_window_event,
    platform::{appearance::Appearance, browser},
    widgets::text::prose,
};
use lidgpr_model::lesson::{catalogue::LESSONS, progress::Progress};
use web_sys::Element;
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
    pub destination: Destination,
    pub reading: Reading,
    pub act: Callback<ReadingAction>,
}

#[component]
pub fn Article(ArticleProps { destination, reading, act }: &ArticleProps) -> Html {
    // The browser follows a link by itself only if the article is already there, and the link is exactly an id.
    use_effect_with(*destination, |destination| {
        if let Destination::Lesson(lesson) = *destination {
            element(&lesson_id(lesson)).inspect(|part| part.scroll_into_view());
        }
    });
    let remote_reading = reading.clone();
    let remote_act = act.clone();
    use_window_event(
        "keydown",
        Callback::from(move |event: KeyboardEvent| remote(&event, &remote_reading, &remote_act)),
    );
    html! {
        <main class="article" id="lessons">
            <div class="opening">
                <h2>{"How robots learn a map together"}</h2>
                <p>{"An illustrated guide to distributed Gaussian processes, for someone who has never met one. Every figure is computed as you read. Make your prediction, then see."}</p>
            </div>
            <Index finished={reading.finished.clone()} />
            {for (0..LESSONS.len()).map(|lesson| section(lesson, reading, act))}
            <section class="sources" aria-label="Sources">
                <p>{"That is the whole tour. In the "}<a href="#playground">{"playground"}</a>{" you can draw the robots’ paths, cut their links, and open data of your own."}</p>
                <dl>{for SOURCES.iter().map(|(what, who)| html! { <div><dt>{*what}</dt><dd>{*who}</dd></div> })}</dl>
            </section>
        </main>
    }
}

fn element(id: &str) -> Option<Element> {
    browser::document().get_element_by_id(id)
}

fn section(index: usize, reading: &Reading, act: &Callback<ReadingAction>) -> Html {
    let lesson = &LESSONS[index];
    let passages = (0..lesson.passages.len()).map(|passage| {
        let place = Place(index, passage);
        html! { <PassageView {place} guess={reading.guess(place)} act={act.clone()} /> }
    });
    let practice = Destination::Exercise(Progress { lesson: index, exercise: 0 });
    let count = match lesson.exercises().len() {
        _ if reading.finished.contains(&index) => "✓ Finished".into(),
        1 => "1 exercise".into(),
        count => format!("{count} exercises"),
    };
    html! {
        <section class="chapter" id={lesson_id(index)} aria-label={lesson.title.as_str()}>
            <h3><span class="number">{index + 1}</span>{" "}{prose(&lesson.title)}</h3>
            {for passages}
            <p class="onward">
                if !lesson.exercises().is_empty() {
                    <a class="button" href={practice.href()}>{"Try it in the playground"}<span class="unseen">{format!(": {},", lesson.title)}</span>{" "}<span class="aside">{count}</span></a>
                }
                <a href={Destination::Index.href()}>{"All lessons"}</a>
            </p>
        </section>
    }
}

/// While presenting, a remote's forward button shows the answer and then moves on, and its back button undoes either.
fn remote(event: &KeyboardEvent, reading: &Reading, act: &Callback<ReadingAction>) {
    let forwards = event.key() == "PageDown";
    if !(forwards || event.key() == "PageUp") || !Appearance::current().presenting || event.ctrl_key() {
        return;
    }
    event.prevent_default();
    let middle = browser::window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(0.0) / 2.0;
    let places: Vec<Place> = Place::all().collect();
    let begun =
        |place: &&Place| element(&place.id()).is_some_and(|part| part.get_bounding_client_rect().top() < middle);
    let current = places.iter().take_while(begun).count().checked_sub(1);
    if let Some(place) = current.map(|current| places[current])
        && place.passage().prediction.is_some()
        && (reading.guess(place) == Guess::Awaited) == forwards
    {
        return act.emit(ReadingAction::Guess(place, if forwards { Guess::Skipped } else { Guess::Awaited }));
    }
    let target = if forwards {
        Some(current.map_or(0, |current| current + 1))
    } else {
        current.and_then(|current| current.checked_sub(1))
    };
    let id = match target.map(|target| places.get(target)) {
        Some(Some(&Place(lesson, 0))) => lesson_id(lesson),
        Some(Some(place)) => place.id(),
        Some(None) => return,
        None => Destination::Index.fragment(),
    };
    element(&id).inspect(|part| part.scroll_into_view());
}
