//! The keys that an experiment varies, and their values in one run.

use super::method_choice::MethodChoice;
use crate::{
    error::{Error, Result, count_within},
    scenario::Scenario,
};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::{collections::BTreeMap, fmt, str::FromStr, sync::Arc};

const MOST_SETTINGS: usize = 1_000;

/// Keys of [`Scenario::replace`], each with a value.
///
/// ```
/// let setting: lidgpr::experiment::Setting = [("radio.loss", 0.3)].into_iter().collect();
/// assert_eq!(setting.entries()[0].1, 0.3);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Setting(Arc<[(String, Value)]>);

impl<Key: Into<String>, Entry: Into<Value>> FromIterator<(Key, Entry)> for Setting {
    fn from_iter<All: IntoIterator<Item = (Key, Entry)>>(entries: All) -> Self {
        Self(entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
    }
}

fn is_under(key: &str, section: &str) -> bool {
    key.split(['.', '[']).next() == Some(section)
}

/// Such a key changes each compared method, and not the world that they share.
fn is_of_method(key: &str) -> bool {
    is_under(key, "method") || is_under(key, "local")
}

impl Setting {
    /// The keys and their values, in the order in which they were varied.
    pub fn entries(&self) -> &[(String, Value)] {
        &self.0
    }

    /// Every choice of one value for each variable. The last variable changes fastest.
    pub(crate) fn combinations(variables: &[Variable]) -> Result<Vec<Self>> {
        let mut settings = vec![Self::default()];
        for (place, Variable { key, values }) in variables.iter().enumerate() {
            count_within("settings", settings.len().saturating_mul(values.len().max(1)), [1, MOST_SETTINGS])?;
            let repeated = (0..values.len()).find(|&place| values[..place].contains(&values[place]));
            if let Some(place) = repeated {
                return Err(Error::invalid(key, format!("has the value {} twice", text_of(&values[place]))));
            }
            if values.is_empty() {
                return Err(Error::invalid(key, "has no values to try"));
            }
            if variables[..place].iter().any(|earlier| earlier.key == *key) {
                return Err(Error::invalid(key, "is varied twice"));
            }
            let extended = |setting: &Self, value: &Value| -> Self {
                setting.0.iter().cloned().chain([(key.clone(), value.clone())]).collect()
            };
            let all = settings.iter().flat_map(|setting| values.iter().map(|value| extended(setting, value)));
            settings = all.collect();
        }
        Ok(settings)
    }

    /// The scenario under all the keys.
    pub(crate) fn apply(&self, scenario: &Scenario) -> Result<Scenario> {
        if self.0.is_empty() {
            return Ok(scenario.clone());
        }
        let mut changes = Vec::new();
        for (key, value) in self.entries() {
            changes.push((key.as_str(), value.clone()));
            // A study would otherwise draw a noise of its own over the one that was asked for.
            if is_under(key, "agents") && key.ends_with("noise_variance") {
                changes.push(("study", Value::Null));
            }
        }
        scenario.replace_all(changes)
    }

    fn only(&self, wanted: impl Fn(&str) -> bool) -> Self {
        self.0.iter().filter(|(key, _)| wanted(key)).cloned().collect()
    }

    /// The scenario under the keys that all methods share.
    pub(crate) fn of_world(&self, scenario: &Scenario) -> Result<Scenario> {
        self.only(|key| !is_of_method(key)).apply(scenario)
    }

    /// Refuses to make two of the methods the same, as their rows would then pass for a comparison.
    pub(crate) fn check_methods(&self, methods: &[MethodChoice], scenario: &Scenario) -> Result<()> {
        let own = self.only(is_of_method);
        let Some((key, _)) = own.0.first() else { return Ok(()) };
        let world = self.of_world(scenario)?;
        let mut seen = BTreeMap::new();
        for &method in methods {
            let other = *seen.entry(self.of_method(method, &world)?.to_string()).or_insert(method);
            if other.resolved(world.local) != method.resolved(world.local) {
                return Err(Error::invalid(
                    key,
                    format!("cannot be varied, as it is all that tells {other} from {method}"),
                ));
            }
        }
        Ok(())
    }

    /// A method under the other keys, with the local model that it gets in `world`.
    pub(crate) fn of_method(&self, choice: MethodChoice, world: &Scenario) -> Result<MethodChoice> {
        let own = self.only(is_of_method);
        if own.0.is_empty() {
            return Ok(choice.resolved(world.local));
        }
        Ok(MethodChoice::of(&own.apply(&world.with(|spec| choice.apply(spec))?)?))
    }
}

/// As in `radio.loss = 0.3, team_size = 8`.
impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let entries: Vec<String> = self.0.iter().map(|(key, value)| format!("{key} = {}", text_of(value))).collect();
        out.write_str(&entries.join(", "))
    }
}

/// JSON, but text needs no quotes.
pub fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// The reverse of [`text_of`]. It also takes numbers that JSON does not, such as `.5`.
fn value_of(text: &str) -> Value {
    let text = text.trim();
    let number = || text.parse().ok().and_then(serde_json::Number::from_f64).map(Value::Number);
    serde_json::from_str(text).ok().or_else(number).unwrap_or_else(|| text.into())
}

/// The two sides of `KEY=VALUE`.
fn key_and_text(text: &str) -> Result<(&str, &str)> {
    let sides = text.split_once('=').map(|(key, value)| (key.trim(), value.trim()));
    let sides = sides.filter(|(key, value)| !key.is_empty() && !value.is_empty());
    sides.ok_or_else(|| Error::Unreadable(format!("`{text}` needs a key, = and a value, as in radio.loss=0.3")))
}

/// Reads `KEY=VALUE`.
#[cfg(any(test, feature = "cli"))]
pub fn parse_entry(text: &str) -> Result<(String, Value)> {
    key_and_text(text).map(|(key, value)| (key.into(), value_of(value)))
}

/// A key, and the values that it takes in turn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variable {
    pub key: String,
    pub values: Vec<Value>,
}

impl Variable {
    /// The values are separated by commas. Commas inside lists, objects and quotes belong to their value.
    pub fn new(key: &str, list: &str) -> Result<Self> {
        let key = key.trim();
        let values = match serde_json::from_str(&format!("[{list}]")) {
            Ok(values) => values,
            Err(error) if list.contains(['[', '{', '"']) => {
                return Err(Error::invalid(key, format!("its values are malformed JSON: {error}")));
            }
            Err(_) => list.split(',').filter(|text| !text.trim().is_empty()).map(value_of).collect(),
        };
        Ok(Self { key: key.into(), values })
    }
}

/// Reads `KEY=LIST`.
impl FromStr for Variable {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        key_and_text(text).and_then(|(key, list)| Self::new(key, list))
    }
}
