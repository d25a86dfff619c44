//! The keys of a scenario that a challenge leaves to the student.

use crate::{
    error::{Error, Result},
    scenario::Scenario,
};

/// Changing one of these would change what is measured. `team_size` is no key of the file.
const FIXED: [&str; 7] = ["version", "seed", "steps", "domain", "grid", "field", "team_size"];

fn parts(key: &str) -> impl Iterator<Item = &str> {
    key.split(['.', '[']).map(|part| part.trim_end_matches(']'))
}

/// Refuses a key that a teacher cannot open to change.
pub fn check_key(key: &str, scenario: &Scenario) -> Result<()> {
    if parts(key).next().is_some_and(|first| FIXED.contains(&first)) {
        return Err(Error::invalid("", format!("`{key:.200}` cannot be left to the student")));
    }
    // The scenario's reader knows its keys, those that this file leaves out among them. A wrong type is no fault here.
    let refusal = scenario.replace(key, true).err().map(|error| error.to_string()).unwrap_or_default();
    let signs = ["unknown key", "no place in a list", "is a plain value", "is not a key"];
    if signs.iter().any(|sign| refusal.contains(sign)) {
        return Err(Error::invalid("", format!("the scenario has no key `{key:.200}`")));
    }
    Ok(())
}

/// Whether `key` is at or under `pattern`, in which `*` stands for any place in a list.
pub fn covers(pattern: &str, key: &str) -> bool {
    let mut key = parts(key);
    parts(pattern).all(|wanted| key.next().is_some_and(|part| part == wanted || wanted == "*"))
}
