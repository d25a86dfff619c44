//! Lessons as files: what is kept, and what is refused.

use super::played;
use crate::{
    editor::{edit::Edit, view::Mode},
    lesson::{
        catalogue::LESSONS,
        format::Lesson,
        limits,
        measure::Measure,
        progress::Progress,
        scene,
        task::{Attempt, Task},
    },
};
use lidgpr::unstable::{files, scenario::presets};
use serde_json::{Value, json};
use std::sync::Arc;

const FROZEN: &str = include_str!("../../../../../tests/frozen/lesson-1.json");

fn frozen() -> Value {
    serde_json::from_str(FROZEN).unwrap()
}

/// The sample, with the value at a JSON pointer replaced or added.
fn changed(pointer: &str, value: Value) -> String {
    let mut lesson = frozen();
    match lesson.pointer_mut(pointer) {
        Some(old) => *old = value,
        None => {
            let (parent, key) = pointer.rsplit_once('/').unwrap();
            lesson.pointer_mut(parent).unwrap()[key] = value;
        }
    }
    lesson.to_string()
}

fn refusal(text: &str) -> String {
    Lesson::read(text).map(|lesson| lesson.title).unwrap_err().to_string()
}

#[test]
fn the_frozen_lesson_means_what_it_did() {
    let lesson = Arc::new(Lesson::read(FROZEN).unwrap());
    let states = lesson.passages.iter().flat_map(|passage| [passage.before().unwrap(), passage.after().unwrap()]);
    let seen: Vec<_> =
        states.map(|state| (state.scenario.agents.len(), state.step, state.view.mode == Mode::Alone)).collect();
    assert_eq!(seen, [(2, 10, true), (2, 20, false), (1, 20, false), (1, 20, false), (2, 20, false), (4, 20, false)]);
    assert_eq!(lesson.passages[1].before().unwrap().scenario.kernel.length_scale, 0.5);
    let task = Task::of(&[lesson], Progress { lesson: 0, exercise: 0 }).unwrap();
    assert_eq!(task.scene.scenario.seed, 2);
    assert!(matches!(task.judge(&task.solution.view, &mut played(&task.solution)), Attempt::Right(_)));
}

#[test]
fn the_manuals_example_is_a_lesson() {
    let manual = include_str!("../../../../../docs/lessons.md");
    let (example, _) = manual.split_once("```json").unwrap().1.split_once("```").unwrap();
    let passage = &Lesson::read(example).unwrap().passages[0];
    assert_eq!(
        [passage.before(), passage.after()].map(|state| state.unwrap().view.mode),
        [Mode::Alone, Mode::Together]
    );
}

#[test]
fn a_built_in_lesson_saves_with_its_scenes_and_opens_as_it_was() {
    for lesson in LESSONS.iter() {
        let text = lesson.to_json();
        assert!(files::is_lesson(text.as_bytes()), "{}", lesson.key);
        let copy = Lesson::from_link(&lesson.to_link().unwrap()).unwrap();
        assert_eq!(copy.to_json(), text);
        assert!(copy.file().presets().all(|name| copy.file().scene(name).is_some()), "{}", lesson.key);
        assert_eq!(copy.passages.len(), lesson.passages.len());
        for (copied, passage) in copy.passages.iter().zip(&lesson.passages) {
            assert_eq!((&copied.text, &copied.figure), (&passage.text, &passage.figure));
            assert_eq!([copied.before(), copied.after()], [passage.before(), passage.after()]);
        }
        assert_eq!(copy.exercises(), lesson.exercises());
    }
}

#[test]
fn a_files_own_scene_wins_over_a_built_in_one_of_its_name() {
    let lesson = Lesson::read(&FROZEN.replace("\"halves\"", "\"paper\"")).unwrap();
    assert_eq!(lesson.passages[0].before().unwrap().scenario.name, "Two halves");
}

#[test]
fn a_lesson_opens_as_any_editor_saves_it() {
    let windows = format!("\u{feff}{}", FROZEN.replace('\n', "\r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let decimals = FROZEN.replace("\"answer\": 1,", "\"answer\": 1.0,");
    for bytes in [windows.as_bytes(), &wide, decimals.as_bytes()] {
        assert!(files::is_lesson(bytes));
        assert_eq!(Lesson::open(bytes), Lesson::read(FROZEN));
    }
}

#[test]
fn only_a_lesson_is_taken_for_one() {
    assert!(files::is_lesson(changed("/title", json!("geometry")).as_bytes()));
    assert!(files::is_lesson(FROZEN.replace("\"passages\"", "\"pasages\"").as_bytes()));
    let named = Edit::Name("passages".into()).apply(&scene::named("paper").unwrap()).unwrap();
    assert!(Lesson::open(named.to_json().as_bytes()).unwrap_err().to_string().starts_with("It is not a lesson"));
    assert!(!files::is_lesson(br#"{"type": "Feature", "properties": {"preset": 1}, "geometry": null}"#));
}

#[test]
fn a_mistake_is_refused_with_its_place() {
    let first = |rest: &str| format!("/passages/0/{rest}");
    let exercise = |rest: &str| format!("/practice/exercises/0/{rest}");
    let cases = [
        ("/version".into(), json!(2), "version: 2 is later than this page reads"),
        ("/version".into(), json!("1"), "version: must be 1"),
        ("/titel".into(), json!(""), "titel: unknown key `titel`"),
        ("/title".into(), json!(" "), "title: is blank"),
        ("/cover".into(), json!(3), "cover: is 3, but counts from 0"),
        ("/passages".into(), json!([]), "passages: has 0 entries"),
        ("/challenges/0".into(), json!("path"), "challenges[0]: is not the key of a challenge"),
        ("/scenes/halves/agents/1/path/speed".into(), json!(-1), "scenes.halves.agents[1].path.speed: -1 is outside"),
        (first("text"), json!("words"), "passages[0].text: invalid type: string \"words\", expected a list"),
        (first("preset"), json!("halfs"), "passages[0].preset: `halfs` is neither in `scenes` nor built in"),
        (first("scene/step"), json!(21), "passages[0].scene.step: 21 is past the run's last step, 20"),
        (first("scene/view/mod"), json!("alone"), "passages[0].scene.view: unknown key `mod`"),
        (first("scene/view/agent"), json!(2), "passages[0].scene.view.agent: there is no agent 2"),
        (first("scene/edits"), json!([{"seed": 1}, {"noise": [5, 1]}]), "passages[0].scene.edits[1]: names an agent"),
        (first("figure/panels/1"), json!({"map": 2}), "passages[0].figure.panels[1]: there is no agent 2"),
        (
            first("figure/panels/0"),
            json!({"line": {"labels": []}}),
            "passages[0].figure.panels[0]: needs a scene on a line",
        ),
        (first("figure/controls/0"), json!("samples"), "passages[0].figure.controls[0]: needs the first agent's path"),
        (first("figure/readouts/1/0"), json!({"gain": 9}), "passages[0].figure.readouts[1]: there is no agent 9"),
        (first("prediction/answer"), json!(2), "passages[0].prediction.answer: is 2, but counts from 0"),
        (first("prediction/choices/1"), json!(""), "passages[0].prediction.choices[1]: is blank"),
        (
            first("prediction/reveal/edits"),
            json!([{"length_scale": 0}]),
            "passages[0].prediction.reveal.edits[0]: kernel.",
        ),
        (
            "/passages/2/figure/panels/1".into(),
            json!({"consensus": 60}),
            "passages[2].figure.panels[1]: names a shared point",
        ),
        (exercise("control"), json!("x]{background:url(a)}"), "practice.exercises[0].control: is none of"),
        (exercise("outcome"), json!("{savings}"), "practice.exercises[0].outcome: {savings} is not a measure"),
        (exercise("solution/step"), json!(99), "practice.exercises[0].solution.step: 99 is past"),
    ];
    for (pointer, value, start) in cases {
        let message = refusal(&changed(&pointer, value));
        assert!(message.starts_with(start), "{pointer}: {message}");
    }
    let unclosed = refusal(&FROZEN.replace("\"Nothing\",", "\"Nothing\""));
    assert!(unclosed.contains("passages[0].prediction.choices") && unclosed.contains("line 19"), "{unclosed}");
    assert!(refusal(&FROZEN.replace("\"cover\"", "\"title\"")).contains("`title` is given twice"));
}

#[test]
fn what_would_be_slow_or_large_is_refused() {
    let edits = |edits: Value| changed("/passages/0/scene/edits", edits);
    let slow_replay = changed("/passages/2/scene", json!({"edits": [{"steps": 600}]}));
    let cases = [
        (" ".repeat(limits::FILE_BYTES + 1), "2,000,001 bytes"),
        ("[".repeat(100_000), "recursion limit"),
        (changed("/passages", json!(vec![&frozen()["passages"][1]; 41])), "has 41 entries"),
        (changed("/passages/0/text", json!(vec![""; 5_000])), "4,999 characters"),
        (edits(json!(vec![json!({"seed": 1}); 301])), "edits, and the limit is 300"),
        (
            edits(json!([{"grid": [512, 512]}, {"grid": [9, 9]}])),
            "edits[0]: This scene of a lesson needs 262,144 test points",
        ),
        (edits(json!([{"steps": 1_000_000}])), "1,000,000 steps"),
        (edits(json!([{"steps": 5_000}, {"local": {"full": {}}}])), "edits[1]: This scene of a lesson needs"),
        (edits(json!([{"grid": [200, 200]}, {"rounds": 1_000}])), "milliseconds by estimate"),
        (slow_replay, "passages[2].figure.panels[1]: Playing this scene again"),
    ];
    for (text, part) in cases {
        let message = refusal(&text);
        assert!(message.contains(part), "{part}: {message}");
    }
}

#[test]
fn every_ready_scene_is_small_enough_for_a_lesson() {
    for (preset, scenario) in presets::scenes() {
        assert_eq!(limits::check_size(scenario), Ok(()), "{}", preset.key);
    }
}

#[test]
fn a_button_that_would_take_away_a_pictured_agent_is_refused_when_it_would() {
    let lesson = Lesson::read(FROZEN).unwrap();
    let figure = &lesson.passages[0].figure;
    let three = Edit::AddAgent.apply(&lesson.passages[0].after().unwrap().scenario).unwrap();
    let two = figure.choose(&three, &[Edit::RemoveAgent(0)]).unwrap();
    assert!(figure.choose(&two, &[Edit::RemoveAgent(0)]).is_err());
}

#[test]
fn a_measure_that_does_not_fit_its_run_shows_a_dash() {
    let state = Lesson::read(FROZEN).unwrap().passages[0].before().unwrap();
    for measure in [Measure::Records(2), Measure::Noise(2), Measure::ProbeDrop] {
        assert_eq!(measure.written(measure.of(&state.view, &mut played(&state))), "–");
    }
}

fn pointers(value: &Value, at: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => items.iter().enumerate().for_each(|(i, item)| pointers(item, format!("{at}/{i}"), all)),
        Value::Object(keys) => keys.iter().for_each(|(key, item)| pointers(item, format!("{at}/{key}"), all)),
        _ => {}
    }
    all.push(at);
}

#[test]
fn whatever_odd_value_is_accepted_can_be_shown() {
    let mut all = Vec::new();
    pointers(&frozen(), String::new(), &mut all);
    let odd = [json!(null), json!(0), json!(3), json!(1e300), json!(u64::MAX), json!(""), json!([]), json!({})];
    let mut accepted = 0;
    for (pointer, value) in all.iter().flat_map(|pointer| odd.iter().map(move |value| (pointer, value))) {
        let Ok(lesson) = Lesson::read(&changed(pointer, value.clone())) else { continue };
        accepted += 1;
        let passage = &lesson.passages[0];
        for state in [passage.before().unwrap(), passage.after().unwrap()] {
            let mut simulation = played(&state);
            passage.figure.readouts.iter().for_each(|(measure, _)| _ = measure.of(&state.view, &mut simulation));
        }
    }
    assert!((50..all.len() * odd.len() / 4).contains(&accepted), "{accepted} of {}", all.len() * odd.len());
}
