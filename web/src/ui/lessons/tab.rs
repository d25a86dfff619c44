//! Shows the article or an exercise, as the address asks.

use super::{
    article::Article,
    reading::{Destination, Reading, ReadingAction},
    session::LessonSession,
};
use crate::ui::{hooks::use_window_event, platform::address};
use lidgpr_model::lesson::task::Task;
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

thread_local! {
    /// It outlasts a visit to another tab, but not a reload, so that each class meets the questions unanswered.
    static READING: RefCell<Reading> = RefCell::default();
}

#[component]
pub fn Lessons() -> Html {
    let destination = use_state_eq(Destination::of_address);
    let reading = use_reducer_eq(|| READING.take());
    READING.set(Reading::clone(&reading));
    let follow = destination.setter();
    let set = destination.setter();
    let dispatcher = reading.dispatcher();
    let follow = Callback::from(move |_: Event| follow.set(Destination::of_address()));
    use_window_event("hashchange", follow.clone());
    // The header's tab changes the address without a `hashchange`.
    use_window_event("click", follow);
    let act = use_callback((), move |action, ()| dispatcher.dispatch(action));
    let go = Callback::from(move |destination: Destination| {
        address::replace_fragment(&destination.fragment());
        set.set(destination);
    });
    if let Destination::Exercise(progress) = *destination
        && let Ok(task) = Task::of(progress)
    {
        let onfinish = act.reform(ReadingAction::Finish);
        return html! { <><LessonSession key={destination.fragment()} task={Rc::new(task)} {go} {onfinish} /></> };
    }
    html! { <Article destination={*destination} reading={Reading::clone(&reading)} {act} /> }
}
