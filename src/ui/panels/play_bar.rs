//! The bar at the bottom: time, and the two settings that matter most.

use crate::{
    editor::{
        controls::{Control, Hidden},
        view::Layout,
    },
    ui::{
        figures::{
            sliders,
            transport::{PlayButtons, SpeedList, Timeline},
        },
        hooks::Workspace,
        services::player::clock::Clock,
        widgets::{buttons::icon_button, icon},
    },
};
use yew::prelude::*;

pub fn view(workspace: &Workspace, hidden: Hidden) -> Html {
    let (player, full) = (&workspace.player, workspace.view().layout == Layout::Workbench);
    let [play, time, signal, shared] = [Control::Play, Control::Time, Control::SignalVariance, Control::SharedPoints]
        .map(|control| hidden.shows(control));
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
                    if shared { {sliders::shared_points(workspace)} }
                </section>
            }
        </div>
    }
}
