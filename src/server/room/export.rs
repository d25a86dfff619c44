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
    let drawn_with = Model { method: header.model.method, ..Model::default() };
    let mut head = scenario_head(header.seed, drawn_with);
    head["name"] = format!("Class {}: {}", header.secrets.code, header.title).into();
    head["steps"] = recording.steps.len().into();
    let first = (header.model != drawn_with).then_some((0, Restart::Everyone(header.model)));
    head["restarts"] = first.iter().chain(&recording.restarts).map(restart).collect();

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

fn restart(&(step, restart): &(usize, Restart)) -> Value {
    match restart {
        Restart::Agent(agent) => json!({"step": step, "agent": agent}),
        Restart::Everyone(Model { method, signal_variance, team_size }) => {
            let mut restart = json!({"step": step, "method": method_json(method), "signal_variance": signal_variance});
            team_size.inspect(|&size| restart["team_size"] = size.into());
            restart
        }
    }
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
