//! How to join: the QR code, the address and the class's code.

use super::state::{Action, ProjectorState};
use crate::ui::platform::{address, browser};
use qrcodegen::{QrCode, QrCodeEcc};
use yew::prelude::*;

/// The blank border that scanners need, in modules.
const QUIET_ZONE: i32 = 4;

fn is_on_loopback() -> bool {
    let host = browser::window().location().hostname().unwrap_or_default();
    matches!(&*host, "localhost" | "[::1]" | "0.0.0.0") || host.starts_with("127.")
}

/// Those that phones might use, likeliest first. The page's own comes first, unless it is of no use to a phone.
pub fn addresses(state: &ProjectorState) -> Vec<String> {
    let home = address::home();
    let mut addresses = state.class.addresses.clone();
    let folder = home.split('?').next().unwrap_or_default().trim_end_matches("index.html").to_string();
    if addresses.is_empty() || !is_on_loopback() {
        addresses.retain(|address| *address != folder);
        addresses.insert(0, folder);
    }
    addresses
}

pub fn view(state: &ProjectorState, act: &Callback<Action>) -> Html {
    let addresses = addresses(state);
    let class = &state.class;
    let large = state.inviting;
    let base = addresses.get(state.address).unwrap_or(&addresses[0]);
    let link = format!("{base}#join={}-{}", class.code, class.key);
    html! {
        <section class="class-invitation" aria-label="How to join">
            <button type="button" class="class-qr" aria-label="Large QR code" aria-pressed={large.to_string()}
                onclick={act.reform(move |_| Action::EnlargeInvitation(!large))}>
                <Qr text={link.clone()} />
            </button>
            <div>
                <p class="class-address">{base.trim_start_matches("http://")}{"join"}</p>
                <p class="class-code">{&class.code}</p>
                <p><a href={link} target="_blank" rel="noopener">{"Join link"}</a></p>
                if state.view.settings.locked { <p class="hint">{"The room is locked."}</p> }
            </div>
            if large && class.addresses.is_empty() && is_on_loopback() {
                <p class="hint">
                    {"Only this computer can join. For phones, start the server with "}<code>{"--host 0.0.0.0"}</code>
                </p>
            }
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct QrProps {
    text: String,
}

#[component]
fn Qr(props: &QrProps) -> Html {
    let Ok(code) = QrCode::encode_text(&props.text, QrCodeEcc::Low) else { return Html::default() };
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let dark = modules.filter(|&(x, y)| code.get_module(x, y));
    let path = dark.fold(String::new(), |path, (x, y)| path + &format!("M{x} {y}h1v1h-1z"));
    let side = code.size() + 2 * QUIET_ZONE;
    html! {
        <svg viewBox={format!("-{QUIET_ZONE} -{QUIET_ZONE} {side} {side}")} shape-rendering="crispEdges" aria-hidden="true">
            <path d={path} />
        </svg>
    }
}
