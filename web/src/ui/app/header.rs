//! The bar at the top, and the page's own commands at the top of the settings drawer.

use super::route::{LinkOptions, Route, TABS};
use crate::ui::{
    hooks::{Workspace, use_appearance},
    platform::{address, appearance, download, files},
    widgets::{
        buttons::{button, icon_button},
        icon,
    },
};
use lidgpr_model::editor::{controls::Control, reducer::Action, view::Layout};
use web_sys::File;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialog {
    Scenes,
    Share,
    Export,
    Help,
}

#[derive(Properties, PartialEq)]
pub struct HeaderProps {
    pub workspace: Workspace,
    pub route: Route,
    pub options: LinkOptions,
    pub settings_open: bool,
    pub notice: Html,
    pub onroute: Callback<Route>,
    pub ondialog: Callback<Dialog>,
    pub onfiles: Callback<Vec<File>>,
    pub onsettings: Callback<bool>,
}

/// An icon with a name, of which a phone shows only the icon.
fn named(outline: &'static str, name: &'static str) -> Html {
    html! { <>{icon::draw(outline)}<span class="caption">{name}</span></> }
}

#[component]
pub fn Header(props: &HeaderProps) -> Html {
    let HeaderProps { workspace, route, options, settings_open, notice, onroute, ondialog, onfiles, onsettings } =
        props;
    let menus = !options.embedded && options.hidden.shows(Control::Menus);
    let playing = *route == Route::Playground;
    let editor = workspace.editor();
    let open = *settings_open;
    let tabs = TABS.iter().map(|&(tab, key, name)| {
        let onclick = onroute.reform(move |event: MouseEvent| {
            event.prevent_default();
            tab
        });
        html! { <a href={format!("#{key}")} aria-current={(*route == tab).then_some("page")} {onclick}>{name}</a> }
    });
    let onchange = onfiles.reform(|event: Event| files::chosen(&event));
    let full_page = format!("{}#{}", address::home(), address::fragment().replace("&embed", ""));
    let has_history = !matches!(route, Route::Lessons | Route::Code) && (editor.can_undo() || editor.can_redo());
    let on_workbench = workspace.view().layout == Layout::Workbench;
    html! {
        <header>
            <h1>{"LiDGPR"}</h1>
            {notice.clone()}
            <div class="bar">
                if menus { <nav aria-label="Sections">{for tabs}</nav> }
                <div class="commands">
                    // Both buttons have their places from the start, so that nothing moves when they appear.
                    <div class={classes!("history", (!has_history).then_some("unused"))} data-repeats="">
                        {icon_button("Undo", icon::UNDO, editor.can_undo(), workspace.on(|_| Action::Undo))}
                        {icon_button("Redo", icon::REDO, editor.can_redo(), workspace.on(|_| Action::Redo))}
                    </div>
                    if menus {
                        <button type="button" class="quiet" onclick={ondialog.reform(|_| Dialog::Scenes)}>{named(icon::SCENES, "Scenes")}</button>
                        <label class="button quiet" title="A scenario, a lesson, a program, a data file or a picture. You can also drop one on the page.">
                            {named(icon::OPEN, "Open")}<input type="file" multiple=true aria-label="Open" {onchange} />
                        </label>
                    }
                    if menus && *route != Route::Lessons {
                        <button type="button" class="quiet" onclick={ondialog.reform(|_| Dialog::Share)}>{named(icon::SHARE, "Share")}</button>
                    }
                    if options.embedded && options.hidden.shows(Control::Menus) {
                        <a class="button quiet" href={full_page} target="_blank" rel="noopener">{"Full page"}</a>
                    }
                    if playing && options.hidden.shows(Control::Settings) {
                        <button type="button" class="quiet wide-only" aria-pressed={on_workbench.to_string()} title="Every map and tool, the network and the scores"
                            onclick={workspace.on_view(|view, _| view.layout = view.layout.other())}>{named(icon::WORKBENCH, "Workbench")}</button>
                        <button type="button" class="quiet" id="settings-button" aria-expanded={open.to_string()} onclick={onsettings.reform(move |_| !open)}>
                            {named(icon::SETTINGS, "Settings")}
                        </button>
                    }
                </div>
            </div>
        </header>
    }
}

#[derive(Properties, PartialEq)]
pub struct CommandsProps {
    pub workspace: Workspace,
    pub ondialog: Callback<Dialog>,
}

#[component]
pub fn PageCommands(CommandsProps { workspace, ondialog }: &CommandsProps) -> Html {
    let look = use_appearance();
    let scenario = workspace.scenario().clone();
    html! {
        <div class="page-commands">
            {button("Save", (move |_| download::scenario(&scenario)).into())}
            {button("Export", ondialog.reform(|_| Dialog::Export))}
            {button("Help", ondialog.reform(|_| Dialog::Help))}
            {button(if look.dark { "Light theme" } else { "Dark theme" }, (move |_| appearance::set_dark(!look.dark)).into())}
            {button(if look.presenting { "Stop presenting" } else { "Present" }, (move |_| appearance::set_presenting(!look.presenting)).into())}
            <a class="button" href="#host">{"Host a class"}</a>
        </div>
    }
}
