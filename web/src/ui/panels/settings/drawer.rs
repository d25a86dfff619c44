//! The drawer and its groups, which fold away.

use super::{agents, field, maps, method, model, radio, sensors};
use crate::ui::{
    hooks::Workspace,
    widgets::{buttons::icon_button, icon},
};
use web_sys::{HtmlDetailsElement, HtmlElement};
use yew::prelude::*;

type Controls = fn(&Workspace) -> Html;

/// Each group's question, a few words on what is in it, and its controls.
const GROUPS: [(&str, &str, Controls); 7] = [
    ("How do they talk?", "Method, shared points", method::view),
    ("Who hears whom?", "Network, radio, events", radio::view),
    ("What do they assume?", "Kernel, learning it, local model, memory", model::view),
    ("Who are they?", "Agents, paths, noise", agents::view),
    ("Can they trust their sensors?", "Faults, checking", sensors::view),
    ("What do they map?", "Field, grid, length of the run", field::view),
    ("How is it shown?", "Layout, cells, speed", maps::view),
];

#[derive(Properties, PartialEq)]
pub struct DrawerProps {
    pub workspace: Workspace,
    pub onclose: Callback<()>,
    pub head: Html,
    /// A `data-control`, whose group is the one that starts open.
    pub pointed: Option<AttrValue>,
}

/// The place of the group that holds a control.
fn group_of(control: &str) -> usize {
    match control {
        "local" | "length-scale" | "memory" | "learning" => 2,
        "noise" => 3,
        "checking" | "sensors" => 4,
        _ => 0,
    }
}

#[component]
pub fn Drawer(DrawerProps { workspace, onclose, head, pointed }: &DrawerProps) -> Html {
    let node = use_node_ref();
    let first = pointed.as_deref().map_or(0, group_of);
    use_effect_with(node.clone(), |node| _ = node.cast::<HtmlElement>().map(|drawer| drawer.focus()));
    html! {
        <section ref={node} class="drawer" id="settings" aria-label="Settings" tabindex="-1">
            <div class="heading"><h2>{"Settings"}</h2>{icon_button("Close the drawer", icon::CLOSE, true, onclose.reform(drop))}</div>
            {head.clone()}
            {for (0..GROUPS.len()).map(|group| html! { <Group workspace={workspace.clone()} {group} unfolded={group == first} /> })}
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct GroupProps {
    workspace: Workspace,
    group: usize,
    unfolded: bool,
}

/// A folded group's controls are not rendered, as some take work to fill in.
#[component]
fn Group(GroupProps { workspace, group, unfolded }: &GroupProps) -> Html {
    let (question, contents, view) = GROUPS[*group];
    let open = use_state_eq(|| *unfolded);
    let setter = open.setter();
    let ontoggle = move |event: Event| setter.set(event.target_unchecked_into::<HtmlDetailsElement>().open());
    html! {
        <details open={*open} {ontoggle}>
            <summary><b>{question}</b><span class="hint">{contents}</span></summary>
            if *open { <div class="controls">{view(workspace)}</div> }
        </details>
    }
}
