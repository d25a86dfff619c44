//! A scenario, a step and a view: what a link carries and what the browser stores.

use super::view::View;
use crate::{
    scenario::{Scenario, json},
    util::error::{Error, Result},
    util::words::{grouped, megabytes},
};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::{deflate, inflate};
use serde::{Deserialize, Serialize};

const FORMAT: u32 = 1;
/// Longer links are cut by mail and chat programs.
pub const LINK_LENGTH: usize = 32_000;
const INFLATED_BYTES: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub scenario: Scenario,
    pub step: usize,
    pub view: View,
}

#[derive(Serialize, Deserialize)]
struct Header {
    format: u32,
    step: usize,
    view: View,
}

impl Snapshot {
    /// At step 0, in the plain view.
    pub fn of(scenario: Scenario) -> Self {
        Self { scenario, step: 0, view: View::default() }
    }

    /// A line of JSON for the step and the view, then the scenario file.
    pub fn to_text(&self) -> String {
        let header = Header { format: FORMAT, step: self.step, view: self.view.clone() };
        format!("{}\n{}", serde_json::to_string(&header).unwrap_or_default(), self.scenario.to_json())
    }

    pub fn from_text(text: &str) -> Result<Self> {
        let (header, scenario) = text.split_once('\n').unwrap_or((text, ""));
        let Header { format, step, view } =
            json::read_plain(header).map_err(|problem| Error::invalid("view", problem))?;
        if format != FORMAT {
            return Err(Error::invalid("format", format!("{format} is not one that this page reads")));
        }
        Ok(Self { scenario: Scenario::from_json(scenario)?, step, view })
    }

    /// The value of `s` in a link's fragment.
    pub fn to_link(&self) -> Result<String> {
        let too_large = |needs, limit| Err(Error::TooLarge { what: "A link to this scenario".into(), needs, limit });
        let text = self.to_text();
        if text.len() > INFLATED_BYTES {
            return too_large(megabytes(text.len() as f64), megabytes(INFLATED_BYTES as f64));
        }
        let link = URL_SAFE_NO_PAD.encode(deflate::compress_to_vec_zlib(text.as_bytes(), 9));
        if link.len() > LINK_LENGTH {
            return too_large(format!("{} characters", grouped(link.len() as u64)), grouped(LINK_LENGTH as u64));
        }
        Ok(link)
    }

    pub fn from_link(link: &str) -> Result<Self> {
        let damaged = || Error::Unreadable("It is cut off or damaged; ask for the whole link, or for the file".into());
        let packed = URL_SAFE_NO_PAD.decode(link).map_err(|_| damaged())?;
        let bytes = inflate::decompress_to_vec_zlib_with_limit(&packed, INFLATED_BYTES).map_err(|error| match error
            .status
        {
            inflate::TINFLStatus::HasMoreOutput => {
                Error::Unreadable(format!("It unpacks to more than the limit of {}", megabytes(INFLATED_BYTES as f64)))
            }
            _ => damaged(),
        })?;
        Self::from_text(std::str::from_utf8(&bytes).map_err(|_| damaged())?)
    }
}
