//! What the figure of the passage in hand is made of: its pictures, controls, numbers and caption.

use super::fields::{Changes, stacked};
use crate::ui::{
    lessons::{draft::Desk, panels},
    services::player::maps::quantity_name,
    widgets::inputs::{check, list},
};
use lidgpr::Scenario;
use lidgpr_model::{
    editor::view::Shown,
    lesson::{
        compose::{CONTROLS, Change, Picture, READOUTS},
        limits,
        passage::{Panel, Passage},
    },
};
use yew::prelude::*;

const PICTURES: [&str; limits::PANELS] = ["Picture 1", "Picture 2", "Picture 3"];

pub fn view(desk: &Desk, passage: &Passage, changes: &Changes) -> Html {
    let Ok(before) = passage.before() else { return Html::default() };
    let offers = |key| desk.draft.contents().file().offers(desk.selected, key);
    let pictures =
        passage.figure.panels.iter().enumerate().map(|(place, panel)| picture(place, panel, &before.scenario, changes));
    let controls =
        CONTROLS.iter().map(|&(key, name)| check(name, offers(key), changes.on(move |on| Change::Control(key, on))));
    let agent = before.scenario.agent_name(before.view.agent);
    let readouts = READOUTS.iter().map(|&readout| {
        check(
            readout.1.replace("{agent}", &agent),
            offers(readout.0),
            changes.on(move |on| Change::Readout(readout, on)),
        )
    });
    html! {
        <details class="figure-form">
            <summary>{"The figure’s pictures, controls and caption"}</summary>
            <div class="beside">{for pictures}</div>
            <fieldset><legend>{format!("Controls, up to {}", limits::CONTROLS)}</legend>{for controls}</fieldset>
            <fieldset><legend>{format!("Live numbers, up to {}", limits::READOUTS)}</legend>{for readouts}</fieldset>
            {changes.line("Caption", &passage.figure.caption, "", Change::Caption)}
        </details>
    }
}

/// A list of the pictures that suit the scene. It starts with the present one, if that is none of them.
fn picture(place: usize, panel: &Panel, scenario: &Scenario, changes: &Changes) -> Html {
    let maps = (0..scenario.agents.len()).flat_map(|agent| Shown::ALL.map(|quantity| (agent, quantity)));
    let maps =
        maps.map(|map| (Some(map), format!("{}’s {}", scenario.agent_name(map.0), quantity_name(map.1, scenario))));
    let mut options: Vec<(Picture, String)> = [(None, "The world".into())].into_iter().chain(maps).collect();
    let present = options.iter().position(|(picture, _)| panels::is_map(panel) && *picture == panel.map());
    if present.is_none() {
        options.insert(0, (None, "As in the lesson’s file".into()));
    }
    let (pictures, names): (Vec<Picture>, Vec<String>) = options.into_iter().unzip();
    let choose = changes.on(move |index: usize| Change::Picture(place, pictures[index]));
    stacked(
        PICTURES[place],
        list(PICTURES[place], names.into_iter().enumerate(), |&index| index == present.unwrap_or(0), choose),
    )
}
