//! A link to this very picture, as text, as a QR code and as an embed, with the controls that a teacher chooses.

use crate::ui::{
    platform::{address, browser, download},
    widgets::{
        buttons::{button, main_button},
        inputs::check,
        text::{hint, row},
    },
};
use lidgpr_model::editor::{
    controls::{CONTROLS, Hidden},
    snapshot::Snapshot,
};
use qrcodegen::{QrCode, QrCodeEcc};
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ShareProps {
    pub snapshot: Snapshot,
    pub onexport: Callback<()>,
    /// The part of the address that opens the tab in view, unless that is the playground.
    pub tab: Option<String>,
}

#[component]
pub fn Share(ShareProps { snapshot, onexport, tab }: &ShareProps) -> Html {
    let hidden = use_state(Hidden::default);
    let plays = use_state(|| false);
    let copied = use_state(|| "");
    let packed = use_memo(snapshot.clone(), Snapshot::to_link);
    let scenario = snapshot.scenario.clone();
    let save = Callback::from(move |_| download::scenario(&scenario));
    let packed = match &*packed {
        Ok(packed) => packed,
        Err(error) => {
            return html! { <div class="export"><p role="alert">{format!("{error}. Share the file instead.")}</p>{row([main_button("Download the file", save)])}</div> };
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
                <p>{"The link holds the scenario, the step and the view. Nothing is uploaded."}</p>
                {copyable("Link", "Copy link", link.clone(), copied.setter())}
                {copyable("Embed code", "Copy embed code", embed, copied.setter())}
                <p role="status" class="hint">{*copied}</p>
                if link.starts_with("file:") {
                    {hint("This page is a file on your computer. Others need the same file, and the part of the link from # on. iPhones and iPads cannot open a downloaded HTML file, so put it on a web site for them, or host a class.")}
                } else if link.starts_with("http:") {
                    {hint("If this page comes from your own computer, the link works only while its server runs, and slides may not be allowed to embed it. For those, put the page on a web site.")}
                }
                <fieldset>
                    <legend>{"For teachers: what the link shows"}</legend>
                    {for boxes}
                    {check("It starts playing", *plays, (move |on| setter.set(on)).into())}
                </fieldset>
                <div class="row">
                    {button("Download the file", save)}{button("Pictures and numbers…", onexport.reform(drop))}
                    <a class="button" href="#host" title="Each student's phone becomes a robot">{"Host a class"}</a>
                </div>
            </div>
            {qr_code(&link).unwrap_or_else(|| hint("The link is too long for a QR code."))}
        </div>
    }
}

fn copyable(label: &'static str, action: &'static str, text: String, report: UseStateSetter<&'static str>) -> Html {
    let value = text.clone();
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    let copy = move |_| {
        let text = text.clone();
        let report = report.clone();
        spawn_local(async move {
            let refused = "The browser would not copy it. Click the text and copy it yourself.";
            report.set(if browser::copy(&text).await { "Copied." } else { refused });
        });
    };
    html! { <div class="row copyable"><input type="text" readonly=true aria-label={label} {value} {onfocus} />{button(action, copy.into())}</div> }
}

fn qr_code(link: &str) -> Option<Html> {
    let code = QrCode::encode_binary(link.as_bytes(), QrCodeEcc::Low).ok()?;
    let cells = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let dark: String =
        cells.filter(|&(x, y)| code.get_module(x, y)).map(|(x, y)| format!("M{x} {y}h1v1h-1z")).collect();
    Some(
        html! { <svg class="qr" role="img" aria-label="QR code of the link" viewBox={format!("-4 -4 {0} {0}", code.size() + 8)}><path d={dark} /></svg> },
    )
}
