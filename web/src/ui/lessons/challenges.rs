//! The challenges that a lesson leads on to.

use lidgpr::unstable::challenge::Challenge;
use lidgpr_model::lesson::format::Lesson;
use yew::prelude::*;

/// Of a built-in challenge.
pub fn title(key: &str) -> Option<String> {
    Some(Challenge::shipped(key).ok()?.terms().title.clone())
}

pub fn links(lesson: &Lesson) -> Html {
    let link = |key: &String| {
        let title = title(key)?;
        Some(
            html! { <a class="button" href={format!("#code&challenge={key}")}><span class="aside">{"Challenge"}</span>{" "}{title}</a> },
        )
    };
    lesson.challenges.iter().filter_map(link).collect()
}
