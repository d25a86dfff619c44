//! Reads the JSON of a collection, of one feature or geometry, or of a sequence of them.

use super::rows::Rows;
use crate::{
    error::{Error, Result},
    files::import::formats::opening::{Content, unreadable},
};
use geojson::{Feature, GeoJson};
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use std::borrow::Cow;

struct Reader {
    rows: Rows,
    system: Option<Value>,
    is_collection: bool,
    /// A refusal from within the JSON reader, which can only pass text.
    refused: Option<Error>,
}

/// Python writes a missing number as NaN, which is not JSON.
fn without_nan(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return text.into();
    }
    let mut mended = String::with_capacity(text.len());
    let mut quoted = false;
    for part in text.split_inclusive('"') {
        if quoted {
            mended.push_str(part);
        } else {
            mended.push_str(&part.replace("-Infinity", "null").replace("Infinity", "null").replace("NaN", "null"));
        }
        let backslashes = part.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        quoted ^= backslashes % 2 == 0;
    }
    mended.into()
}

pub fn read(text: &str) -> Result<Content> {
    let mut reader = Reader { rows: Rows::new(), system: None, is_collection: false, refused: None };
    // A sequence has one feature a line, each perhaps after a record separator.
    for record in without_nan(text).split('\u{1e}') {
        let mut stream = serde_json::Deserializer::from_str(record);
        if record.contains("\"features\"") {
            let outcome = de::Deserializer::deserialize_map(&mut stream, &mut reader);
            outcome.map_err(|error| reader.refused.take().unwrap_or_else(|| unreadable("GeoJSON file")(error)))?;
        }
        if !reader.is_collection {
            for item in serde_json::Deserializer::from_str(record).into_iter::<GeoJson>() {
                match item.map_err(unreadable("GeoJSON file"))? {
                    GeoJson::Feature(feature) => reader.rows.add(&feature)?,
                    GeoJson::Geometry(geometry) => reader.rows.add(&geometry.into())?,
                    GeoJson::FeatureCollection(all) => {
                        all.features.iter().try_for_each(|feature| reader.rows.add(feature))?
                    }
                }
            }
        }
    }
    reader.rows.finish(reader.system.as_ref())
}

/// Reads a collection one feature at a time, as all of them at once would take ten times the file's size.
impl<'de> Visitor<'de> for &mut Reader {
    type Value = ();

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a collection of features")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "features" => map.next_value_seed(&mut *self)?,
                "crs" => self.system = Some(map.next_value()?),
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut features: A) -> Result<(), A::Error> {
        self.is_collection = true;
        while let Some(feature) = features.next_element::<Value>()? {
            // One faulty feature is counted among those without a shape.
            let feature = serde_json::from_value::<Feature>(feature).unwrap_or_default();
            if let Err(error) = self.rows.add(&feature) {
                self.refused = Some(error);
                return Err(de::Error::custom("refused"));
            }
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut Reader {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}
