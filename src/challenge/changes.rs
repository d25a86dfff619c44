//! What a student has changed in a challenge's scenario, and whether that is allowed.

use super::{Challenge, keys::covers};
use crate::{
    error::{Error, Result},
    scenario::{Scenario, ScenarioSpec, json},
    simulation::Simulation,
    words::listed,
    world::path::Path,
};
use serde_json::{Map, Value};

/// The file without what a student may always change, and with the ids that the editor writes down.
fn comparable(scenario: &Scenario) -> Value {
    let mut spec = ScenarioSpec::clone(scenario);
    spec.name.clear();
    spec.agents.iter_mut().enumerate().for_each(|(place, agent)| agent.id = Some(scenario.agent_id(place)));
    json::to_value(&spec)
}

/// A key at which two files differ, with its value as it was set and as it was given.
type Difference = (String, [Value; 2]);

/// Adds the keys at which two values differ to `found`.
fn compare(key: &str, set: &Value, given: &Value, found: &mut Vec<Difference>) {
    let none = Map::new();
    // The file leaves out a section that has only defaults.
    let sections = [set, given].map(|value| value.as_object().or(value.is_null().then_some(&none)));
    match (sections, set, given) {
        _ if set == given => {}
        ([Some(before), Some(after)], ..) if !(before.is_empty() && after.is_empty()) => {
            for name in before.keys().chain(after.keys().filter(|name| !before.contains_key(*name))) {
                let inner = if key.is_empty() { name.clone() } else { format!("{key}.{name}") };
                compare(&inner, &set[name], &given[name], found);
            }
        }
        (_, Value::Array(before), Value::Array(after)) if before.len() == after.len() && before[0].is_object() => {
            for (place, (before, after)) in before.iter().zip(after).enumerate() {
                compare(&format!("{key}[{place}]"), before, after, found);
            }
        }
        _ => found.push((key.into(), [set.clone(), given.clone()])),
    }
}

/// The keys whose meaning differs. One file may spell out a default that the other leaves out, and that is no change.
fn changed_keys(set: &Scenario, answer: &Scenario) -> Vec<String> {
    let mut found = Vec::new();
    compare("", &comparable(set), &comparable(answer), &mut found);
    let is_default = |scenario: &Scenario, key: &str, value: &Value| {
        scenario.replace(key, value.clone()).is_ok_and(|spelled_out| spelled_out == *scenario)
    };
    found.retain(|(key, values)| match values {
        [Value::Null, given] => !is_default(set, key, given),
        [before, Value::Null] => !is_default(answer, key, before),
        _ => true,
    });
    found.into_iter().map(|(key, _)| key).collect()
}

impl Challenge {
    /// An edited scenario without the steps that drawing a long path has added.
    pub fn at_set_length(&self, edited: &Scenario) -> Scenario {
        let steps = self.scenario().steps;
        let shortened = (edited.steps > steps).then(|| edited.with(|spec| spec.steps = steps).ok());
        shortened.flatten().unwrap_or_else(|| edited.clone())
    }

    /// Refuses, by name, whatever an edited scenario has changed that the challenge does not allow.
    pub(super) fn check_changes(&self, answer: &Scenario) -> Result<()> {
        if self.terms().takes_code() {
            return Err(Error::invalid("scenario", "is not wanted here; hand in a program"));
        }
        let allowed = &self.terms().change;
        let mut changed = changed_keys(self.scenario(), answer);
        changed.retain(|key| !allowed.iter().any(|pattern| covers(pattern, key)));
        // The playground lengthens a run to fit a drawn path. The judge stops at the step that was set.
        let mut routes = answer.agents.iter().filter_map(|agent| agent.path.route());
        if answer.steps > self.scenario().steps && routes.any(|route| route.steps() == answer.steps) {
            changed.retain(|key| key != "steps");
        }
        if !changed.is_empty() {
            let only = listed(allowed.iter().cloned());
            return Err(Error::invalid(listed(changed), format!("may not be changed; only {only} may")));
        }
        for (place, agent) in answer.agents.iter().enumerate() {
            let was_set = self.scenario().agents.get(place).is_some_and(|set| set.path == agent.path);
            if matches!(agent.path, Path::Log { .. }) && !was_set {
                return Err(Error::invalid(format!("agents[{place}].path"), "is a log, which brings its own readings"));
            }
        }
        // Some fields follow the kernel or the noise.
        let field = |scenario| -> Option<Vec<u64>> {
            Some(Simulation::new(scenario).truth()?.iter().map(|value| value.to_bits()).collect())
        };
        if field(self.scenario()) != field(answer) {
            return Err(Error::invalid("field", "follows a setting that was changed, and must stay as it was set"));
        }
        Ok(())
    }
}
