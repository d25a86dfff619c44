//! A link to this very picture, as text, as a QR code and as an embed, with the controls that a teacher chooses.

use crate::ui::{
    platform::{address, download},
    widgets::{
        buttons::{button, main_button},
        inputs::check,
        link::{copyable, qr_code, where_it_works},
    },
};
use lidgpr_model::editor::{
    controls::{CONTROLS, Hidden},
    snapshot::Snapshot,
};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ShareProps {
    pub snapshot: Snapshot,
    pub onexport: Callback<()>,
    /// Makes the scene a passage of the teacher's lesson.
    pub onpassage: Callback<Snapshot>,
    /// The part of the address that opens the tab in view, unless that is the playground.
    pub tab: Option<String>,
    /// Whether that part carries the Code tab's program.
    pub has_program: bool,
}

#[component]
pub fn Share(ShareProps { snapshot, onexport, onpassage, tab, has_program }: &ShareProps) -> Html {
    let hidden = use_state(Hidden::default);
    let plays = use_state(|| false);
    let copied = use_state(|| "");
    let packed = use_memo(snapshot.clone(), Snapshot::to_link);
    let scenario = snapshot.scenario.clone();
    let save = Callback::from(move |_| download::scenario(&scenario));
    let scene = snapshot.clone();
    let add = onpassage.reform(move |_| scene.clone());
    let packed = match &*packed {
        Ok(packed) => packed,
        Err(error) => {
            return html! {
                <div class="export">
                    <p role="alert">{format!("{error}. Share the file instead.")}</p>
                    <div class="row">
                        {main_button("Download the file", save)}
                        if !has_program { {button("Add to my lesson", add)} }
                    </div>
                </div>
            };
        }
    };
    let hide =
        Some(hidden.keys()).filter(|keys| !keys.is_empty()).map(|keys| format!("&hide={keys}")).unwrap_or_default();
    let tab = tab.as_ref().map(|tab| format!("&{tab}")).unwrap_or_default();
    let link = format!("{}#s={packed}{tab}{hide}{}", address::home(), if *plays { "&play" } else { "" });
    let source = link.replace('&', "&amp;").replace('"', "&quot;");
    let embed = format!(
        r#"<iframe src="{source}&amp;embed" width="1200" height="675" title="LiDGPR" allow="fullscreen" style="border:0;max-width:100%"></iframe>"#
    );
    let boxes = CONTROLS.iter().map(|&(control, _, name)| {
        let hidden = hidden.clone();
        check(name, hidden.shows(control), (move |shown| hidden.set(hidden.with(control, shown))).into())
    });
    let setter = plays.setter();
    html! {
        <div class="share">
            <div class="controls">
                <p>{"The link holds the scenario"}{if *has_program { " and your program" } else { ", the step and the view" }}{". Nothing is uploaded."}</p>
                {copyable("Link", "Copy link", link.clone(), copied.setter())}
                {copyable("Embed code", "Copy embed code", embed, copied.setter())}
                <p role="status" class="hint">{*copied}</p>
                {where_it_works(&link)}
                <fieldset>
                    <legend>{"For teachers: what the link shows"}</legend>
                    {for boxes}
                    {check("It starts playing", *plays, (move |on| setter.set(on)).into())}
                </fieldset>
                <div class="row">
                    {button("Download the file", save)}
                    // They would be of the built-in method's run, and not of the program's.
                    if !has_program { {button("Pictures and numbers…", onexport.reform(drop))}{button("Add to my lesson", add)} }
                    <a class="button" href="#host" title="Each student's phone becomes a robot">{"Host a class"}</a>
                </div>
            </div>
            {qr_code(&link)}
        </div>
    }
}
