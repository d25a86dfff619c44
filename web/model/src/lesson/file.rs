//! A lesson's file as JSON, which may not yet make sense. It keeps every key, so that editing a copy loses nothing.

use super::{
    limits,
    scene::{self, under},
};
use lidgpr::{
    Error, Scenario,
    unstable::{error::Result, scenario::json},
};
use serde_json::{Value, json};
use std::sync::Arc;

pub const VERSION: u64 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LessonFile {
    /// An object with all keys but `scenes`.
    pub(super) keys: Value,
    pub(super) scenes: Vec<Scene>,
}

/// One of the file's own scenarios.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scene {
    pub name: String,
    pub scenario: Scenario,
    /// Its entry in the file. A draft is stored at each key press, and imported data is slow to write.
    entry: Arc<str>,
}

impl Scene {
    pub fn new(name: String, scenario: Scenario) -> Self {
        let entry = format!("    {}: {}", json!(name), scenario.to_json().trim_end().replace('\n', "\n    "));
        Self { name, scenario, entry: entry.into() }
    }

    fn read((name, value): (String, Value)) -> Result<Self> {
        let place = format!("scenes.{name:.60}");
        let scenario = Scenario::from_json(&value.to_string()).map_err(under(&place))?;
        limits::check_size(&scenario).map_err(under(&place))?;
        Ok(Self::new(name, scenario))
    }
}

impl LessonFile {
    pub fn read(text: &str) -> Result<Self> {
        limits::check_file(text.len())?;
        let mut keys = json::parse(text)?;
        json::make_whole(&mut keys);
        let Some(object) = keys.as_object_mut() else {
            return Err(Error::Unreadable("A lesson is a JSON object, and this is not one".into()));
        };
        // A later version may well have keys that are unknown here, and then the version is the real cause.
        match object.get("version").and_then(Value::as_u64) {
            Some(VERSION) => {}
            Some(later @ 2..) => {
                return Err(Error::invalid(
                    "version",
                    format!("{later} is later than this page reads, which is {VERSION}"),
                ));
            }
            _ => return Err(Error::invalid("version", format!("must be {VERSION}"))),
        }
        let Value::Object(scenes) = object.shift_remove("scenes").unwrap_or(json!({})) else {
            return Err(Error::invalid("scenes", "must be an object that gives each scenario a name"));
        };
        limits::check_count("scenes", scenes.len(), [0, limits::SCENES])?;
        Ok(Self { keys, scenes: scenes.into_iter().map(Scene::read).collect::<Result<_>>()? })
    }

    pub fn to_json(&self) -> String {
        let keys = json::laid_out(&self.keys);
        let Some(unclosed) = keys.strip_suffix("}\n").filter(|_| !self.scenes.is_empty()) else { return keys };
        let entries: Vec<&str> = self.scenes.iter().map(|scene| &*scene.entry).collect();
        format!("{},\n  \"scenes\": {{\n{}\n  }}\n}}\n", unclosed.trim_end(), entries.join(",\n"))
    }

    pub(super) fn scene(&self, name: &str) -> Option<&Scenario> {
        self.scenes.iter().find(|scene| scene.name == name).map(|scene| &scene.scenario)
    }

    /// The name of each scenario that a part of the lesson starts from.
    pub(super) fn presets(&self) -> impl Iterator<Item = &str> {
        let passages = self.keys["passages"].as_array().into_iter().flatten();
        let parts = passages.flat_map(|passage| [passage, &passage["prediction"]]).chain([&self.keys["practice"]]);
        parts.filter_map(|part| part["preset"].as_str())
    }

    /// With the built-in scenarios that it names among its own, where a teacher can change them.
    pub fn self_contained(&self) -> Self {
        let mut whole = self.clone();
        for name in self.presets() {
            if whole.scene(name).is_none() {
                whole.scenes.extend(scene::named(name).map(|scenario| Scene::new(name.into(), scenario)));
            }
        }
        whole
    }
}
