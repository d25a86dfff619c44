//! Odd scenarios, and what is refused.

use crate::*;

/// Every job ends well, with no run left out and no NaN in a table.
fn survives(mut changes: Value) {
    changes.as_object_mut().unwrap().entry("steps").or_insert(json!(3));
    let scenario = small(changes);
    let drawn = ["", "--sweep shared", "--sweep signal_variance", "--sweep neighbours", "--theory"];
    let drawn = drawn.map(|job| format!("{job} --fields 2 --repeats 1"));
    for job in drawn.iter().map(String::as_str).chain(["--signal-variance", "--neighbours"]) {
        let output = on_threads(1, &scenario, job);
        let [tables, notes] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let nothing_to_choose = job == "--neighbours" && notes.contains("take no samples");
        assert!(nothing_to_choose || output.status.success() && tables.lines().count() > 2, "{job}: {notes}");
        assert!(!notes.contains("Left out") && !tables.contains("NaN") && !tables.contains("inf"), "{notes}{tables}");
    }
}

fn team(noise: f64, paths: &[Value]) -> Value {
    let agents: Vec<_> = paths.iter().map(|path| json!({"noise_variance": noise, "path": path})).collect();
    json!({"agents": agents, "study": null, "network": {"kind": "range", "range": 100}})
}

fn with(mut changes: Value, key: &str, value: Value) -> Value {
    changes[key] = value;
    changes
}

fn explorer() -> Value {
    json!({"kind": "explorer", "start": [1, 1], "speed": 1})
}

#[test]
fn one_agent_for_one_step() {
    survives(with(team(0.1, &[explorer()]), "steps", json!(1)));
}

#[test]
fn no_links() {
    survives(json!({"network": {"kind": "links", "phases": [{}]}}));
}

#[test]
fn no_shared_points() {
    for method in ["lidgpr", "relay"] {
        survives(json!({"shared": {"kind": "indices", "indices": []}, "method": {"kind": method}}));
    }
}

#[test]
fn zero_noise_and_repeated_positions() {
    let parked = json!({"kind": "parked", "at": [0, 0]});
    survives(team(0.0, &[parked.clone(), parked, explorer()]));
}

#[test]
fn no_true_field() {
    let logs = [json!([[1, 1, 0.5], null, [2, 1, 0.7]]), json!([]), json!([null, [2, 2, -1]])];
    survives(with(team(0.1, &logs.map(|log| json!({"kind": "log", "samples": log}))), "field", Value::Null));
}

#[test]
fn no_samples_at_all() {
    survives(with(team(0.1, &[json!({"kind": "log", "samples": []})]), "field", Value::Null));
}

#[test]
fn a_field_that_is_masked_in_part_or_everywhere() {
    for rows in [json!([[1, null], [2, null]]), json!([[null, null], [null, null]])] {
        let field = json!({"kind": "raster", "x": [0, 10], "y": [0, 10], "rows": rows});
        survives(with(team(0.1, &[explorer(), json!({"kind": "parked", "at": [9, 9]})]), "field", field));
    }
}

#[test]
fn a_flat_field() {
    survives(json!({"field": {"kind": "waves", "terms": []}}));
}

#[test]
fn relay_with_loss_events_and_estimates() {
    survives(json!({
        "method": {"kind": "relay"},
        "local": {"kind": "full"},
        "radio": {"loss": 0.5, "one_way": true},
        "events": [{"kind": "silence", "step": 2, "agent": 1}],
        "tuning": {"online_signal_variance": true, "noise_from_samples": 3},
    }));
}

#[test]
fn an_oversized_study_is_refused_with_its_size() {
    for job in ["", "--theory", "--sweep shared"] {
        let message = refusal(&preset("paper", json!({})), &format!("{job} --fields 1000 --repeats 1000"));
        assert!(
            message.contains("1,000,000 runs needs about") && message.contains("the limit is 15 minutes"),
            "{message}"
        );
    }
    let message = refusal(&small(json!({})), "--steps 1000000 --fields 1 --repeats 1 --json");
    assert!(message.contains("MB, and the limit is 2,000 MB"), "{message}");
}

#[test]
fn a_slow_method_is_switched_off_and_the_rest_run() {
    let output = on_threads(1, &small(json!({})), "--steps 800 --fields 1 --repeats 1");
    let [tables, notes] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(notes.contains("“Central, full” is off"), "{notes}");
    assert!(tables.contains("Central, nearest") && !tables.contains("Central, full"), "{tables}");
}

#[test]
fn nonsense_is_refused_by_name() {
    let cases = [
        ("--fields 0", "fields"),
        ("--repeats 0", "repeats"),
        ("--steps 0", "--steps"),
        ("--loss 1.5", "--loss"),
        ("--samples 5", "--signal-variance"),
        ("--signal-variance --samples 1", "samples"),
        ("--signal-variance --candidates 0", "candidates"),
        ("--signal-variance --resolution -1", "resolution"),
        ("--neighbours --budget-ms NaN", "budget"),
        ("--neighbours --weight 2", "weight"),
        ("--theory --neighbours", "--theory"),
    ];
    for (options, name) in cases {
        assert!(refusal(&small(json!({})), options).contains(name), "{options}");
    }
    assert!(refusal(&small(json!({"steps": 0})), "").contains("steps: 0"));
}
