//! Places curves, marks and words on a plot. Curves are SVG paths, so that a style sheet can ease one into the next, and
//! the rest is HTML, so that it keeps its size as the plot shrinks.

use crate::ui::widgets::text::shape;
use lidgpr::unstable::world::{Point, grid::Domain};
use std::fmt::Write;
use yew::prelude::*;

/// The ranges of a plot's axes.
#[derive(Clone, Copy, PartialEq)]
pub struct Plot(pub Domain);

impl Plot {
    /// Percentages from the left and from the top.
    fn percent(self, at: Point) -> Point {
        let [across, up] = self.0.shares(at);
        [100.0 * across, 100.0 * (1.0 - up)]
    }

    /// The style of something that stands at `at`, or as near as the plot reaches.
    pub fn position(self, at: Point) -> String {
        let [left, top] = self.percent(self.0.clamp(at));
        format!("left:{left:.2}%;top:{top:.2}%")
    }

    pub fn outline(self, points: impl IntoIterator<Item = Point>) -> String {
        let mut outline = String::new();
        for [x, y] in
            points.into_iter().map(|at| self.percent(at)).filter(|at| at.iter().all(|share| share.is_finite()))
        {
            let _ = write!(outline, "{}{x:.2} {y:.2}", if outline.is_empty() { 'M' } else { 'L' });
        }
        outline
    }

    pub fn curve(self, class: &'static str, points: impl IntoIterator<Item = Point>) -> Html {
        html! { <path {class} d={self.outline(points)} /> }
    }

    /// Words whose `class` says on which side of `at` they stand.
    pub fn label(self, class: impl Into<Classes>, at: Point, words: impl Into<Html>) -> Html {
        html! { <span class={classes!("label", class.into())} style={self.position(at)} aria-hidden="true">{words.into()}</span> }
    }
}

/// The drawing that holds a plot's curves. Without a label, screen readers skip it.
pub fn curves(label: Option<String>, paths: Html) -> Html {
    let (role, hidden) = if label.is_some() { (Some("img"), None) } else { (None, Some("true")) };
    html! { <svg class="curves" viewBox="0 0 100 100" preserveAspectRatio="none" {role} aria-label={label} aria-hidden={hidden}>{paths}</svg> }
}

/// An agent's shape, which fills its parent.
pub fn agent_mark(id: u32) -> Html {
    html! { <svg viewBox="-1.5 -1.5 3 3" aria-hidden="true">{shape(id)}</svg> }
}
