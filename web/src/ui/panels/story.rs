//! The words that introduce a scenario.

use lidgpr::{Scenario, unstable::scenario::presets};

/// A ready scene's own sentence while the scenario is still that scene in kind, and else a general one.
pub fn of(scenario: &Scenario) -> String {
    let is_alike = |scene: &Scenario| {
        scene.name == scenario.name
            && scene.agents.len() == scenario.agents.len()
            && scene.method.about().kind == scenario.method.about().kind
            && scene.field.as_ref().map(std::mem::discriminant) == scenario.field.as_ref().map(std::mem::discriminant)
    };
    if let Some((preset, _)) = presets::scenes().find(|(_, scene)| is_alike(scene)) {
        return preset.story.into();
    }
    let field = if scenario.labels.value.is_empty() { "a field" } else { &scenario.labels.value };
    match scenario.agents.len() {
        1 => format!("One agent maps {field}. It knows only the places near its own samples."),
        count => format!(
            "{count} agents map {field}. Each samples only a part of it, and talks to its neighbours to learn the rest."
        ),
    }
}
