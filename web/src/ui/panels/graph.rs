//! The graph to edit: agents on a circle, with the links of one phase.

use crate::ui::{
    figures::wall_layout,
    hooks::{Workspace, use_touch_drag},
    platform::browser,
    widgets::text::shape,
};
use lidgpr::{
    Scenario,
    unstable::{
        network::{graph::Graph, weights::Weights},
        words::significant,
        world::{Point, between, distance},
    },
};
use lidgpr_model::editor::reducer::Action;
use std::{
    f64::consts::{PI, TAU},
    sync::Arc,
};
use web_sys::Element;
use yew::prelude::*;

/// The drawing runs this far from its centre.
const REACH: f64 = 70.0;
/// Beyond this many, links are too close to click, and are cut by choosing their two agents.
const CLICKABLE_LINKS: usize = 48;
const LABELLED_LINKS: usize = 6;

/// Clockwise from the bottom left, unless four agents can sit as they start in the world.
fn seats(scenario: &Scenario) -> Vec<Point> {
    let count = scenario.agents.len();
    let quarters = wall_layout::by_quarter(scenario);
    let seat = |agent: usize| {
        let quarter = quarters.and_then(|order| order.iter().position(|&other| other == agent));
        let turn = quarter.map_or(agent, |quarter| [1, 2, 0, 3][quarter]) as f64 / count as f64;
        let angle = 0.75 * PI + TAU * turn;
        let radius = if count == 4 { 68.0 } else { 57.0 };
        if count == 1 { [0.0; 2] } else { [radius * angle.cos(), radius * angle.sin()] }
    };
    (0..count).map(seat).collect()
}

fn outline(points: &[Point]) -> String {
    points.iter().enumerate().map(|(k, [x, y])| format!("{}{x:.1} {y:.1}", if k == 0 { 'M' } else { 'L' })).collect()
}

/// The point a share `along` of the way between two others, and `aside` to the side.
fn beside(from: Point, to: Point, along: f64, aside: f64) -> Point {
    let [x, y] = between(from, to, along);
    let length = distance(from, to);
    [x - aside * (to[1] - from[1]) / length, y + aside * (to[0] - from[0]) / length]
}

/// Makes an SVG group act on Enter and Space, as a button does.
fn on_press(action: Callback<()>) -> Callback<KeyboardEvent> {
    Callback::from(move |event: KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | " ") {
            event.prevent_default();
            action.emit(());
        }
    })
}

#[derive(Properties, PartialEq)]
pub struct GraphProps {
    pub workspace: Workspace,
    /// The links of the phase being edited, after the events so far.
    pub graph: Graph,
    pub weights: Option<Arc<Weights>>,
    pub editable: bool,
}

/// A drag from agent to agent links them. Choosing two in turn links them, or cuts the link that they have.
#[component]
pub fn GraphEditor(GraphProps { workspace, graph, weights, editable }: &GraphProps) -> Html {
    let editable = *editable;
    let node = use_node_ref();
    let count = graph.agents();
    // The first of two agents chosen in turn; and the agent that the pointer went down on, with where it is now.
    let chosen = use_state(|| None::<usize>);
    let drag = use_state(|| None::<(usize, Point)>);
    let seats = use_memo((workspace.editor().swaps, count), |_| seats(workspace.scenario()));
    use_touch_drag(&node, editable);
    let first = chosen.filter(|&agent| agent < count);
    let choose = {
        let workspace = workspace.clone();
        let graph = graph.clone();
        Callback::from(move |agent: usize| {
            chosen.set(first.is_none().then_some(agent));
            match first {
                None => workspace.dispatch(Action::view(move |view| view.agent = agent)),
                Some(from) if from != agent => {
                    workspace.dispatch(Action::SetLink([from, agent], !graph.hears(agent, from)))
                }
                Some(_) => {}
            }
        })
    };
    let locate = {
        let node = node.clone();
        move |event: &PointerEvent| {
            let (at, size) = browser::pointer_in(&node.cast::<Element>()?, event);
            Some([0, 1].map(|axis| (at[axis] - size[axis] / 2.0) * 2.0 * REACH / size[0].min(size[1])))
        }
    };
    let dragged = drag.filter(|(from, _)| *from < count);
    let [down, moved, up, cancel] = [(); 4].map(|()| drag.setter());
    let onpointerdown = {
        let locate = locate.clone();
        let node = node.clone();
        let seats = seats.clone();
        move |event: PointerEvent| {
            let start = locate(&event)
                .filter(|_| editable && browser::is_main(&event))
                .and_then(|at| Some((agent_at(&seats, at, 15.0)?, at)));
            if start.is_some() {
                let _ = node.cast::<Element>().map(|svg| svg.set_pointer_capture(event.pointer_id()));
                down.set(start);
            }
        }
    };
    let onpointermove =
        move |event: PointerEvent| dragged.into_iter().for_each(|(from, _)| moved.set(Some(from).zip(locate(&event))));
    let onpointerup = {
        let workspace = workspace.clone();
        let choose = choose.clone();
        let seats = seats.clone();
        move |_| {
            up.set(None);
            match dragged.map(|(from, at)| (from, agent_at(&seats, at, 24.0))) {
                Some((from, Some(to))) if from == to => choose.emit(to),
                Some((from, Some(to))) => workspace.dispatch(Action::SetLink([from, to], true)),
                _ => {}
            }
        }
    };
    let links: Vec<_> =
        graph.edges().filter(|&(listener, speaker)| speaker < listener || !graph.hears(speaker, listener)).collect();
    let drawn = if links.len() <= CLICKABLE_LINKS {
        let weights = weights.as_deref().filter(|_| links.len() <= LABELLED_LINKS);
        links
            .iter()
            .map(|&(listener, speaker)| link(workspace, graph, &seats, [speaker, listener], weights, editable))
            .collect()
    } else {
        let lines: String = links.iter().map(|&(i, j)| outline(&[seats[i], seats[j]])).collect();
        html! { <path class="dense" d={lines} /> }
    };
    let initials = initials(workspace.scenario());
    html! {
        <svg ref={node} class="graph" data-control="graph" role={if editable { "group" } else { "img" }} aria-label="Graph" viewBox={format!("{0} {0} {1} {1}", -REACH, 2.0 * REACH)}
            {onpointerdown} {onpointermove} {onpointerup} onpointercancel={move |_| cancel.set(None)}>
            {drawn}
            <path class="pending" d={dragged.map(|(from, at)| outline(&[seats[from], at]))} />
            {for (0..count).map(|agent| agent_node(workspace, (agent, initials.get(agent)), seats[agent], first == Some(agent), editable.then(|| choose.reform(move |()| agent))))}
        </svg>
    }
}

fn agent_at(seats: &[Point], at: Point, reach: f64) -> Option<usize> {
    let away = |agent: &usize| distance(seats[*agent], at);
    (0..seats.len()).min_by(|a, b| away(a).total_cmp(&away(b))).filter(|agent| away(agent) <= reach)
}

/// The weight stands outside the button, so that all text in the button is part of its name.
fn link(
    workspace: &Workspace,
    graph: &Graph,
    seats: &[Point],
    link: [usize; 2],
    weights: Option<&Weights>,
    editable: bool,
) -> Html {
    let [speaker, listener] = link;
    let [from, to] = link.map(|agent| seats[agent]);
    let two_way = graph.hears(speaker, listener);
    let [first, second] = link.map(|agent| workspace.scenario().agent_name(agent));
    let mut line = outline(&[from, to]);
    if !two_way {
        let back = 0.72 - 7.0 / distance(from, to);
        line += &outline(&[beside(from, to, back, 4.0), between(from, to, 0.72), beside(from, to, back, -4.0)]);
    }
    let area = outline(
        &[(0.1, 7.0), (0.9, 7.0), (0.9, -7.0), (0.1, -7.0)].map(|(along, aside)| beside(from, to, along, aside)),
    );
    // Labels keep clear of the centre, where the long links cross.
    let [x, y] = between(from, to, if distance(between(from, to, 0.5), [0.0; 2]) < 10.0 { 0.3 } else { 0.5 });
    let weight = weights.map(|weights| weights.get(listener, speaker)).filter(|&weight| weight > 0.0);
    let cut = workspace.on(move |()| Action::SetLink(link, false));
    html! {
        <g>
            if editable {
                <g class="link" role="button" tabindex="0" aria-label={format!("Cut link {first}{}{second}", if two_way { "–" } else { "→" })}
                    onclick={cut.reform(drop)} onkeydown={on_press(cut.clone())}>
                    <path class="area" d={area} /><path d={line} />
                </g>
            } else {
                <path class="fixed" d={line} />
            }
            {weight.map(|weight| html! { <text class="weight" x={format!("{x:.1}")} y={format!("{y:.1}")} aria-hidden="true">{significant(weight, 2)}</text> })}
        </g>
    }
}

/// The start of each agent's name or, if that does not tell all apart, its place in the team. A large team has no room.
fn initials(scenario: &Scenario) -> Vec<String> {
    let agents = 0..scenario.agents.len();
    if agents.len() > 16 {
        return Vec::new();
    }
    let starts: Vec<String> = agents.clone().map(|agent| format!("{:.2}", scenario.agent_name(agent))).collect();
    let distinct = starts.iter().enumerate().all(|(k, start)| !starts[..k].contains(start));
    if distinct { starts } else { agents.map(|agent| (agent + 1).to_string()).collect() }
}

fn agent_node(
    workspace: &Workspace,
    (agent, initials): (usize, Option<&String>),
    [x, y]: Point,
    pressed: bool,
    choose: Option<Callback<()>>,
) -> Html {
    let scenario = workspace.scenario();
    let count = workspace.scenario().agents.len();
    let radius = (110.0 / count as f64).clamp(2.0, 10.0);
    let name = scenario.agent_name(agent);
    let class = classes!("node", (workspace.view().agent == agent).then_some("selected"));
    html! {
        <g transform={format!("translate({x:.1} {y:.1}) scale({radius:.2})")}>
            if let Some(choose) = choose {
                <g {class} role="button" tabindex="0" aria-label={format!("Link from or to {name}")} aria-pressed={pressed.to_string()} onkeydown={on_press(choose)}>
                    <circle r="1.6" />{shape(scenario.agent_id(agent))}
                </g>
            } else {
                {shape(scenario.agent_id(agent))}
            }
            if let Some(initials) = initials {
                <text class="initials" transform="scale(0.1)" aria-hidden="true">{initials}</text>
            }
        </g>
    }
}
