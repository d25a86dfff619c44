//! The lecturer's other controls, in a drawer.

use super::{
    controls::{save_button, save_votes_button, sending, setting},
    invitation,
    state::{Action, ProjectorState},
};
use crate::{
    classroom::parts,
    ui::{
        platform::appearance::{self, Appearance},
        widgets::{
            buttons::{button, icon_button},
            icon,
            inputs::{check, select},
            slider::{Slide, Slider, Track},
            text::{heading, hint, row, symbol},
        },
    },
};
use lidgpr::unstable::protocol::{
    lecturer::{ClassView, Command, Robot},
    limits,
    settings::{message_bytes, offered_methods},
};
use std::collections::BTreeMap;
use yew::prelude::*;

pub fn view(state: &ProjectorState, act: &Callback<Action>) -> Html {
    let view = &state.view;
    let addresses = invitation::addresses(state);
    let settings = view.settings;
    let method = view.model.method;
    let chosen = state.address;
    // Base64 takes four bytes for three.
    let download = (message_bytes(method) * limits::NEIGHBOURS) as f64 * state.class.rate * 4.0 / 3.0;
    let simulated = view.robots.iter().filter(|robot| robot.simulated).count();
    let close = act.reform(|()| Action::ShowSettings(false));
    let on_escape = close.clone();
    let theme = Callback::from(appearance::set_dark);
    let onkeydown = move |event: KeyboardEvent| _ = (event.key() == "Escape").then(|| on_escape.emit(()));
    html! {
        <section class="drawer controls" aria-label="Settings" {onkeydown}>
            {heading("Settings", icon_button("Close", icon::CLOSE, true, close.reform(drop)))}
            <h3>{"How do they talk?"}</h3>
            <SettledSlider label="Radio range" value={settings.range} track={Track::Linear { most: limits::RANGE[1] }}
                set={setting(act, Command::Range)} />
            {select("Method", offered_methods().map(|method| (method, method.label())), |other| *other == method, setting(act, Command::Method))}
            {hint(format!("{} A phone downloads up to {:.0} kB a second.", method.about().summary, download / 1e3))}
            <SettledSlider label="Signal variance" aside={symbol("σ", "f", "²")} value={view.model.signal_variance}
                track={Track::Log { decades: limits::SIGNAL_VARIANCE.map(f64::log10), zero: false }}
                set={setting(act, Command::SignalVariance)} />
            {hint("A new method or σ_f² makes every robot forget what it has heard, from the next step. It keeps its own samples.")}

            <h3>{"What is kept?"}</h3>
            {row([button("New landscape", sending(act, Command::NewLandscape)), button("End the class", sending(act, Command::End))])}
            {hint("Each landscape saves as a scenario. Open it in the playground to replay every map.")}
            {row(view.landscapes.iter().map(|landscape| save_button(landscape, act)).chain(save_votes_button(view, act)))}
            {check("Dark theme", Appearance::current().dark, theme)}

            // The list grows as students join, so it comes last.
            <h3>{"Who takes part?"}</h3>
            {select("Simulated robots", (0..=limits::SIMULATED).map(|count| (count, count.to_string())), |count| *count == simulated, setting(act, Command::Simulated))}
            {check("Lock the room", settings.locked, setting(act, Command::Lock))}
            {check("Replace nicknames with generated ones", settings.generated_names, setting(act, Command::GeneratedNames))}
            if addresses.len() > 1 {
                {select("Address", addresses.into_iter().enumerate(), |place| *place == chosen, act.reform(Action::ChooseAddress))}
            }
            <ul class="class-list">{for students(view, act)}</ul>
        </section>
    }
}

/// A removed student keeps a row, so that no other moves under the pointer.
fn students(view: &ClassView, act: &Callback<Action>) -> impl Iterator<Item = Html> {
    let present = view.robots.iter().filter(|robot| !robot.simulated).map(|robot| (robot.id, player(robot, act)));
    let rows: BTreeMap<u32, Html> = present.chain(view.removed.iter().map(|&id| (id, removed(id, act)))).collect();
    rows.into_values()
}

fn player(robot: &Robot, act: &Callback<Action>) -> Html {
    html! {
        <li key={robot.id}>
            {parts::marker(robot.id)}<bdi>{&robot.name}</bdi>
            <span>{if robot.active { "" } else { "away" }}</span>
            {icon_button(format!("Remove {}", robot.name), icon::CLOSE, true, sending(act, Command::Remove(robot.id)))}
        </li>
    }
}

fn removed(id: u32, act: &Callback<Action>) -> Html {
    html! {
        <li key={id} class="removed">
            {parts::marker(id)}{"Removed"}<span />{button("Let back in", sending(act, Command::Readmit(id)))}
        </li>
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    label: AttrValue,
    #[prop_or_default]
    aside: Html,
    value: f64,
    track: Track,
    set: Callback<f64>,
}

/// Sends its value when the drag ends, and shows that value until the server has answered.
#[component]
fn SettledSlider(Props { label, aside, value, track, set }: &Props) -> Html {
    let draft = use_state_eq(|| None);
    let unsent = use_mut_ref(|| None);
    let set = set.clone();
    let during = draft.setter();
    let answered = draft.setter();
    use_effect_with(*value, move |_| answered.set(None));
    let onslide = move |slide| match slide {
        Slide::To(value) | Slide::Typed(value) => {
            unsent.replace(Some(value));
            during.set(Some(value));
        }
        Slide::End => unsent.take().into_iter().for_each(|value| set.emit(value)),
    };
    html! { <Slider {label} aside={aside.clone()} value={draft.unwrap_or(*value)} track={*track} typed=false {onslide} /> }
}
