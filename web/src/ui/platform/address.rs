//! The page's address. Its fragment is a list of `key` or `key=value` parts, joined by `&`.

use super::browser::window;

pub fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').into()
}

/// The value of one part of the fragment, which is empty if the part has none.
pub fn part(key: &str) -> Option<String> {
    let fragment = fragment();
    let mut parts = fragment.split('&').map(|part| part.split_once('=').unwrap_or((part, "")));
    parts.find(|(name, _)| *name == key).map(|(_, value)| value.into())
}

/// The address without its fragment.
pub fn home() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().into()
}

/// Changes the fragment without a `hashchange` event or an entry in the history.
pub fn replace_fragment(fragment: &str) {
    let url = if fragment.is_empty() { home() } else { format!("{}#{fragment}", home()) };
    let _ = window().history().map(|history| history.replace_state_with_url(&Default::default(), "", Some(&url)));
}
