//! The top of each view.

use yew::prelude::*;

/// A sentence that sets the view, what follows it, and the buttons that choose a view.
pub fn view_heading(lead: &'static str, rest: &'static str, views: &Html) -> Html {
    html! { <div class="view-heading"><h2 class="story"><b>{lead}</b>{" "}{rest}</h2>{views.clone()}</div> }
}
