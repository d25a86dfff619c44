//! The scenes to choose from, each with a picture, and the user's earlier work.

use crate::ui::{
    figures::thumbnail::Thumbnail,
    platform::{browser, download},
    services::earlier_work,
    widgets::buttons::button,
};
use lidgpr::{Scenario, unstable::scenario::presets};
use lidgpr_model::editor::{
    earlier::{self, Piece},
    snapshot::Snapshot,
};
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

/// Each picture is a run, so earlier work is shown this many pieces at a time.
const PAGE: usize = 24;

#[derive(Properties, PartialEq)]
pub struct GalleryProps {
    pub current: Scenario,
    pub onscene: Callback<Scenario>,
    /// Earlier work opens as it was left.
    pub onwork: Callback<Snapshot>,
}

fn card(scenario: &Scenario, title: &str, words: &str, current: bool, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button type="button" class="scene" aria-current={current.then_some("true")} {onclick}>
            <Thumbnail scenario={scenario.clone()} /><b>{title}</b><span class="hint">{words}</span>
        </button>
    }
}

#[component]
pub fn Gallery(GalleryProps { current, onscene, onwork }: &GalleryProps) -> Html {
    let pieces = use_state(Vec::<Rc<Piece>>::new);
    let shown = use_state(|| PAGE);
    let loaded = pieces.setter();
    use_effect_with((), |()| {
        spawn_local(async move { loaded.set(earlier_work::list().await.into_iter().map(Rc::new).collect()) });
    });
    let scenes = |regimes: bool| {
        let scenes = presets::scenes().filter(move |(preset, _)| preset.key.starts_with("regime-") == regimes);
        scenes.map(|(preset, scene)| {
            let card = card(scene, preset.about, preset.story, scene == current, onscene.reform(|_| scene.clone()));
            html! { <li>{card}</li> }
        })
    };
    let work = pieces.iter().take(*shown).map(|piece| {
        let is_open = piece.work.as_ref().is_ok_and(|work| work.scenario == *current);
        html! { <EarlierCard piece={piece.clone()} {is_open} {onwork} /> }
    });
    let more = shown.clone();
    html! {
        <>
            <ul class="gallery">{for scenes(false)}</ul>
            if !pieces.is_empty() { <h3>{"Your earlier work"}</h3><ul class="gallery">{for work}</ul> }
            if pieces.len() > *shown {
                {button(format!("Show older work ({} more)", pieces.len() - *shown), (move |_| more.set(*more + PAGE)).into())}
            }
            <h3>{"Conditions in which to compare methods"}</h3>
            <ul class="gallery">{for scenes(true)}</ul>
        </>
    }
}

#[derive(Properties, PartialEq)]
struct EarlierCardProps {
    piece: Rc<Piece>,
    is_open: bool,
    onwork: Callback<Snapshot>,
}

/// A removed piece keeps its place until the dialog closes, so that it can be put back.
#[component]
fn EarlierCard(EarlierCardProps { piece, is_open, onwork }: &EarlierCardProps) -> Html {
    let removed = use_state(|| false);
    let title = format!("Earlier work: {}", piece.title);
    let content = match piece.work.clone() {
        Ok(work) => {
            let scenario = work.scenario.clone();
            card(&scenario, &title, &earlier::summary(&scenario), *is_open, onwork.reform(move |_| work.clone()))
        }
        Err(error) => {
            let piece = piece.clone();
            let onclick = move |_| download::bytes("damaged work", "txt", piece.text.as_bytes());
            html! { <button type="button" class="scene" {onclick}><b>{title}</b><span class="hint">{format!("{error}. Click to download it.")}</span></button> }
        }
    };
    let onclick = {
        let piece = piece.clone();
        let removed = removed.clone();
        move |_| spawn_local(remove_or_put_back(piece.clone(), removed.clone()))
    };
    let (status, action) = match piece.saved {
        _ if *removed => ("Removed".into(), "Put back"),
        Some(time) => (browser::date_and_time(time), "Remove"),
        None => ("No date".into(), "Remove"),
    };
    html! {
        <li class={classes!("earlier", removed.then_some("removed"))}>
            {content}
            <p class="hint">{status}<button type="button" class="quiet" aria-label={format!("{action} {}", piece.title)} {onclick}>{action}</button></p>
        </li>
    }
}

async fn remove_or_put_back(piece: Rc<Piece>, removed: UseStateHandle<bool>) {
    if *removed {
        removed.set(!earlier_work::keep(vec![piece.text.clone()]).await.is_empty());
    } else {
        earlier_work::remove(&piece.text).await;
        removed.set(true);
    }
}
