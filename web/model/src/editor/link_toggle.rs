//! What a change to the links means, given the view and the events so far.

use super::{edit::Edit, links::Shape, view::View};
use lidgpr::{
    Error, Scenario,
    unstable::{
        error::Result,
        network::{Network, graph::Graph, radio::Event},
        scenario::limits,
    },
};

const FROM_HERE: &str = "From this step on";

/// The events on a link up to `step`, oldest first, each with its place in the scenario.
fn events_on(scenario: &Scenario, step: usize, pair: [usize; 2]) -> Vec<(usize, Event)> {
    let concerns = |mut event: Event| pair.iter().all(|agent| event.parts().1.contains(agent));
    let events = scenario.events.iter().copied().enumerate();
    let mut events: Vec<_> = events.filter(|&(_, event)| event.step() <= step && concerns(event)).collect();
    events.sort_by_key(|(_, event)| event.step());
    events
}

/// Whether the links come from distance or a record, so that only events can change one.
fn varies(scenario: &Scenario) -> bool {
    matches!(scenario.network, Network::Range { .. } | Network::Recorded { .. })
}

/// The edit that makes or cuts a link at `step`: a change to the phase in view, or an event where that is what is meant.
pub fn toggle(scenario: &Scenario, view: &View, step: usize, link: [usize; 2], up: bool) -> Result<Edit> {
    let [speaker, listener] = link;
    if speaker.max(listener) >= scenario.agents.len() {
        return Err(Error::invalid("link", "one of its agents is gone"));
    }
    let latest = events_on(scenario, step, link).pop();
    let step = if view.from_here { step } else { 0 };
    let as_event = view.from_here || varies(scenario);
    // Mending brings back the link as the network has it, which may not be the one asked for.
    let is_as_asked = |graph: &Graph| graph.hears(listener, speaker) && graph.hears(speaker, listener) != view.one_way;
    let mends = || {
        (varies(scenario) && !view.one_way) || scenario.network.graphs(scenario.agents.len()).iter().any(is_as_asked)
    };
    Ok(match (latest, up) {
        (Some((_, Event::Cut { .. })), true) if view.from_here && mends() => Edit::AddEvent(Event::Mend { step, link }),
        (Some((index, Event::Cut { .. })), true) | (Some((index, Event::Link { .. })), false) if !view.from_here => {
            Edit::RemoveEvent(index)
        }
        (_, true) if as_event && view.one_way => {
            let obstacle = if varies(scenario) { "choose a ready shape" } else { "untick “From this step on”" };
            return Err(Error::invalid("One-way links", format!("an event links both ways, so {obstacle} first")));
        }
        (_, true) if as_event => Edit::AddEvent(Event::Link { step, link }),
        (_, false) if as_event => Edit::AddEvent(Event::Cut { step, link }),
        (_, true) => Edit::Link { phase: view.phase, link, one_way: view.one_way },
        (_, false) => Edit::Cut { phase: view.phase, link },
    })
}

/// With "From this step on", an edit of the whole network becomes events, or is refused if it would change the past.
pub fn sparing_the_past(scenario: &Scenario, view: &View, step: usize, edit: Edit) -> Result<Edit> {
    let refuse = |what: &str| Err(Error::invalid(FROM_HERE, format!("{what} for the whole run, so untick it first")));
    match edit {
        _ if !view.from_here || step == 0 => Ok(edit),
        Edit::Shape(Shape::Paper) | Edit::AddPhase | Edit::RemovePhase(_) => refuse("phases are"),
        Edit::Range(_) | Edit::Network(_) => refuse("links by distance are"),
        Edit::Shape(shape) => events_towards(scenario, step, &shape.graph(scenario.agents.len())).map(Edit::AddEvents),
        _ => Ok(edit),
    }
}

/// The events at `step` after which every phase has exactly the links of `wanted`.
fn events_towards(scenario: &Scenario, step: usize, wanted: &Graph) -> Result<Vec<Event>> {
    let agents = scenario.agents.len();
    let phases = scenario.network.graphs(agents);
    let event = |link @ [a, b]: [usize; 2]| {
        let past = events_on(scenario, step, link);
        let is_cut = matches!(past.last(), Some((_, Event::Cut { .. })));
        let is_added = past.iter().any(|(_, event)| matches!(event, Event::Link { .. }));
        let mut directions = phases.iter().flat_map(|graph| [graph.hears(a, b), graph.hears(b, a)]);
        if wanted.hears(a, b) {
            (is_cut || !(is_added || directions.all(|up| up))).then_some(Event::Link { step, link })
        } else {
            (!is_cut && (is_added || varies(scenario) || directions.any(|up| up))).then_some(Event::Cut { step, link })
        }
    };
    let pairs = (0..agents).flat_map(|a| (a + 1..agents).map(move |b| [a, b]));
    let events: Vec<Event> = pairs.filter_map(event).collect();
    if events.len() > limits::EVENTS {
        let problem = format!("this shape needs {} events, and the limit is {}", events.len(), limits::EVENTS);
        return Err(Error::invalid(FROM_HERE, problem));
    }
    Ok(events)
}
