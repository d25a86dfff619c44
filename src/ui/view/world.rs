//! The world panel: its tools, and the pointer and keyboard on its canvas.

use super::widgets::{heading, segments, toggle};
use crate::{
    editor::{
        gesture::{Gesture, Scene},
        view::Tool,
    },
    methods::relay::relay,
    ui::{
        browser,
        frames::{self, Stale},
        paint::{self, Picture},
        state::{self, Notice, Page, on},
        surface::surface,
    },
    world::Point,
};
use web_sys::Element;
use yew::prelude::*;

pub const TOOLS: [(Tool, &str); 6] = [
    (Tool::Move, "Move"),
    (Tool::Draw, "Draw"),
    (Tool::Link, "Link"),
    (Tool::Share, "Brush"),
    (Tool::Probe, "Probe"),
    (Tool::Slice, "Slice"),
];

/// How near counts as touching, in pixels.
const REACH: f64 = 14.0;
const FINGER_REACH: f64 = 22.0;
/// A key moves the cursor by this share of the domain.
const KEY_STRIDE: f64 = 0.025;
const KEYS: &str = "Arrows move, Enter starts and ends a drag, N goes to the next agent.";

pub fn view(page: &mut Page) -> Html {
    let (view, scenario) = (&page.editor.view, page.scenario());
    let name = scenario.agent_name(view.agent);
    let doing = match view.tool {
        Tool::Move => "Drag an agent to move its whole path.".into(),
        Tool::Draw if scenario.field.is_none() => "To draw paths, first choose a field to roam under Field.".into(),
        Tool::Draw => format!("Drag to draw {name}'s path. Click an agent to choose it."),
        Tool::Link => "Drag between agents to link them. Click a link to cut it.".into(),
        Tool::Share => format!("Drag to {} shared points.", if view.erase { "take away" } else { "add" }),
        Tool::Probe => format!("Click a place to see how {name} works out its estimate."),
        Tool::Slice => format!("Drag a line to see {name}'s map along it."),
    };
    let key = match scenario.method {
        method if method == relay() => Some(format!("Small shapes: samples {name} has learned, and from whom.")),
        _ if scenario.field.is_none() => Some("No true field: this is the central baseline's mean.".into()),
        _ => None,
    };
    html! {
        <section class="panel world" aria-label="World">
            {heading("World", segments("Tool", &TOOLS, view.tool, |page, tool| page.view().tool = tool))}
            <div class="canvas">{surface(Picture::World)}</div>
            <p class="hint">
                <span class="by-pointer">{doing}</span><span class="by-key">{KEYS}</span>
                if view.tool == Tool::Share {
                    {" "}{toggle("Erase".into(), view.erase, on(|page| page.view().erase ^= true))}
                }
            </p>
            {key.map(super::widgets::hint)}
        </section>
    }
}

pub fn canvas(node: &NodeRef) -> Html {
    let pointer = |handle: fn(&Element, &PointerEvent)| {
        let node = node.clone();
        move |event: PointerEvent| {
            node.cast::<Element>().filter(|_| event.is_primary()).map_or((), |canvas| handle(&canvas, &event))
        }
    };
    let onpointerdown = pointer(|canvas, event| {
        if browser::is_main(event) {
            let _ = canvas.set_pointer_capture(event.pointer_id());
            state::act(|page| {
                let (at, scale) = locate(page, canvas, event);
                page.press(
                    page.scenario().domain.clamp(at),
                    if event.pointer_type() == "touch" { FINGER_REACH } else { REACH } / scale,
                );
            });
        }
    });
    let onpointermove = pointer(|canvas, event| {
        let (at, domain, dragging) =
            state::with(|page| (locate(page, canvas, event).0, page.scenario().domain, page.gesture.is_some()));
        if dragging {
            state::act(|page| page.drag(domain.clamp(at)))
        } else {
            hover(Some(at).filter(|&at| domain.clamp(at) == at))
        }
    });
    let (onpointerup, onpointercancel) = (pointer(|_, event| state::act(|page| lift(page, event))), on(Page::abandon));
    let onblur = |_| {
        if state::with(|page| page.gesture.is_some()) {
            state::act(Page::release);
        }
        hover(None);
    };
    let canvas = html! {
        <canvas ref={node} role="application" tabindex="0" aria-label={format!("The field and the agents on it. {KEYS}")}
            {onpointerdown} {onpointermove} {onpointerup} {onpointercancel} onpointerleave={|_| hover(None)} onkeydown={key} {onblur} />
    };
    super::grip::grip(".world canvas", canvas)
}

/// A finger that drew may have meant to scroll.
fn lift(page: &mut Page, event: &PointerEvent) {
    let drew = page.gesture.as_ref().is_some_and(|gesture| gesture.tool == Tool::Draw) && page.editor.in_gesture();
    page.release();
    if drew && event.pointer_type() == "touch" && !std::mem::replace(&mut page.drawn_by_finger, true) {
        let text = "You drew a new path. To scroll, swipe outside the world.".into();
        page.notice = Some(Notice { text, alert: false, offer: Some(("Take it back", Page::undo)) });
    }
}

/// The place under the pointer, and the pixels to one unit of the world.
fn locate(page: &Page, canvas: &Element, event: &PointerEvent) -> (Point, f64) {
    let (at, size) = browser::pointer_in(canvas, event);
    let frame = paint::world::frame(page, size, page.unit());
    (frame.world_from_screen(at), frame.scale())
}

/// Moves the crosshair, which no control shows.
pub fn hover(at: Option<Point>) {
    if state::with(|page| std::mem::replace(&mut page.hover, at)) != at {
        frames::repaint(Stale::Maps);
    }
}

fn key(event: KeyboardEvent) {
    let key = event.key();
    let stride = match key.as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
        "ArrowLeft" => [-1.0, 0.0],
        "ArrowRight" => [1.0, 0.0],
        "ArrowDown" => [0.0, -1.0],
        "ArrowUp" => [0.0, 1.0],
        "Enter" | "n" | "N" => [0.0, 0.0],
        _ => return,
    };
    event.prevent_default();
    state::act(|page| {
        let (domain, positions) = (page.scenario().domain, page.run.main.shown.positions.clone());
        let (from, length) = (
            page.hover.unwrap_or(positions[page.editor.view.agent]),
            KEY_STRIDE * domain.span() * if event.shift_key() { 4.0 } else { 1.0 },
        );
        let mut at = [0, 1].map(|axis| from[axis] + length * stride[axis]);
        if key.eq_ignore_ascii_case("n") {
            let present = positions.iter().position(|&position| domain.clamp(position) == from);
            let next = (present.unwrap_or(page.editor.view.agent) + 1) % positions.len();
            at = positions[next];
            if page.gesture.is_none() {
                page.view().agent = next;
            }
        }
        at = domain.clamp(at);
        match (key == "Enter", page.gesture.is_some()) {
            (true, true) => page.release(),
            (true, false) => page.press(at, 1.5 * KEY_STRIDE * domain.span()),
            (false, _) => page.drag(at),
        }
        page.hover = Some(at);
    });
}

impl Page {
    fn press(&mut self, at: Point, reach: f64) {
        let (context, domain) = (self.run.context().clone(), self.scenario().domain);
        let positions = self.run.main.shown.positions.iter().map(|&position| domain.clamp(position)).collect();
        let scene = Scene { context: &context, positions, links: self.links_in_view(), reach };
        let outcome = Gesture::press(&mut self.editor, scene, at).map(|gesture| self.gesture = Some(gesture));
        self.check(outcome);
    }

    fn drag(&mut self, at: Point) {
        let Some(gesture) = &mut self.gesture else { return };
        self.hover = (gesture.tool == Tool::Share).then_some(at);
        let outcome = gesture.drag(&mut self.editor, self.run.context(), at);
        self.check(outcome);
    }

    fn release(&mut self) {
        let outcome = self.gesture.take().map_or(Ok(()), |gesture| gesture.release(&mut self.editor));
        self.check(outcome);
    }

    pub fn abandon(&mut self) {
        self.gesture = None;
        self.editor.cancel_gesture();
    }
}
