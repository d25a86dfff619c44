//! The bar at the bottom: play, the timeline with its events, and the pace.

use super::{
    inputs::{bare_number, list, value_of},
    slider,
    widgets::{button, icon, icon_button},
};
use crate::{
    editor::{edit::Edit, links},
    ui::{
        clock::Speed,
        state::{self, Page, on},
    },
    util::words::grouped,
};
use std::rc::Rc;
use yew::prelude::*;

const SPEEDS: [(Speed, &str); 6] = [
    (Speed::PerSecond(1), "1 a second"),
    (Speed::PerSecond(3), "3 a second"),
    (Speed::PerSecond(10), "10 a second"),
    (Speed::PerSecond(30), "30 a second"),
    (Speed::EachFrame, "1 a frame"),
    (Speed::Fastest, "Fastest"),
];
/// More events than this are only listed in the settings.
const MARKED_EVENTS: usize = 60;

pub fn view(page: &mut Page) -> Html {
    let (step, steps, playing, speed) = (page.editor.step, page.scenario().steps, page.clock.playing, page.clock.speed);
    let oninput = |event: InputEvent| state::act(|page| page.seek(value_of(&event).parse().unwrap_or(0)));
    let shown = &page.run.main.shown;
    let status = if page.run.lagging {
        html! { <><span>{"Working…"}</span><progress aria-label="Recomputing" max={step.to_string()} value={shown.step().min(step).to_string()} /></> }
    } else {
        let largest = shown.agents.iter().map(|agent| agent.message().numbers()).max().unwrap_or(0);
        html! { <span><b>{grouped(largest as u64)}</b>{" numbers a message"}</span> }
    };
    html! {
        <section class="transport" aria-label="Clock">
            <div class="row">
                {icon_button("Restart", icon::RESTART, true, on(Page::restart))}
                <button type="button" class="primary play" onclick={on(Page::toggle_play)}>
                    {icon::draw(if playing { icon::PAUSE } else { icon::PLAY })}{if playing { "Pause" } else { "Play" }}
                </button>
                <span data-control="step">{button("Step", Page::step_on)}</span>
            </div>
            <div class="timeline" data-control="time">
                <input type="range" aria-label="Time" min="0" max={steps.to_string()} value={step.to_string()}
                    style={format!("--at:{}", step as f64 / steps.max(1) as f64)} {oninput} />
                {for (0..page.scenario().events.len().min(MARKED_EVENTS)).map(|index| marker(page, index))}
            </div>
            <div class="row count" style={format!("--digits:{}", steps.to_string().len())}>
                {"step"}{bare_number(page, "Step shown", step as f64, true, Rc::new(|page, step| page.seek(step as usize)))}{format!("of {}", grouped(steps as u64))}
            </div>
            {list("Speed", SPEEDS, |option| *option == speed, |page, speed| page.clock.speed = speed)}
            <div class="row status">{status}</div>
        </section>
    }
}

fn marker(page: &Page, index: usize) -> Html {
    let (event, steps) = (page.scenario().events[index], page.scenario().steps);
    let (name, step) = (links::describe(page.scenario(), event), event.step());
    let onkeydown = move |event: KeyboardEvent| {
        if matches!(event.key().as_str(), "Delete" | "Backspace") {
            state::act(|page| page.edit(Edit::RemoveEvent(index)));
        }
    };
    let moved = Rc::new(move |step: f64| Edit::MoveEvent(index, step as usize));
    html! {
        <div class="event" style={format!("--at:{}", step.min(steps) as f64 / steps.max(1) as f64)} {onkeydown}>
            {slider::range(format!("Event: {name}").into(), [step as f64, steps as f64], format!("step {step}"), moved)}
            <span class="flag" aria-hidden="true">{format!("{name}, step {step}. Drag to move, Delete to remove.")}</span>
        </div>
    }
}
