//! Reads a typed value from parsed JSON, and names the key at fault if that fails.
//!
//! `serde_path_to_error` over a `Value` does the same, but compiles its tracking, and a reader for every shape of JSON,
//! once for each type. That adds 80 kB to the page's download. Here a type is offered only the shape it asks for.

use serde::de::{
    self, DeserializeOwned, DeserializeSeed, Deserializer, EnumAccess, Expected, MapAccess, SeqAccess, Unexpected,
    VariantAccess, Visitor,
};
use serde_json::Value;
use std::fmt::{self, Display};

pub fn read<T: DeserializeOwned>(value: &Value) -> Result<T, Misread> {
    T::deserialize(Node(value))
}

/// What is wrong, and where.
#[derive(Debug)]
pub struct Misread(Box<Fault>);

#[derive(Debug)]
struct Fault {
    problem: String,
    /// From the inside out, each with whether it is the kind of a choice.
    steps: Vec<(String, bool)>,
}

impl Misread {
    /// The place, such as `agents[2].path.speed`, without the kinds of choices. It is empty for the whole value.
    pub fn key(&self) -> String {
        self.place(false)
    }

    pub fn problem(&self) -> &str {
        &self.0.problem
    }

    fn place(&self, with_kinds: bool) -> String {
        let steps = self.0.steps.iter().rev().filter(|(_, is_kind)| with_kinds || !is_kind);
        let place: String = steps.map(|(step, _)| &step[..]).collect();
        place.strip_prefix('.').unwrap_or(&place).into()
    }

    #[cold]
    #[inline(never)]
    fn under(mut self, step: fmt::Arguments, is_kind: bool) -> Self {
        self.0.steps.push((step.to_string(), is_kind));
        self
    }
}

impl Display for Misread {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}{}", self.place(true), if self.0.steps.is_empty() { "" } else { ": " }, self.problem())
    }
}

impl std::error::Error for Misread {}

impl de::Error for Misread {
    #[cold]
    #[inline(never)]
    fn custom<T: Display>(problem: T) -> Self {
        Self(Box::new(Fault { problem: problem.to_string(), steps: Vec::new() }))
    }
}

#[derive(Clone, Copy)]
struct Node<'a>(&'a Value);

impl<'a> Node<'a> {
    #[cold]
    #[inline(never)]
    fn is_not(self, expected: &dyn Expected) -> Misread {
        let found = match self.0 {
            Value::Null => Unexpected::Other("null"),
            Value::Bool(truth) => Unexpected::Bool(*truth),
            Value::Number(number) => (number.as_u64().map(Unexpected::Unsigned))
                .or(number.as_i64().map(Unexpected::Signed))
                .unwrap_or(Unexpected::Float(number.as_f64().unwrap_or(f64::NAN))),
            Value::String(text) => Unexpected::Str(text),
            Value::Array(_) => Unexpected::Seq,
            Value::Object(_) => Unexpected::Map,
        };
        de::Error::invalid_type(found, expected)
    }

    /// A struct may also be a list of its `fields` in order, as everywhere in Serde.
    #[inline(never)]
    fn entries(self, fields: &[&'a str], expected: &dyn Expected) -> Result<Entries<'a>, Misread> {
        let waiting = match self.0 {
            Value::Object(object) => object.iter().rev().map(|(key, value)| (&key[..], value)).collect(),
            Value::Array(items) if items.len() <= fields.len() && !fields.is_empty() => {
                fields.iter().copied().zip(items).rev().collect()
            }
            _ => return Err(self.is_not(expected)),
        };
        Ok(Entries { waiting, current: ("", self.0) })
    }
}

/// Each of these is compiled once, whatever holds it, so `serde_json` can do the work.
macro_rules! as_serde_json_does {
    ($($method:ident)*) => {$(
        #[inline(never)]
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misread> {
            self.0.$method(visitor).map_err(de::Error::custom)
        }
    )*};
}

impl<'a> Deserializer<'a> for Node<'a> {
    type Error = Misread;

    as_serde_json_does! {
        deserialize_any deserialize_ignored_any deserialize_unit deserialize_bool deserialize_char deserialize_str
        deserialize_string deserialize_identifier deserialize_bytes deserialize_byte_buf deserialize_f32 deserialize_f64
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misread> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misread> {
        let Value::Array(items) = self.0 else { return Err(self.is_not(&visitor)) };
        let mut access = Items { items, taken: 0 };
        let result = visitor.visit_seq(&mut access)?;
        if access.taken < items.len() {
            return Err(de::Error::invalid_length(items.len(), &"fewer elements in array"));
        }
        Ok(result)
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, _: usize, visitor: V) -> Result<V::Value, Misread> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(self, _: &str, _: usize, visitor: V) -> Result<V::Value, Misread> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Result<V::Value, Misread> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Result<V::Value, Misread> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Misread> {
        self.deserialize_struct("", &[], visitor)
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        _: &str,
        fields: &[&'static str],
        visitor: V,
    ) -> Result<V::Value, Misread> {
        let mut entries = self.entries(fields, &visitor)?;
        visitor.visit_map(&mut entries)
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Misread> {
        visitor.visit_enum(Variant::of(self)?)
    }
}

struct Items<'a> {
    items: &'a [Value],
    taken: usize,
}

impl<'a> SeqAccess<'a> for Items<'a> {
    type Error = Misread;

    #[inline(never)]
    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Misread> {
        let Some(item) = self.items.get(self.taken) else { return Ok(None) };
        self.taken += 1;
        seed.deserialize(Node(item))
            .map(Some)
            .map_err(|misread| misread.under(format_args!("[{}]", self.taken - 1), false))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len() - self.taken)
    }
}

struct Entries<'a> {
    /// The next one is last.
    waiting: Vec<(&'a str, &'a Value)>,
    current: (&'a str, &'a Value),
}

impl Entries<'_> {
    #[cold]
    #[inline(never)]
    fn blame(&self, misread: Misread) -> Misread {
        misread.under(format_args!(".{}", self.current.0), false)
    }
}

impl<'a> MapAccess<'a> for Entries<'a> {
    type Error = Misread;

    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Misread> {
        let Some(entry) = self.waiting.pop() else { return Ok(None) };
        self.current = entry;
        seed.deserialize(de::value::StrDeserializer::new(entry.0)).map(Some).map_err(|misread| self.blame(misread))
    }

    #[inline(never)]
    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<S::Value, Misread> {
        seed.deserialize(Node(self.current.1)).map_err(|misread| self.blame(misread))
    }
}

/// A choice: `"name"`, or `{"name": contents}`.
struct Variant<'a> {
    name: &'a str,
    contents: Node<'a>,
}

impl<'a> Variant<'a> {
    #[inline(never)]
    fn of(node: Node<'a>) -> Result<Self, Misread> {
        static NOTHING: Value = Value::Null;
        let only = node.0.as_object().filter(|object| object.len() == 1).and_then(|object| object.iter().next());
        match (node.0, only) {
            (Value::String(name), _) => Ok(Self { name, contents: Node(&NOTHING) }),
            (_, Some((name, contents))) => Ok(Self { name, contents: Node(contents) }),
            _ => Err(node.is_not(&"a name in quotes")),
        }
    }

    #[cold]
    #[inline(never)]
    fn blame(&self, misread: Misread) -> Misread {
        misread.under(format_args!(".{}", self.name), true)
    }
}

impl<'a> EnumAccess<'a> for Variant<'a> {
    type Error = Misread;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<(S::Value, Self), Misread> {
        Ok((seed.deserialize(de::value::StrDeserializer::new(self.name))?, self))
    }
}

impl<'a> VariantAccess<'a> for Variant<'a> {
    type Error = Misread;

    fn unit_variant(self) -> Result<(), Misread> {
        de::Deserialize::deserialize(self.contents).map_err(|misread| self.blame(misread))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<S::Value, Misread> {
        seed.deserialize(self.contents).map_err(|misread| self.blame(misread))
    }

    fn tuple_variant<V: Visitor<'a>>(self, _: usize, visitor: V) -> Result<V::Value, Misread> {
        self.contents.deserialize_seq(visitor).map_err(|misread| self.blame(misread))
    }

    fn struct_variant<V: Visitor<'a>>(self, _: &[&str], visitor: V) -> Result<V::Value, Misread> {
        self.contents.deserialize_map(visitor).map_err(|misread| self.blame(misread))
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;
    use serde_json::{Value, json};

    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Whole {
        pair: [f64; 2],
        #[serde(default)]
        parts: Vec<Option<Part>>,
    }

    #[derive(Debug, PartialEq, Deserialize)]
    enum Part {
        Bare,
        One(u8),
        Two(bool, String),
        Named { size: usize },
    }

    #[test]
    fn it_reads_what_serde_json_reads_and_refuses_what_that_refuses() {
        let parts = json!([
            null, "Bare", "One", "Named", "Other", 3, {}, [], {"Bare": null}, {"Bare": 1}, {"One": 7}, {"One": 700},
            {"One": 1.5}, {"Two": [true, "a"]}, {"Two": [true]}, {"Two": [true, "a", 1]}, {"Named": {"size": 2}},
            {"Named": [2]}, {"Named": {}}, {"One": 1, "Bare": null}
        ]);
        let others =
            json!([[[1, 2]], [[1, 2], [], 3], [], {}, {"pair": [1]}, {"pair": [1, 2], "more": 1}, "text", null]);
        let list = |cases: Value| serde_json::from_value::<Vec<Value>>(cases).unwrap();
        for case in list(parts).into_iter().map(|part| json!({"pair": [1, -2.5], "parts": [part]})).chain(list(others))
        {
            assert_eq!(super::read::<Whole>(&case).ok(), serde_json::from_value(case.clone()).ok(), "{case}");
        }
    }

    #[test]
    fn a_refusal_names_the_place() {
        let misread = super::read::<Whole>(&json!({"pair": [0, 0], "parts": [null, {"Named": {"size": "2"}}]}));
        let misread = misread.unwrap_err();
        assert_eq!(misread.to_string(), "parts[1].Named.size: invalid type: string \"2\", expected usize");
        assert_eq!(misread.key(), "parts[1].size");
    }
}
