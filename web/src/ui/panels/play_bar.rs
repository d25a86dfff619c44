//! The bar at the bottom: time, and the two settings that matter most.

use crate::ui::{
    figures::{
        sliders,
        transport::{PlayButtons, SpeedList, Timeline},
    },
    hooks::Workspace,
    services::player::clock::Clock,
    widgets::{buttons::icon_button, icon},
};
use lidgpr_model::editor::{
    controls::{Control, Hidden},
    view::Layout,
};
use yew::prelude::*;

/// The memory slider, which the drawer also has, is left out while that is open.
pub fn view(workspace: &Workspace, hidden: Hidden, drawer_open: bool) -> Html {
    let player = &workspace.player;
    let full = workspace.view().layout == Layout::Workbench;
    let [play, time, signal, shared] = [Control::Play, Control::Time, Control::SignalVariance, Control::SharedPoints]
        .map(|control| hidden.shows(control));
    let scenario = workspace.scenario();
    let memory = signal && !full && !drawer_open && scenario.kernel.time_scale.is_some();
    let shared = shared && (scenario.method.about().uses_shared_points || !memory);
    html! {
        <div class="play-bar">
            if play || time {
                <section class="clock" aria-label="Clock">
                    if play && full { {icon_button("Restart", icon::RESTART, true, player.on(Clock::restart))} }
                    if play { <PlayButtons player={player.clone()} /> }
                    if time { <Timeline workspace={workspace.clone()} typed={full} /> }
                    if play && full { <SpeedList player={player.clone()} /> }
                </section>
            }
            if signal || shared {
                <section class="dials" aria-label="Main settings">
                    if signal { {sliders::signal_variance(workspace, full)} }
                    if memory { {sliders::memory(workspace)} }
                    if shared { {sliders::shared_points(workspace)} }
                </section>
            }
        </div>
    }
}
