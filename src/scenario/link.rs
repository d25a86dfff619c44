//! Share links. A link holds a line of JSON for the step and the page's view, and then the scenario file. That text
//! is compressed, and written in base64.

use super::{Scenario, json};
use crate::{
    error::{Error, Result},
    words::{grouped, megabytes},
};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::{deflate, inflate};
use serde::{
    Deserialize, Serialize,
    de::{DeserializeOwned, IgnoredAny},
};

const FORMAT: u32 = 1;
/// Longer links are cut by mail and chat programs.
const LINK_LENGTH: usize = 32_000;
const INFLATED_BYTES: usize = 2_000_000;

#[derive(Serialize, Deserialize)]
struct Header<View> {
    format: u32,
    step: usize,
    view: View,
}

impl Scenario {
    /// A link that opens this scenario in the page at the address `page`. A scenario too large for a link is refused.
    ///
    /// ```
    /// # fn main() -> Result<(), lidgpr::Error> {
    /// let scenario = lidgpr::Scenario::preset("paper")?;
    /// let link = scenario.link("http://127.0.0.1:8080/")?;
    /// assert_eq!(lidgpr::Scenario::from_link(&link)?, scenario);
    /// # Ok(()) }
    /// ```
    pub fn link(&self, page: &str) -> Result<String> {
        let home = page.split('#').next().unwrap_or_default();
        Ok(format!("{home}#s={}", pack(&to_text(self, 0, &serde_json::Map::new()))?))
    }

    /// The scenario in a share link, or in its part from the `#` on. Nothing is fetched.
    pub fn from_link(link: &str) -> Result<Self> {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        let packed = fragment.trim().split('&').find_map(|part| part.strip_prefix("s="));
        let packed =
            packed.ok_or_else(|| Error::Unreadable("The link holds no scenario: it has no #s=… part".into()))?;
        let (scenario, _, IgnoredAny) = from_text(&unpack(packed)?)?;
        Ok(scenario)
    }
}

pub fn to_text(scenario: &Scenario, step: usize, view: &impl Serialize) -> String {
    let header = Header { format: FORMAT, step, view };
    format!("{}\n{}", serde_json::to_string(&header).unwrap_or_default(), scenario.to_json())
}

/// The scenario, the step and the view.
pub fn from_text<View: DeserializeOwned>(text: &str) -> Result<(Scenario, usize, View)> {
    let (header, scenario) = text.split_once('\n').unwrap_or((text, ""));
    let Header { format, step, view } = json::read_plain(header).map_err(|problem| Error::invalid("view", problem))?;
    if format != FORMAT {
        return Err(Error::invalid("format", format!("{format} is not one that this version reads")));
    }
    Ok((Scenario::from_json(scenario)?, step, view))
}

/// The value of `s` in a link's fragment.
pub fn pack(text: &str) -> Result<String> {
    let too_large = |needs, limit| Err(Error::TooLarge { what: "A link to this scenario".into(), needs, limit });
    if text.len() > INFLATED_BYTES {
        return too_large(megabytes(text.len() as f64), megabytes(INFLATED_BYTES as f64));
    }
    let packed = URL_SAFE_NO_PAD.encode(deflate::compress_to_vec_zlib(text.as_bytes(), 9));
    if packed.len() > LINK_LENGTH {
        return too_large(format!("{} characters", grouped(packed.len() as u64)), grouped(LINK_LENGTH as u64));
    }
    Ok(packed)
}

pub fn unpack(packed: &str) -> Result<String> {
    let damaged = || Error::Unreadable("It is cut off or damaged; ask for the whole link, or for the file".into());
    let explain = |error: inflate::DecompressError| match error.status {
        inflate::TINFLStatus::HasMoreOutput => {
            Error::Unreadable(format!("It unpacks to more than the limit of {}", megabytes(INFLATED_BYTES as f64)))
        }
        _ => damaged(),
    };
    let deflated = URL_SAFE_NO_PAD.decode(packed).map_err(|_| damaged())?;
    let bytes = inflate::decompress_to_vec_zlib_with_limit(&deflated, INFLATED_BYTES).map_err(explain)?;
    String::from_utf8(bytes).map_err(|_| damaged())
}
