//! A link to this very picture, as text, as a QR code and as an embed.

use super::Dialog;
use crate::{
    ui::{
        browser,
        state::{self, Page},
        storage,
        view::widgets::{button, hint, main_button},
    },
    util::error::Result,
};
use qrcodegen::{QrCode, QrCodeEcc};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn view(link: &Result<String>, copied: &'static str) -> Html {
    let link = match link {
        Ok(link) => format!("{}#s={link}", storage::home()),
        Err(error) => {
            return html! { <><p role="alert">{format!("{error}. Share the file instead.")}</p><div class="row">{main_button("Download the file", Page::save)}</div></> };
        }
    };
    let source = link.replace('&', "&amp;").replace('"', "&quot;");
    let embed = format!(
        r#"<iframe src="{source}&amp;embed" width="1280" height="680" title="LiDGPR" allow="fullscreen"></iframe>"#
    );
    let local = link.starts_with("file:").then(|| {
        hint("This page is a file on your computer. Others need the same file, and the part of the link from # on.")
    });
    html! {
        <div class="share">
            <p>{"The link holds the scenario, the step and the view. Nothing is uploaded."}</p>
            {copyable("Link", "Copy link", link.clone())}
            {copyable("Embed code", "Copy embed code", embed)}
            <p role="status" class="hint">{copied}</p>
            {local}
            {qr_code(&link).unwrap_or_else(|| hint("The link is too long for a QR code."))}
        </div>
    }
}

fn copyable(label: &'static str, action: &'static str, text: String) -> Html {
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! { <div class="row"><input type="text" readonly=true aria-label={label} value={text.clone()} {onfocus} />{button(action, move |_| copy(text.clone()))}</div> }
}

fn copy(text: String) {
    spawn_local(async move {
        // Pages that are not served securely have no clipboard.
        let clipboard = browser::window().navigator().clipboard();
        let done = !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&text)).await.is_ok();
        state::act(|page| {
            if let Some(Dialog::Share(_, copied)) = &mut page.dialog {
                *copied = if done {
                    "Copied."
                } else {
                    "The browser would not copy it. Click the text and copy it yourself."
                };
            }
        });
    });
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
