//! What passes between agents, and its two encodings.

use super::report::Report;
use crate::{
    error::{Error, Result, within},
    gp::Sample,
    world::{COORDINATES, VALUES},
};
use serde::{Deserialize, Serialize};

/// The format of most messages. Those of version 0 have no step, round or configuration.
const VERSION: u32 = 1;
/// The format of a message with reports, which is the latest.
pub(super) const WITH_REPORTS: u32 = 2;
/// No state that allowed samples can give comes near this, and no sum or product of such states overflows.
pub const LARGEST_STATE: f64 = 1e100;
const MAGIC: &[u8] = b"LG";

/// What an agent sends to its neighbours. [`Self::to_bytes`] is its compact form, and any serde format can carry it too.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Message {
    pub(crate) from: u32,
    /// The method's numbers, laid out as it likes.
    #[doc(hidden)]
    pub states: Vec<f64>,
    /// Raw samples, for a method that passes them on.
    pub(crate) samples: Vec<Sample>,
    pub(crate) version: u32,
    /// The steps that the sender had finished, and the extra exchanges that it had made since.
    pub(crate) step: u32,
    pub(crate) round: u32,
    /// A hash of the sender's configuration.
    pub(crate) config: u32,
    pub(crate) proposal: Option<Proposal>,
    /// There are some exactly if the version is [`WITH_REPORTS`].
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) reports: Vec<Report>,
}

/// The largest online estimate of σ_f² that the sender knows, with whose it is and when it was made.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    pub signal_variance: f64,
    pub author: u32,
    pub step: u32,
}

impl Message {
    pub(crate) fn empty(from: u32) -> Self {
        Self {
            from,
            states: Vec::new(),
            samples: Vec::new(),
            version: VERSION,
            step: 0,
            round: 0,
            config: 0,
            proposal: None,
            reports: Vec::new(),
        }
    }

    /// Without reports, it stays in the format that earlier releases read.
    pub(crate) fn set_reports(&mut self, write: impl FnOnce(&mut Vec<Report>)) {
        write(&mut self.reports);
        self.version = if self.reports.is_empty() { VERSION } else { WITH_REPORTS };
    }

    /// Its size: the method's numbers, four for each raw sample, and 15 for each report on the kernel. The short header is not counted.
    pub fn numbers(&self) -> usize {
        self.states.len() + 4 * self.samples.len() + Report::NUMBERS * self.reports.len()
    }

    /// The sender's place in the team.
    pub fn sender(&self) -> usize {
        self.from as usize
    }

    /// The number of steps that the sender had finished. A message of version 0 does not say.
    pub fn step(&self) -> Option<usize> {
        (self.version > 0).then_some(self.step as usize)
    }

    /// The version of its format.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// The compact form: `LG`, then the version, the header and the contents as [postcard](https://docs.rs/postcard)
    /// writes them. It takes 8 bytes a number and about 15 more, and is the same on every platform.
    pub fn to_bytes(&self) -> Vec<u8> {
        let header = (self.from, self.step, self.round, self.config, self.proposal);
        // Writing to a vector cannot fail.
        let bytes = postcard::to_extend(&(self.version, header, &self.states, &self.samples), MAGIC.to_vec());
        let with_reports = |bytes| postcard::to_extend(&self.reports, bytes);
        if self.version < WITH_REPORTS { bytes } else { bytes.and_then(with_reports) }.unwrap_or_default()
    }

    /// Reads what [`Self::to_bytes`] wrote. Bytes that are cut short, too long or of a later version are refused.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let refuse = |problem: &str| Error::invalid("message", problem);
        let damaged = |_| refuse("is cut short or damaged");
        let body = bytes.strip_prefix(MAGIC).ok_or_else(|| refuse("does not begin as a lidgpr message does"))?;
        let (version, body) = postcard::take_from_bytes(body).map_err(damaged)?;
        check_version(version).map_err(|error| error.under("message"))?;
        let (((from, step, round, config, proposal), states, samples), rest) =
            postcard::take_from_bytes(body).map_err(damaged)?;
        let (reports, rest) = if version < WITH_REPORTS {
            (Vec::new(), rest)
        } else {
            postcard::take_from_bytes(rest).map_err(damaged)?
        };
        if version == WITH_REPORTS && reports.is_empty() {
            return Err(refuse("is of version 2, and has no reports"));
        }
        if !rest.is_empty() {
            return Err(refuse("has bytes after its end"));
        }
        Ok(Self { from, states, samples, version, step, round, config, proposal, reports })
    }
}

pub fn check_version(version: u32) -> Result<()> {
    if version > WITH_REPORTS {
        return Err(Error::invalid(
            "version",
            format!("{version} is later than this program reads, which is {WITH_REPORTS}"),
        ));
    }
    Ok(())
}

/// The refusal of a message whose size or layout is not that of the receiver's method.
pub fn foreign() -> Error {
    Error::invalid("", "was made with other shared points or another method")
}

/// The check for a method whose messages are always the same list of states.
pub fn check_same_size(own: &Message, message: &Message) -> Result<()> {
    if message.states.len() == own.states.len() && message.samples.is_empty() { Ok(()) } else { Err(foreign()) }
}

pub fn check_sample(at: [f64; 2], value: f64) -> Result<()> {
    within("x", at[0], COORDINATES).and(within("y", at[1], COORDINATES)).and(within("value", value, VALUES))
}
