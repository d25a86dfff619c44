//! A recording as a scenario file. The long lists are written as text, which takes a twentieth of a JSON tree's memory.

use super::{
    landscape::{method_json, scenario_head},
    recording::{Recording, Restart},
};
use crate::protocol::{arena, settings::Model};
use serde_json::{Value, json};
use std::fmt::Write;

pub fn scenario(recording: &Recording) -> String {
    let header = &recording.header;
    let last_step = recording.steps.len();
    // What names one method for a whole run names this one, which made the maps that the run ends on.
    let drawn_with = Model { method: recording.model_of(last_step).1.method, ..Model::default() };
    let mut head = scenario_head(header.seed, drawn_with);
    head["name"] = format!("Class {}: {}{}", header.secrets.code, header.title, several_methods(recording)).into();
    head["steps"] = last_step.into();
    head["restarts"] = restarts(recording, drawn_with).into();

    let mut text = String::from("{\n");
    for (key, value) in head.as_object().into_iter().flatten() {
        text += &format!("  \"{key}\": {value},\n");
    }
    text += "  \"agents\": ";
    list(&mut text, recording.players.iter().enumerate(), |text, (index, player)| {
        let id = player.id;
        let name = Value::from(recording.name(index));
        let noise = arena::NOISE_VARIANCE;
        *text += &format!("\n    {{\"id\": {id}, \"name\": {name}, \"noise_variance\": {noise}, ");
        *text += "\"path\": {\"kind\": \"log\", \"samples\": ";
        list(text, recording.readings(index), |text, reading| match reading {
            Some(reading) => _ = write!(text, "[{},{},{}]", reading.at()[0], reading.at()[1], reading.value()),
            None => *text += "null",
        });
        *text += "}}";
    });
    text += &format!(",\n  \"network\": {{\"kind\": \"recorded\", \"weight\": {}, \"steps\": ", arena::WEIGHT);
    list(&mut text, &recording.steps, |text, step| {
        let last = step.turns.iter().rposition(|turn| turn.is_some_and(|turn| turn.speakers().next().is_some()));
        list(text, &step.turns[..last.map_or(0, |last| last + 1)], |text, turn| {
            list(text, turn.iter().flat_map(|turn| turn.speakers()), |text, speaker| _ = write!(text, "{speaker}"));
        });
    });
    text + "}\n}\n"
}

/// For the title of a landscape on which the method changed.
fn several_methods(recording: &Recording) -> String {
    let mut names = Vec::new();
    for (_, restart) in effective_restarts(recording) {
        if let Restart::Everyone(model) = restart
            && !names.contains(&model.method.about().name)
        {
            names.push(model.method.about().name);
        }
    }
    if names.len() > 1 { format!(" ({})", names.join(", ")) } else { String::new() }
}

/// The start, and each restart that has a step before it and a step after it.
fn effective_restarts(recording: &Recording) -> impl Iterator<Item = (usize, Restart)> {
    let later = recording.restarts.iter().filter(|(step, _)| (1..recording.steps.len()).contains(step));
    std::iter::once((0, Restart::Everyone(recording.model_of(1).1))).chain(later.copied())
}

/// `head` is what the rest of the file says. A method is named only where it changes, so that another can be tried.
fn restarts(recording: &Recording, head: Model) -> Vec<Value> {
    let mut method = head.method;
    let needed = effective_restarts(recording).filter(|&restart| restart != (0, Restart::Everyone(head)));
    let write = |(step, restart)| match restart {
        Restart::Agent(agent) => json!({"step": step, "agent": agent}),
        Restart::Everyone(model) => {
            let mut restart = json!({"step": step, "signal_variance": model.signal_variance});
            if std::mem::replace(&mut method, model.method) != model.method {
                restart["method"] = method_json(model.method);
            }
            model.team_size.inspect(|&size| restart["team_size"] = size.into());
            restart
        }
    };
    needed.map(write).collect()
}

fn list<T>(text: &mut String, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut String, T)) {
    text.push('[');
    for (place, item) in items.into_iter().enumerate() {
        if place > 0 {
            text.push(',');
        }
        write(text, item);
    }
    text.push(']');
}
