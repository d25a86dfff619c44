//! The bar at the top: sections, presets, undo and files.

use super::{
    dialogs::Dialog,
    inputs::list,
    widgets::{button, icon, icon_button},
};
use crate::{
    editor::snapshot::Snapshot,
    scenario::{Scenario, presets::READY},
    ui::{
        opening,
        state::{self, Page, Section, on},
        storage,
    },
};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn view(page: &mut Page) -> Html {
    let link = |section, name: &'static str| {
        let onclick = move |event: MouseEvent| {
            event.prevent_default();
            state::act(|page| page.go(section));
        };
        html! { <a href={format!("#{}", name.to_lowercase())} aria-current={(page.section == section).then_some("page")} {onclick}>{name}</a> }
    };
    let onchange = |event: Event| {
        let input = event.target_unchecked_into::<HtmlInputElement>();
        input.files().and_then(|files| files.get(0)).into_iter().for_each(opening::open);
        // Otherwise choosing the same file again would be no change.
        input.set_value("");
    };
    html! {
        <header>
            <h1>{"LiDGPR"}</h1>
            <nav aria-label="Sections">
                {link(Section::Playground, "Playground")}{link(Section::Lessons, "Lessons")}{link(Section::Experiment, "Experiment")}
            </nav>
            <div class="presets">{presets(page)}</div>
            <div class="row history">
                {icon_button("Undo", icon::UNDO, page.editor.can_undo(), on(Page::undo))}
                {icon_button("Redo", icon::REDO, page.editor.can_redo(), on(Page::redo))}
            </div>
            <div class="row files">
                <label class="button" title="A scenario, a data file or a picture. You can also drop one on the page.">
                    {"Open"}<input type="file" aria-label="Open" {onchange} />
                </label>
                {button("Save", Page::save)}
                {button("Export", |page| page.ask(Dialog::Export { recording: None }))}
                {button("Share", |page| page.ask(Dialog::share(page)))}
            </div>
            <div class="row display">
                {icon_button(if page.dark { "Light theme" } else { "Dark theme" }, icon::THEME, true, on(storage::toggle_theme))}
                {icon_button(if page.presenting { "Stop presenting" } else { "Present" }, icon::PRESENT, true, on(Page::toggle_presenting))}
                {icon_button("Help", icon::HELP, true, on(|page| page.ask(Dialog::Help)))}
            </div>
        </header>
    }
}

#[derive(Clone)]
enum Pick {
    Present,
    Preset(Scenario),
    Shelved(Snapshot),
}

fn presets(page: &Page) -> Html {
    let (scenario, name) =
        (
            page.scenario(),
            |scenario: &Scenario| if scenario.name.is_empty() { "Untitled".into() } else { scenario.name.clone() },
        );
    let whose = if page.classroom.progress.is_some() { "lesson" } else { "yours" };
    let own = READY
        .iter()
        .all(|(preset, _)| preset != scenario)
        .then(|| (Pick::Present, format!("{} ({whose})", name(scenario))));
    let ready = READY.iter().map(|(preset, about)| (Pick::Preset(preset.clone()), about.to_string()));
    let shelved = page
        .keeping
        .shelf
        .iter()
        .map(|work| (Pick::Shelved(work.clone()), format!("Earlier work: {}", name(&work.scenario))));
    let choose = |page: &mut Page, pick| match pick {
        Pick::Present => {}
        Pick::Preset(preset) => page.open(preset),
        Pick::Shelved(work) => {
            page.go(Section::Playground);
            storage::put_aside(page);
            page.show(work);
        }
    };
    list(
        "Preset",
        own.into_iter().chain(ready).chain(shelved),
        |pick| matches!(pick, Pick::Preset(preset) if preset == scenario),
        choose,
    )
}
