//! What the page shows, and its keys.

use crate::ui::widgets::text::hint;
use yew::prelude::*;

const GUIDE: [(&str, &str); 6] = [
    (
        "The idea",
        "Robots sample a field, and each builds its own map by Gaussian process regression. By trading estimates at a few shared points, each learns about places where only the others have been.",
    ),
    (
        "The maps",
        "A learned map fades into fog where its robot is unsure, and the outline is what it has seen itself. Variance is how unsure it is, and error is how wrong. Click a map to enlarge it, or on the workbench to see its arithmetic.",
    ),
    (
        "Edits",
        "Every edit replays the run to the same step with the same noise, so you see only what you changed. Undo takes any of them back.",
    ),
    (
        "Your data",
        "Drop a file of measurements, robot logs, a grid or a picture on the page. Nothing leaves the browser.",
    ),
    (
        "The world by keyboard",
        "Tab to it. Arrows move a cursor (faster with Shift), Enter starts and ends a drag, and N goes to the next agent.",
    ),
    ("The graph by keyboard", "Press Enter on two agents in turn to link them, or on a link to cut it."),
];

/// Two spaces part one key from the next.
const KEYS: [(&str, &str); 12] = [
    ("Space", "Play or pause"),
    ("→  ←", "One step on, or back"),
    ("Home", "Back to the start"),
    ("T", "Talking on or off"),
    ("E", "Enlarge the selected agent"),
    ("W", "The workbench, or the simple layout"),
    ("0 to 7", "Choose a tool on the workbench"),
    ("Ctrl+Z  Ctrl+Y", "Undo, redo"),
    ("PageDown  PageUp", "Through a lesson, or through time"),
    ("F", "Present: full screen, large type"),
    ("?", "This help"),
    ("Esc", "Take back a drag, or close the drawer or the enlarged map"),
];

pub fn view() -> Html {
    let entry = |term: Html, text: &'static str| html! { <><dt>{term}</dt><dd>{text}</dd></> };
    html! {
        <div class="help" tabindex="0" role="group" aria-label="Guide and keys">
            <dl>{for GUIDE.iter().map(|(term, text)| entry((*term).into(), text))}</dl>
            <dl class="keys">{for KEYS.iter().map(|(key, text)| entry(key.split("  ").map(|key| html! { <kbd>{key}</kbd> }).collect(), text))}</dl>
            {hint("LiDGPR is the method of Zhenyuan Yuan and Minghui Zhu, in “Lightweight Distributed Gaussian Process Regression for Online Machine Learning”.")}
        </div>
    }
}
