//! What making or cutting a link means, given the view and the events so far.

use super::{edit::Edit, view::View};
use lidgpr::{
    Scenario,
    unstable::network::{Network, radio::Event},
};

/// The edit that makes or cuts a link at `step`: a change to the phase in view, or an event where that is what is meant.
pub fn toggle(scenario: &Scenario, view: &View, step: usize, link: [usize; 2], up: bool) -> Edit {
    let concerns = |other: &[usize; 2]| other.contains(&link[0]) && other.contains(&link[1]);
    let past = scenario.events.iter().enumerate().filter(|(_, event)| event.step() <= step);
    let on_link = past.filter(|(_, event)| matches!(event, Event::Cut { link, .. } | Event::Mend { link, .. } | Event::Link { link, .. } if concerns(link)));
    let ranged = matches!(scenario.network, Network::Range { .. });
    let step = if view.from_here { step } else { 0 };
    match (on_link.max_by_key(|(_, event)| event.step()), up) {
        (Some((_, Event::Cut { .. })), true) if view.from_here => Edit::AddEvent(Event::Mend { step, link }),
        (Some((index, Event::Cut { .. })), true) | (Some((index, Event::Link { .. })), false) if !view.from_here => {
            Edit::RemoveEvent(index)
        }
        (_, true) if view.from_here || ranged => Edit::AddEvent(Event::Link { step, link }),
        (_, false) if view.from_here || ranged => Edit::AddEvent(Event::Cut { step, link }),
        (_, true) => Edit::Link { phase: view.phase, link, one_way: view.one_way },
        (_, false) => Edit::Cut { phase: view.phase, link },
    }
}
