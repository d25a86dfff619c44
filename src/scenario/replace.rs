//! Changing a scenario by the keys of its file.

use super::{Scenario, ScenarioSpec, json, local_text::parse_local};
use crate::{
    error::{Error, Result},
    methods::Method,
};
use serde_json::{Value, json};

/// Far deeper than any key of a scenario.
const DEEPEST_KEY: usize = 16;

impl Scenario {
    /// A copy with the value under one key replaced. The keys are those of the scenario file, joined by dots.
    ///
    /// | key | means |
    /// |---|---|
    /// | `radio.loss` | A key inside another |
    /// | `agents[2].path.speed` | A key of one item in a list |
    /// | `agents[*].noise_variance` | That key of every item |
    /// | `method`, `local` and other choices | An object with a `kind`, or text such as `"pool:records=30"` or `"full"` |
    /// | `team_size` | Agents are removed from the end, or random walkers added. A ring or a full mesh keeps its shape |
    ///
    /// A null removes the key, so that it takes its default.
    ///
    /// ```
    /// # fn main() -> Result<(), lidgpr::Error> {
    /// let scenario = lidgpr::Scenario::preset("opening")?.replace("radio.loss", 0.2)?.replace("steps", 40)?;
    /// assert_eq!(scenario.steps(), 40);
    ///
    /// let refusal = scenario.replace("radio.loss", 2).unwrap_err();
    /// assert_eq!(refusal.to_string(), "radio.loss: 2 is outside the range 0 to 1");
    /// # Ok(()) }
    /// ```
    pub fn replace(&self, key: &str, value: impl Into<Value>) -> Result<Self> {
        self.replace_all([(key, value.into())])
    }

    /// Makes several replacements in order, and checks only their result. Use it for keys that must change together.
    pub fn replace_all(&self, changes: impl IntoIterator<Item = (impl AsRef<str>, Value)>) -> Result<Self> {
        let mut draft = Draft::of(self);
        for (key, value) in changes {
            draft.replace(key.as_ref(), value)?;
        }
        draft.into_spec()?.check()
    }

    /// A copy in which every agent uses `method`.
    pub fn with_method(&self, method: Method) -> Result<Self> {
        self.with(|spec| spec.method = method)
    }
}

/// A scenario's file while it is edited.
struct Draft {
    file: Value,
    /// A method from another crate has no place in a file, so it waits here.
    outside_method: Option<Method>,
}

impl Draft {
    fn of(spec: &ScenarioSpec) -> Self {
        let outside_method = Some(spec.method).filter(|method| !method.is_built_in());
        let method = if outside_method.is_some() { Method::default() } else { spec.method };
        Self { file: json::to_value(&ScenarioSpec { method, ..spec.clone() }), outside_method }
    }

    fn into_spec(self) -> Result<ScenarioSpec> {
        let spec = json::from_value(self.file)?;
        Ok(ScenarioSpec { method: self.outside_method.unwrap_or(spec.method), ..spec })
    }

    fn replace(&mut self, key: &str, value: Value) -> Result<()> {
        match (key, &value, self.outside_method) {
            ("team_size", ..) => self.resize_team(&value),
            ("method" | "method.kind", Value::String(text), _) => {
                self.file["method"] = json::choice_to_value(text.parse::<Method>()?);
                self.outside_method = None;
                Ok(())
            }
            (_, _, Some(method)) if key.starts_with("method.") => {
                let text = value.as_str().map_or_else(|| value.to_string(), String::from);
                let changed = method.with_text(&key["method.".len()..], &text);
                self.outside_method = Some(changed.map_err(|problem| Error::invalid(key, problem))?);
                Ok(())
            }
            ("local", Value::String(text), _) => {
                self.file[key] = json::choice_to_value(parse_local(text)?);
                Ok(())
            }
            (_, Value::String(kind), _) if json::CHOICES.contains(&key) => {
                self.file[key] = json!({ "kind": kind });
                Ok(())
            }
            _ => {
                self.outside_method.take_if(|_| key == "method");
                let path: Vec<&str> = key.split(['.', '[']).map(|part| part.trim_end_matches(']')).collect();
                if path.len() > DEEPEST_KEY || path.contains(&"") {
                    return Err(Error::invalid("key", format!("`{key}` is not a key such as radio.loss")));
                }
                set(&mut self.file, &path, &value).map_err(|problem| Error::invalid(key, problem))
            }
        }
    }

    fn resize_team(&mut self, size: &Value) -> Result<()> {
        let whole = size.as_f64().filter(|size| size.fract() == 0.0 && *size >= 0.0);
        let size =
            whole.ok_or_else(|| Error::invalid("team_size", format!("must be a whole number, and is {size}")))?;
        // Adding and removing agents relies on a team and a network that fit each other.
        let draft = Self { file: self.file.take(), outside_method: self.outside_method };
        let mut spec = ScenarioSpec::clone(&*draft.into_spec()?.check()?);
        spec.resize_team(size as usize)?;
        *self = Self::of(&spec);
        Ok(())
    }
}

fn set(place: &mut Value, path: &[&str], value: &Value) -> Result<(), String> {
    let Some((&part, rest)) = path.split_first() else {
        *place = value.clone();
        return Ok(());
    };
    // The file leaves out a section that has only defaults.
    if place.is_null() {
        *place = json!({});
    }
    match place {
        Value::Object(keys) if rest.is_empty() && value.is_null() => {
            keys.shift_remove(part);
            Ok(())
        }
        Value::Object(keys) => set(keys.entry(part).or_insert(Value::Null), rest, value),
        Value::Array(items) if part == "*" => items.iter_mut().try_for_each(|item| set(item, rest, value)),
        Value::Array(items) => {
            let count = items.len();
            let item = part.parse().ok().and_then(|index: usize| items.get_mut(index));
            let problem = || format!("`{part}` is no place in a list of {count}; count from [0], or write [*] for all");
            set(item.ok_or_else(problem)?, rest, value)
        }
        _ => Err(format!("{place} is a plain value, so it has no `{part}` inside it")),
    }
}
