//! A link for others to follow, as text to copy and as a QR code.

use super::{buttons::button, text::hint};
use crate::ui::platform::browser;
use qrcodegen::{QrCode, QrCodeEcc};
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// A warning, unless the page is on a web site.
pub fn where_it_works(link: &str) -> Option<Html> {
    match link.split_once(':')?.0 {
        "file" => Some(hint(
            "This page is a file on your computer. Others need the same file, and the part of the link from # on. iPhones and iPads cannot open a downloaded HTML file, so put it on a web site for them, or host a class.",
        )),
        "http" => Some(hint(
            "If this page comes from your own computer, the link works only while its server runs, and slides may not be allowed to embed it. For those, put the page on a web site.",
        )),
        _ => None,
    }
}

pub fn copyable(label: &'static str, action: &'static str, text: String, report: UseStateSetter<&'static str>) -> Html {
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

pub fn qr_code(link: &str) -> Html {
    let Ok(code) = QrCode::encode_binary(link.as_bytes(), QrCodeEcc::Low) else {
        return hint("The link is too long for a QR code.");
    };
    let cells = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let dark: String =
        cells.filter(|&(x, y)| code.get_module(x, y)).map(|(x, y)| format!("M{x} {y}h1v1h-1z")).collect();
    html! { <svg class="qr" role="img" aria-label="QR code of the link" viewBox={format!("-4 -4 {0} {0}", code.size() + 8)}><path d={dark} /></svg> }
}
