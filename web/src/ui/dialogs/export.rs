//! Numbers as CSV or GeoTIFF, pictures as PNG or SVG, and the run as a GIF.

use super::recording::RecordButton;
use crate::ui::{
    figures::{
        curves::Curves,
        map_picture, wall,
        world_picture::{WorldPicture, field_name},
    },
    hooks::{Workspace, use_results},
    paint::slide,
    platform::download,
    services::player::{Player, maps::Map},
    widgets::{
        buttons::button,
        chart::save_buttons,
        text::{hint, row},
    },
};
use lidgpr::unstable::files::export;
use lidgpr_model::editor::view::{Panel, Quantity};
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum Sheet {
    Maps,
    Curves,
    Samples,
    GeoTiff,
}

#[derive(Properties, PartialEq)]
pub struct ExportProps {
    pub workspace: Workspace,
}

#[component]
pub fn Export(ExportProps { workspace }: &ExportProps) -> Html {
    let scenario = workspace.scenario();
    let player = &workspace.player;
    let problem = use_state_eq(|| "");
    let step = *use_memo((), |()| player.clock().step);
    let sheets = [
        ("Maps as CSV", Sheet::Maps),
        ("Selected agent's maps as GeoTIFF", Sheet::GeoTiff),
        ("Curves as CSV", Sheet::Curves),
        ("Samples as CSV", Sheet::Samples),
    ];
    let sheets = sheets.map(|(label, sheet)| {
        let player = player.clone();
        button(label, (move |_| spawn_local(save_sheet(player.clone(), sheet))).into())
    });
    let charts = use_results(player, |state| {
        let slice = (state.view.panel == Panel::Slice).then_some(Curves::Slice);
        let all = [Quantity::Error, Quantity::Variance].map(Curves::Learning).into_iter().chain(slice);
        let charts = all.filter_map(|curves| curves.chart(state)).map(Rc::new);
        charts.map(|chart| html! { <li><span>{&chart.title}</span>{save_buttons(&chart)}</li> }).collect()
    });
    let maps =
        wall::cards(workspace).into_iter().flat_map(|card| card.maps).map(|(map, _)| (Some(map), map.title(scenario)));
    let quantity = Some(&scenario.labels.value).filter(|label| !label.is_empty()).map(|label| format!(" of {label}"));
    let world = format!("The world: {}{}", field_name(scenario), quantity.unwrap_or_default());
    let pictures = [(None, world)].into_iter().chain(maps).map(|(map, title)| {
        let player = player.clone();
        let problem = problem.setter();
        let name = title.clone();
        let onclick = move |_| {
            let png = png(&player, map, &name).inspect(|png| download::url(&name, "png", png));
            problem.set(if png.is_some() { "" } else { " Still working on that one. Try again in a moment." });
        };
        html! { <li><span>{&title}</span><button type="button" class="quiet" aria-label={format!("PNG of {title}")} {onclick}>{"PNG"}</button></li> }
    });
    html! {
        <div class="export">
            <h3>{format!("Numbers, up to step {step}")}</h3>
            {row(sheets)}
            <h3>{"The whole run"}</h3>
            {row([html! { <RecordButton workspace={workspace.clone()} /> }])}
            {hint("The world, the maps in view for up to four agents, and the error curve.")}
            <h3>{"Pictures, with axes, for slides"}<span class="hint" role="status">{*problem}</span></h3>
            <ul>{charts}{for pictures}</ul>
        </div>
    }
}

/// Of a map, or else of the world.
fn png(player: &Player, map: Option<Map>, title: &str) -> Option<String> {
    player.hover(None, None);
    player.with(|state| {
        let domain = state.scenario().domain;
        let width = (290.0 * domain.width() / domain.height() + 130.0).clamp(400.0, slide::WIDEST).round();
        state.run.is_ready().then_some(())?;
        slide::png(&format!("{title}, step {}", state.clock.step), width, |pen| match map {
            Some(map) => map_picture::with_axes(pen, state, map),
            None => WorldPicture::new(true).paint(pen, state),
        })
    })
}

async fn save_sheet(player: Player, sheet: Sheet) {
    player.caught_up(sheet == Sheet::Curves).await;
    player.with(|state| {
        let agent = state.view.agent.min(state.scenario().agents.len() - 1);
        let scenario = state.scenario().clone();
        let step = state.clock.step;
        let run = &mut state.run.main;
        let (name, text) = match sheet {
            Sheet::Maps => ("maps", export::maps(&mut run.shown)),
            Sheet::GeoTiff => {
                let title = format!("{} {} step {step}", scenario.name, scenario.agent_name(agent));
                return download::bytes(&title, "tif", &export::geotiff(&mut run.shown, agent));
            }
            Sheet::Curves => {
                let full = run.central_full.as_ref().map_or(&[][..], |full| &full.scores);
                ("curves", export::curves(&scenario, &run.curves, full, step))
            }
            Sheet::Samples => ("samples", export::samples(run.context(), &run.history, step)),
        };
        download::bytes(&format!("{name} {}", scenario.name), "csv", text.as_bytes());
    });
}
