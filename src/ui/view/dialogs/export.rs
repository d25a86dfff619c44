//! Numbers as CSV, pictures as PNG or SVG, and the run as a GIF.

use super::Dialog;
use crate::{
    files::export,
    ui::{
        browser,
        paint::{Picture, chart, slide},
        state::{self, Page, Section, on},
        surface,
        view::widgets::{button, hint, row},
    },
    util::chart::Table,
};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

const FILM_FRAMES: usize = 60;

pub fn view(page: &mut Page, recording: Option<f64>) -> Html {
    let mut pictures = surface::pictures();
    pictures.sort_by_key(|picture| match picture {
        Picture::World => 0,
        Picture::Map(map) => 2 + map.0.agent().unwrap_or(usize::MAX - 2),
        _ => 1,
    });
    let listed: Vec<Html> = pictures.into_iter().filter_map(|picture| {
        let title = picture.title(page)?;
        Some(html! { <li><span>{&title}</span>{buttons(picture, &title, !matches!(picture, Picture::World | Picture::Map(_)))}</li> })
    }).collect();
    let film = match recording {
        Some(share) => html! { <progress aria-label="Recording" value={share.to_string()} /> },
        None => button("Record a GIF", |page| record(page.editor.step)),
    };
    let tables = [("Maps as CSV", Sheet::Maps), ("Curves as CSV", Sheet::Curves), ("Samples as CSV", Sheet::Samples)];
    html! {
            <div class="export">
    if page.section == Section::Experiment {
                    {hint("A study's tables and charts have their own buttons. The playground's numbers are exported from there.")}
                } else {
                    <h3>{format!("Numbers, up to step {}", page.editor.step)}</h3>
                    {row(tables.map(|(label, sheet)| button(label, move |_| save_sheet(sheet))))}
                    <h3>{"The whole run"}</h3>
                    {row([film, hint("The world and up to four agents' maps.")])}
                }
                if !listed.is_empty() {
                    <h3>{"Pictures on the page, with axes, for slides"}</h3>
                    <ul>{for listed}</ul>
                }
            </div>
        }
}

/// The ways to save one picture.
pub fn buttons(picture: Picture, title: &str, is_chart: bool) -> Html {
    let formats: &[&'static str] = if is_chart { &["CSV", "SVG", "PNG"] } else { &["PNG"] };
    row(formats.iter().map(|&format| {
        let save = move |page: &mut Page| {
            if save_picture(page, picture, format).is_none() {
                page.dialog = None;
                page.warn("That picture is still being worked out. Try again in a moment.");
            }
        };
        html! { <button type="button" class="quiet" aria-label={format!("{format} of {title}")} onclick={on(save)}>{format}</button> }
    }))
}

pub fn table_button(table: &Table) -> Html {
    let (label, table) = (format!("Table as CSV: {}", table.title), table.clone());
    let save = on(move |_| browser::download(&table.title, "csv", export::table(&table).as_bytes()));
    html! { <button type="button" class="quiet" aria-label={label} onclick={save}>{"Table as CSV"}</button> }
}

fn save_picture(page: &mut Page, picture: Picture, format: &str) -> Option<()> {
    let title = picture.title(page).filter(|_| page.run.is_ready())?;
    match format {
        "CSV" => browser::download(&title, "csv", export::chart(&picture.chart(page)?).as_bytes()),
        "SVG" => browser::download(&title, "svg", chart::svg(&picture.chart(page)?).as_bytes()),
        _ => browser::download_url(&title, "png", &slide::png(page, picture)?),
    }
    Some(())
}

#[derive(Clone, Copy, PartialEq)]
enum Sheet {
    Maps,
    Curves,
    Samples,
}

/// Waits for the animation loop to bring the run to the editor's step, and its curves too if asked.
async fn caught_up(curves: bool) {
    browser::breathe().await;
    while state::with(|page| !page.run.is_ready() || (curves && page.run.fill())) {
        browser::breathe().await;
    }
}

fn save_sheet(sheet: Sheet) {
    spawn_local(async move {
        caught_up(sheet == Sheet::Curves).await;
        state::with(|page| {
            let (scenario, step, run) = (page.editor.scenario.clone(), page.editor.step, &mut page.run.main);
            let (name, text) = match sheet {
                Sheet::Maps => ("maps", export::maps(&mut run.shown)),
                Sheet::Curves => (
                    "curves",
                    export::curves(
                        &scenario,
                        &run.curves,
                        run.central_full.as_ref().map_or(&[], |full| &full.scores),
                        step,
                    ),
                ),
                Sheet::Samples => ("samples", export::samples(run.context(), &run.history, step)),
            };
            browser::download(&format!("{name} {}", scenario.name), "csv", text.as_bytes());
        });
    });
}

fn record(return_to: usize) {
    spawn_local(async move {
        let film = film().await;
        state::act(|page| {
            page.seek(return_to);
            if let Some(Dialog::Export { recording }) = &mut page.dialog {
                *recording = None;
            }
            film.inspect(|film| browser::download(&page.scenario().name, "gif", film));
        });
    });
}

/// Shows evenly spaced steps one by one and films each. Closing the dialog gives up.
async fn film() -> Option<Vec<u8>> {
    let ([width, height], steps) =
        (slide::FILM_SIZE.map(|side| side as u16), state::with(|page| page.scenario().steps));
    let (mut encoder, last) = (gif::Encoder::new(Vec::new(), width, height, &[]).ok()?, steps.min(FILM_FRAMES));
    encoder.set_repeat(gif::Repeat::Infinite).ok()?;
    for index in 0..=last {
        state::with(
            |page| matches!(page.dialog, Some(Dialog::Export { recording }) if index == 0 || recording.is_some()),
        )
        .then_some(())?;
        state::act(|page| {
            page.dialog = Some(Dialog::Export { recording: Some(index as f64 / last.max(1) as f64) });
            page.seek(index * steps / last.max(1));
        });
        caught_up(false).await;
        let mut frame = gif::Frame::from_rgba_speed(width, height, &mut state::with(slide::film_frame)?, 20);
        frame.delay = if index == last { 200 } else { (800 / last).min(40) as u16 };
        encoder.write_frame(&frame).ok()?;
    }
    encoder.into_inner().ok()
}
