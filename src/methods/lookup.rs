//! Finds methods in the registry: to list them, and to read them from text and from files.

use super::{
    REGISTRY,
    method::{Method, OptionMap},
    options::{OptionKind, OptionSpec, unknown},
};
use crate::{chart::Tone, error::Error};
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{self, DeserializeSeed, EnumAccess, MapAccess, VariantAccess, Visitor},
};
use std::{fmt, str::FromStr};

impl Method {
    /// One of each kind, with its default options.
    #[doc(hidden)]
    pub fn defaults() -> impl Iterator<Item = Self> + Clone {
        REGISTRY.iter().map(|&kind| Self::with_defaults(kind))
    }

    /// Each kind under each of its choices.
    #[doc(hidden)]
    pub fn variants() -> Vec<Self> {
        let of_kind = |method: Self| {
            let choices = method.options().map(|(spec, _)| spec).filter(|spec| !spec.choices().is_empty());
            choices.fold(vec![method], |methods, spec| {
                let each =
                    |method: Self| (0..spec.choices().len()).map(move |place| method.with(spec.key, place as f64));
                methods.into_iter().flat_map(each).collect()
            })
        };
        Self::defaults().flat_map(of_kind).collect()
    }

    fn of_kind(kind: &str) -> Result<Self, String> {
        let kinds = Self::defaults().map(|method| method.about().kind);
        Self::defaults().find(|method| method.about().kind == kind).ok_or_else(|| unknown("kind", kind, kinds))
    }

    /// Whether a scenario file can name it.
    pub(crate) fn is_built_in(&self) -> bool {
        Self::defaults().any(|method| method.is_kind_of(*self))
    }

    /// With one option set from its text: a number, or the key of a choice.
    pub(crate) fn with_text(self, key: &str, text: &str) -> Result<Self, String> {
        let (_, spec) = self.option(key)?;
        let number = || text.parse().map_err(|_| format!("{key} must be a number, and is `{text}`"));
        let value = if spec.choices().is_empty() { number() } else { spec.choose(text) };
        Ok(self.with(key, value?))
    }

    /// In the registry. A method from another crate comes after them all, so no reader takes it for a built-in one.
    fn place(&self) -> usize {
        Self::defaults().position(|method| method.is_kind_of(*self)).unwrap_or(REGISTRY.len())
    }

    /// Its colour in charts.
    #[doc(hidden)]
    pub fn tone(&self) -> Tone {
        Tone::Method(self.place())
    }
}

/// LiDGPR with gain 1.
impl Default for Method {
    fn default() -> Self {
        Self::with_defaults(REGISTRY[0])
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |problem: String| Error::invalid("method", problem);
        let mut parts = text.split(':').map(str::trim);
        let mut method = Self::of_kind(parts.next().unwrap_or_default()).map_err(refuse)?;
        for part in parts {
            let (key, value) = part.split_once('=').ok_or_else(|| refuse(format!("`{part}` must be key=value")))?;
            method = method.with_text(key, value).map_err(refuse)?;
        }
        method.check(false).map_err(|error| error.under("method"))?;
        Ok(method)
    }
}

/// As an enum would be: `{"pool": {"records": 17}}`.
impl Serialize for Method {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_variant("Method", self.place() as u32, self.about().kind, &OptionMap(*self))
    }
}

impl<'de> Deserialize<'de> for Method {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("Method", &[], KindReader)
    }
}

/// Reads the kind, by name or by place, and then hands over to [`OptionsReader`].
struct KindReader;

impl<'de> Visitor<'de> for KindReader {
    type Value = Method;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a method")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Method, A::Error> {
        let (method, options) = access.variant_seed(self)?;
        options.newtype_variant_seed(OptionsReader(method))
    }

    fn visit_str<E: de::Error>(self, kind: &str) -> Result<Method, E> {
        Method::of_kind(kind).map_err(E::custom)
    }

    fn visit_u64<E: de::Error>(self, place: u64) -> Result<Method, E> {
        Method::defaults().nth(place as usize).ok_or_else(|| E::custom(format!("there is no method {place}")))
    }
}

impl<'de> DeserializeSeed<'de> for KindReader {
    type Value = Method;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Method, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

struct OptionsReader(Method);

impl<'de> Visitor<'de> for OptionsReader {
    type Value = Method;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a method's options")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Method, A::Error> {
        let mut method = self.0;
        while let Some(spec) = map.next_key_seed(KeyReader(method))? {
            method = method.with(spec.key, map.next_value_seed(spec)?);
        }
        Ok(method)
    }
}

impl<'de> DeserializeSeed<'de> for OptionsReader {
    type Value = Method;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Method, D::Error> {
        deserializer.deserialize_map(self)
    }
}

struct KeyReader(Method);

impl<'de> DeserializeSeed<'de> for KeyReader {
    type Value = &'static OptionSpec;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        self.0.option(&String::deserialize(deserializer)?).map(|(_, spec)| spec).map_err(de::Error::custom)
    }
}

/// Reads the option's value.
impl<'de> DeserializeSeed<'de> for &OptionSpec {
    type Value = f64;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<f64, D::Error> {
        match self.kind {
            OptionKind::Choice(_) => self.choose(&String::deserialize(deserializer)?).map_err(de::Error::custom),
            OptionKind::Count(_) => u64::deserialize(deserializer).map(|count| count as f64),
            OptionKind::Number(_) => f64::deserialize(deserializer),
        }
    }
}
