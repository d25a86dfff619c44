//! Reads a [`Message`] of any version from any serde format. A binary format has no keys, so there the version says
//! what follows, and a message of version 0 shows only by ending early.

use super::{
    message::{Message, Proposal, WITH_REPORTS},
    report::Report,
};
use crate::gp::Sample;
use serde::{
    Deserialize, Deserializer,
    de::{Error, MapAccess, SeqAccess, Visitor, value::MapAccessDeserializer},
};
use std::fmt;

const KEYS: &[&str] = &["from", "states", "samples", "version", "step", "round", "config", "proposal", "reports"];

#[derive(Deserialize)]
#[serde(remote = "Message")]
struct WithKeys {
    from: u32,
    states: Vec<f64>,
    samples: Vec<Sample>,
    #[serde(default)]
    version: u32,
    #[serde(default)]
    step: u32,
    #[serde(default)]
    round: u32,
    #[serde(default)]
    config: u32,
    #[serde(default)]
    proposal: Option<Proposal>,
    #[serde(default)]
    reports: Vec<Report>,
}

struct Reader;

fn needed<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(items: &mut A, key: &'static str) -> Result<T, A::Error> {
    items.next_element()?.ok_or_else(|| A::Error::missing_field(key))
}

fn if_present<'de, T: Deserialize<'de> + Default>(items: &mut impl SeqAccess<'de>) -> T {
    items.next_element().ok().flatten().unwrap_or_default()
}

impl<'de> Visitor<'de> for Reader {
    type Value = Message;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a message")
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Message, A::Error> {
        WithKeys::deserialize(MapAccessDeserializer::new(entries))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Message, A::Error> {
        let items = &mut items;
        let mut message = Message {
            from: needed(items, "from")?,
            states: needed(items, "states")?,
            samples: needed(items, "samples")?,
            version: if_present(items),
            step: if_present(items),
            round: if_present(items),
            config: if_present(items),
            proposal: if_present(items),
            reports: Vec::new(),
        };
        if message.version == WITH_REPORTS {
            message.reports = needed(items, "reports")?;
        }
        Ok(message)
    }
}

impl<'de> Deserialize<'de> for Message {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let message = from.deserialize_struct("Message", KEYS, Reader)?;
        if message.version <= WITH_REPORTS && message.reports.is_empty() == (message.version == WITH_REPORTS) {
            return Err(D::Error::custom("a message has reports if its version is 2, and only then"));
        }
        Ok(message)
    }
}
