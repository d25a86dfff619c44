//! The scenes to choose from, each with a picture, and the user's earlier work.

use crate::ui::{figures::thumbnail::Thumbnail, services::autosave};
use lidgpr::{Scenario, unstable::scenario::presets};
use lidgpr_model::editor::snapshot::Snapshot;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct GalleryProps {
    pub current: Scenario,
    pub onscene: Callback<Scenario>,
    /// Earlier work opens as it was left.
    pub onwork: Callback<Snapshot>,
}

fn card(scenario: &Scenario, title: &str, words: &str, current: bool, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <li>
            <button type="button" aria-current={current.then_some("true")} {onclick}>
                <Thumbnail scenario={scenario.clone()} /><b>{title}</b><span class="hint">{words}</span>
            </button>
        </li>
    }
}

#[component]
pub fn Gallery(GalleryProps { current, onscene, onwork }: &GalleryProps) -> Html {
    let earlier = use_memo((), |()| autosave::earlier_work());
    let scenes = |regimes: bool| {
        let scenes = presets::scenes().filter(move |(preset, _)| preset.key.starts_with("regime-") == regimes);
        scenes.map(|(preset, scene)| {
            card(scene, preset.about, preset.story, scene == current, onscene.reform(|_| scene.clone()))
        })
    };
    let work = earlier.iter().map(|work| {
        let scenario = &work.scenario;
        let opened = work.clone();
        let title = format!("Earlier work: {}", if scenario.name.is_empty() { "Untitled" } else { &scenario.name });
        let size = format!("{} agents, {} steps, {}.", scenario.agents.len(), scenario.steps, scenario.method.label());
        card(scenario, &title, &size, scenario == current, onwork.reform(move |_| opened.clone()))
    });
    html! {
        <>
            <ul class="gallery">{for scenes(false)}</ul>
            if !earlier.is_empty() { <h3>{"Your earlier work"}</h3><ul class="gallery">{for work}</ul> }
            <h3>{"Conditions in which to compare methods"}</h3>
            <ul class="gallery">{for scenes(true)}</ul>
        </>
    }
}
