//! The article: its title, its index and every lesson.

use super::{
    bookmark::{self, use_bookmark},
    index::Index,
    passage::PassageView,
    reading::{Destination, Guess, Place, Reading, ReadingAction, lesson_id},
};
use crate::ui::{hooks::use_window_event, platform::appearance::Appearance, widgets::text::prose};
use lidgpr_model::lesson::{catalogue::LESSONS, progress::Progress};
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
            bookmark::show(Place(lesson, 0));
        }
    });
    use_bookmark();
    // A remote cannot scroll, and on a small screen the answer that it shows may lie below the edge.
    let answered = use_mut_ref(|| None);
    let to_show = answered.clone();
    use_effect(move || to_show.take().into_iter().for_each(bookmark::show_answer));
    let remote_reading = reading.clone();
    let remote_act = act.clone();
    let on_key = move |event: KeyboardEvent| _ = answered.replace(remote(&event, &remote_reading, &remote_act));
    use_window_event("keydown", on_key.into());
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
/// Returns the passage whose answer it showed or hid.
fn remote(event: &KeyboardEvent, reading: &Reading, act: &Callback<ReadingAction>) -> Option<Place> {
    let forwards = event.key() == "PageDown";
    if !(forwards || event.key() == "PageUp") || !Appearance::current().presenting || event.ctrl_key() {
        return None;
    }
    event.prevent_default();
    let current = bookmark::current();
    if let Some(place) = current
        && place.passage().prediction.is_some()
        && (reading.guess(place) == Guess::Awaited) == forwards
    {
        act.emit(ReadingAction::Guess(place, if forwards { Guess::Skipped } else { Guess::Awaited }));
        return current;
    }
    if forwards {
        Place::all().find(|&place| Some(place) > current).into_iter().for_each(bookmark::show);
    } else if let Some(earlier) = Place::all().take_while(|&place| Some(place) < current).last() {
        bookmark::show(earlier);
    } else {
        bookmark::scroll_to(&Destination::Index.fragment());
    }
    None
}
