//! The graph to edit: agents on a circle, with the links of one phase.

use super::{grip::grip, widgets::shape};
use crate::{
    editor::links,
    network::{graph::Graph, weights::Weights},
    ui::{
        browser,
        state::{self, Page},
    },
    util::words::significant,
    world::{Point, between, distance},
};
use std::f64::consts::{PI, TAU};
use web_sys::Element;
use yew::prelude::*;

/// The drawing runs this far from its centre.
const REACH: f64 = 70.0;
/// Beyond this many, links are too close to click, and are cut by choosing their two agents.
const CLICKABLE_LINKS: usize = 48;
const LABELLED_LINKS: usize = 6;

/// A link in the making.
#[derive(Default)]
pub struct Wiring {
    pub from: Option<usize>,
    /// The agent that the pointer went down on, and where the pointer is now.
    drag: Option<(usize, Point)>,
}

/// Clockwise from the bottom left, which is how the paper's four agents lie in the world.
fn place(agent: usize, count: usize) -> Point {
    let (angle, radius) = (0.75 * PI + TAU * agent as f64 / count as f64, if count == 4 { 68.0 } else { 57.0 });
    if count == 1 { [0.0; 2] } else { [radius * angle.cos(), radius * angle.sin()] }
}

fn outline(points: &[Point]) -> String {
    points.iter().enumerate().map(|(k, [x, y])| format!("{}{x:.1} {y:.1}", if k == 0 { 'M' } else { 'L' })).collect()
}

/// The point a share `along` of the way between two others, and `aside` to the side.
fn beside(from: Point, to: Point, along: f64, aside: f64) -> Point {
    let ([x, y], length) = (between(from, to, along), distance(from, to));
    [x - aside * (to[1] - from[1]) / length, y + aside * (to[0] - from[0]) / length]
}

/// Makes an SVG group act on Enter and Space, as a button does.
fn on_press(action: impl Fn(&mut Page) + 'static) -> Callback<KeyboardEvent> {
    Callback::from(move |event: KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | " ") {
            event.prevent_default();
            state::act(&action);
        }
    })
}

pub fn view(page: &Page, weights: &Weights) -> Html {
    let (graph, count) = (page.graph(), page.scenario().agents.len());
    let links: Vec<_> =
        graph.edges().filter(|&(listener, speaker)| speaker < listener || !graph.hears(speaker, listener)).collect();
    let drawn = if links.len() <= CLICKABLE_LINKS {
        links
            .iter()
            .map(|&(listener, speaker)| {
                link(page, &graph, [speaker, listener], (links.len() <= LABELLED_LINKS).then_some(weights))
            })
            .collect()
    } else {
        let lines: String = links.iter().map(|&(i, j)| outline(&[place(i, count), place(j, count)])).collect();
        html! { <path class="dense" d={lines} /> }
    };
    let onpointerdown = |event: PointerEvent| {
        let Some((svg, at)) = locate(&event).filter(|_| browser::is_main(&event)) else { return };
        if let Some(agent) = state::with(|page| agent_at(page, at, 15.0)) {
            let _ = svg.set_pointer_capture(event.pointer_id());
            state::act(|page| page.wiring.drag = Some((agent, at)));
        }
    };
    let onpointermove = |event: PointerEvent| {
        if let Some(((from, _), (_, at))) = state::with(|page| page.wiring.drag).zip(locate(&event)) {
            state::act(|page| page.wiring.drag = Some((from, at)));
        }
    };
    let onpointerup =
        state::on(|page| match page.wiring.drag.take().map(|(from, at)| (from, agent_at(page, at, 24.0))) {
            Some((from, Some(to))) if from == to => page.choose_end(to),
            Some((from, Some(to))) => page.set_link([from, to], true),
            _ => {}
        });
    let svg = html! {
        <svg class="graph" data-control="graph" role="group" aria-label="Graph" viewBox={format!("{0} {0} {1} {1}", -REACH, 2.0 * REACH)}
            {onpointerdown} {onpointermove} {onpointerup} onpointercancel={state::on(|page| page.wiring.drag = None)}>
            <g>{drawn}</g>
            <path class="pending" d={page.wiring.drag.map(|(from, at)| outline(&[place(from, count), at]))} />
            <g>{for (0..count).map(|agent| node(page, agent))}</g>
        </svg>
    };
    grip(".graph", svg)
}

fn link(page: &Page, graph: &Graph, link: [usize; 2], weights: Option<&Weights>) -> Html {
    let ([speaker, listener], [from, to]) = (link, link.map(|agent| place(agent, graph.agents())));
    let (two_way, [first, second]) =
        (graph.hears(speaker, listener), link.map(|agent| page.scenario().agent_name(agent)));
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
    let cut = move |page: &mut Page| page.set_link(link, false);
    html! {
        <g class="link" role="button" tabindex="0" aria-label={format!("Cut link {first}{}{second}", if two_way { "–" } else { "→" })}
            onclick={state::on(cut)} onkeydown={on_press(cut)}>
            <path class="area" d={area} /><path d={line} />
            {weight.map(|weight| html! { <text x={format!("{x:.1}")} y={format!("{y:.1}")} aria-hidden="true">{significant(weight, 2)}</text> })}
        </g>
    }
}

fn node(page: &Page, agent: usize) -> Html {
    let (scenario, count) = (page.scenario(), page.scenario().agents.len());
    let ([x, y], radius, name) =
        (place(agent, count), (110.0 / count as f64).clamp(2.0, 9.0), scenario.agent_name(agent));
    let class = classes!("node", (page.editor.view.agent == agent).then_some("selected"));
    html! {
        <g {class} role="button" tabindex="0" aria-label={format!("Link from or to {name}")} aria-pressed={(page.wiring.from == Some(agent)).to_string()}
            transform={format!("translate({x:.1} {y:.1}) scale({radius:.2})")} onkeydown={on_press(move |page| page.choose_end(agent))}>
            <circle r="1.6" />{shape(scenario.agent_id(agent))}
            if count <= 16 {
                <text transform="scale(0.1)" aria-hidden="true">{name.chars().take(2).collect::<String>()}</text>
            }
        </g>
    }
}

fn locate(event: &PointerEvent) -> Option<(Element, Point)> {
    let svg = browser::find(".graph")?;
    let (at, size) = browser::pointer_in(&svg, event);
    Some((svg, [0, 1].map(|axis| (at[axis] - size[axis] / 2.0) * 2.0 * REACH / size[0].min(size[1]))))
}

fn agent_at(page: &Page, at: Point, reach: f64) -> Option<usize> {
    let count = page.scenario().agents.len();
    let away = |agent: &usize| distance(place(*agent, count), at);
    (0..count).min_by(|a, b| away(a).total_cmp(&away(b))).filter(|agent| away(agent) <= reach)
}

impl Page {
    /// The links of the phase being edited, after the events so far.
    fn graph(&self) -> Graph {
        let shown = &self.run.main.shown;
        shown.context.schedule.attempted(self.editor.view.phase, self.editor.step, &shown.positions)
    }

    fn set_link(&mut self, link: [usize; 2], up: bool) {
        self.wiring.from = None;
        self.edit(links::toggle(self.scenario(), &self.editor.view, self.editor.step, link, up));
    }

    /// Choosing two agents in turn links them, or cuts the link that they have.
    fn choose_end(&mut self, agent: usize) {
        match self.wiring.from.take() {
            None => (self.wiring.from, self.editor.view.agent) = (Some(agent), agent),
            Some(from) if from != agent => self.set_link([from, agent], !self.graph().hears(agent, from)),
            Some(_) => {}
        }
    }
}
