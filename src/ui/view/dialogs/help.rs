//! What the page shows, and its keys.

use crate::ui::{keys, view::widgets::hint};
use yew::prelude::*;

const GUIDE: [(&str, &str); 6] = [
    (
        "The idea",
        "Robots sample a field, and each builds its own map by Gaussian process regression. By trading estimates at a few shared points, each learns about places where only the others have been.",
    ),
    (
        "The maps",
        "Variance is how unsure a robot is, and error is how wrong. Dark is good in both. Click a map for the arithmetic, or a name to enlarge that robot.",
    ),
    (
        "Edits",
        "Every edit replays the run to the same step with the same noise, so you see only what you changed. Undo takes any of them back.",
    ),
    (
        "Your data",
        "Drop a CSV of points or robot logs, an ESRI grid or a picture on the page. Nothing leaves the browser.",
    ),
    (
        "The world by keyboard",
        "Tab to it. Arrows move a cursor (faster with Shift), Enter starts and ends a drag, and N goes to the next agent.",
    ),
    ("The graph by keyboard", "Press Enter on two agents in turn to link them, or on a link to cut it."),
];

pub fn view() -> Html {
    let entry = |term: Html, text: &'static str| html! { <><dt>{term}</dt><dd>{text}</dd></> };
    html! {
        <div class="help">
            <dl>{for GUIDE.iter().map(|(term, text)| entry((*term).into(), text))}</dl>
            <dl class="keys">{for keys::HELP.iter().map(|(key, text)| entry(key.split("  ").map(|key| html! { <kbd>{key}</kbd> }).collect(), text))}</dl>
            {hint("LiDGPR is the method of Zhenyuan Yuan and Minghui Zhu, in “Lightweight Distributed Gaussian Process Regression for Online Machine Learning”.")}
        </div>
    }
}
