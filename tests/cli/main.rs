//! The command line as a user calls it. tests/study/ has `study` and `compare`.
#![cfg(feature = "cli")]

mod changes;
#[cfg(unix)]
mod output;

use serde_json::{Value, json};
use std::{
    io::Write,
    process::{Command, Stdio},
};

/// Whether it succeeded, and its standard output and error.
fn lidgpr(arguments: &str, input: impl AsRef<[u8]>) -> (bool, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lidgpr"));
    command.args(arguments.split(' ')).current_dir(env!("CARGO_MANIFEST_DIR"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It may refuse its arguments without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

/// The output of a command that must succeed without a note.
#[track_caller]
fn quietly(arguments: &str, input: impl AsRef<[u8]>) -> String {
    let (succeeded, output, notes) = lidgpr(arguments, input);
    assert!(succeeded && notes.is_empty(), "{notes}");
    output
}

fn paper(changes: Value) -> String {
    let mut json: Value = serde_json::from_str(&quietly("preset paper", "")).unwrap();
    json.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    json.to_string()
}

fn mean(numbers: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = numbers.len() as f64;
    numbers.sum::<f64>() / count
}

#[test]
fn every_listed_preset_runs() {
    let list = quietly("preset", "");
    assert!(list.starts_with("paper ") && list.lines().count() >= 10);
    for name in list.lines().filter_map(|line| line.split(' ').next()) {
        let table = quietly("run - --step 5", quietly(&format!("preset {name}"), ""));
        assert!(table.starts_with("Step 5 of ") && table.contains("fused"), "{name}: {table}");
    }
}

#[test]
fn the_table_has_a_row_for_each_map() {
    let table = quietly("run - --compare central_nearest,central_full", paper(json!({})));
    let rows: Vec<Vec<&str>> =
        table.lines().map(|row| row.split_whitespace().filter(|&c| c != "|").collect()).collect();
    let row = |who: &str, map: &str| rows.iter().find(|row| row.starts_with(&[who, map])).expect(&table);
    let variance = |who, map| row(who, map)[3].parse::<f64>().unwrap();
    assert!(variance("D", "alone") > variance("D", "fused"));
    assert!(variance("central", "nearest") > variance("central", "full"));
    // 3 numbers at 400 shared points, to two listeners in 13 steps and to one in 12.
    assert_eq!(row("A", "fused")[6], "45,600");
}

#[test]
fn the_curves_agree_with_the_maps() {
    let scenario = paper(json!({}));
    let curves = quietly("run - --curves --compare central_full", &scenario);
    let maps: Value =
        serde_json::from_str(&quietly("run - --json --step 7 --compare central_full", &scenario)).unwrap();
    let header =
        "step,agent,alone_error,alone_variance,fused_error,fused_variance,central_full_error,central_full_variance";
    assert_eq!((curves.lines().next(), curves.lines().count()), (Some(header), 1 + 25 * 4));
    let numbers = |list: &Value| serde_json::from_value::<Vec<f64>>(list.clone()).unwrap().into_iter();
    let expected = [&maps["agents"][2]["local"], &maps["agents"][2]["fused"], &maps["central_full"]].map(|map| {
        let errors = numbers(&map["mean"]).zip(numbers(&maps["truth"])).map(|(mean, truth)| (mean - truth).powi(2));
        [mean(errors), mean(numbers(&map["variance"]))]
    });
    let cells: Vec<&str> = curves.lines().find_map(|line| line.strip_prefix("7,C,")).unwrap().split(',').collect();
    assert_eq!(cells.len(), 6);
    for (cell, expected) in cells.iter().zip(expected.as_flattened()) {
        assert!((cell.parse::<f64>().unwrap() - expected).abs() < 1e-12, "{cell} is not {expected}");
    }
}

#[test]
fn json_leaves_out_what_the_run_does_not_have() {
    let scenario = paper(json!({"method": {"kind": "relay"}}));
    let maps: Value = serde_json::from_str(&quietly("run - --json --step 0", scenario)).unwrap();
    assert_eq!((&maps["step"], &maps["agents"][3]["fused"]["variance"][1599]), (&json!(0), &json!(1.1)));
    assert!(maps["agents"][0].get("distributed").is_none() && maps.get("central_nearest").is_none());
}

#[test]
fn a_baseline_past_its_budget_switches_off_with_a_note() {
    let scenario = paper(json!({"steps": 751, "grid": [4, 4]}));
    let (succeeded, table, notes) = lidgpr("run - --compare central_nearest,central_full", &scenario);
    assert!(succeeded && table.contains("nearest") && !table.contains("full"), "{table}");
    assert!(notes.starts_with("note: Central full is off: it would take 3,004 samples"), "{notes}");
    assert!(quietly("run - --compare central_full --step 10", &scenario).contains("full"));
}

#[test]
fn logs_without_a_field_are_scored_on_their_next_sample() {
    let agent = json!({"noise_variance": 1.1, "path": {"kind": "log", "samples": [[0, 0, 2], [0, 0, 4]]}});
    let changes = json!({"steps": 2, "field": null, "network": {"kind": "range", "range": 1}, "agents": [agent]});
    let (succeeded, curves, notes) = lidgpr("run - --curves", paper(changes));
    assert!(succeeded && notes.starts_with("note: There is no true field"), "{notes}");
    // The prior misses the first by 2. It then predicts 1, and misses the second by 3.
    let errors: Vec<_> = curves.lines().skip(1).filter_map(|line| line.split(',').nth(2)).collect();
    assert_eq!(errors, ["4.0", "6.5"]);
}

#[test]
fn a_file_reads_the_same_in_any_encoding() {
    let text = include_str!("../frozen/scenario-1.json");
    let expected = quietly("run tests/frozen/scenario-1.json", "");
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert!(expected.contains("Zoë"));
    assert_eq!(quietly("run -", &windows), expected);
    assert_eq!(quietly("run -", windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), expected);
}

#[test]
fn a_refusal_names_its_cause_and_prints_no_result() {
    let scenario = paper(json!({})).into_bytes();
    for (arguments, input, cause) in [
        ("preset nonesuch", Vec::new(), "there is no `nonesuch`; choose from opening, paper"),
        ("run nonesuch.json", Vec::new(), "cannot read nonesuch.json"),
        ("run tests", Vec::new(), "cannot read tests"),
        ("run -", Vec::new(), "standard input is empty"),
        ("run -", "\u{feff} \r\n".into(), "standard input is empty"),
        ("run -", "{".into(), "Malformed JSON"),
        ("run -", (0..=255).collect(), "not text"),
        ("run -", paper(json!({"stepz": 3})).into_bytes(), "unknown key `stepz`"),
        ("run - --step 26", scenario.clone(), "--step: 26 is outside the range 0 to 25"),
        ("run - --compare best", scenario.clone(), "central_nearest, central_full"),
        ("run - --json --curves", scenario, "cannot be used with"),
    ] {
        let (succeeded, output, message) = lidgpr(arguments, input);
        assert!(!succeeded && output.is_empty() && message.starts_with("error: "), "{arguments}: {message}");
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}

/// Three parked stations at test points, each with two readings, that all hear each other.
fn stations(method: &str) -> String {
    let station = |x: f64, values: [f64; 2]| json!({"noise_variance": 1, "path": {"kind": "log", "samples": values.map(|value| [x, 0.0, value])}});
    paper(json!({
        "steps": 2, "grid": [3, 2], "shared": {"kind": "stride", "every": 1}, "field": null, "study": null,
        "kernel": {"kind": "exponential", "signal_variance": 1, "length_scale": 1e12}, "local": {"kind": "full"},
        "method": {"kind": method}, "network": {"kind": "range", "range": 99, "rounds": 2},
        "agents": [station(0.0, [3.0, 1.0]), station(5.0, [0.0, 2.0]), station(10.0, [6.0, 0.0])],
    }))
}

#[test]
fn validation_scores_the_others_maps_on_readings_that_they_never_saw() {
    let figures: Value = serde_json::from_str(&quietly("validate - --folds 3 --json", stations("pool"))).unwrap();
    // The field is all but constant, so k readings give their sum over k + 1. Each entry is a miss at one step.
    let rms = |misses: &[f64]| mean(misses.iter().map(|miss| miss * miss)).sqrt();
    for (key, expected) in [
        ("rmse", rms(&[1.0, 0.6, 3.0, 0.0, 5.0, 1.2])),
        ("rmse_alone", rms(&[3.0, 0.0, 1.0 / 3.0, 1.0, 1.5, 3.0, 2.0 / 3.0, 0.0, 4.5, 6.0, 4.0 / 3.0, 2.0 / 3.0])),
        ("rmse_of_mean", rms(&[1.0, 1.0, 2.5, 0.5, 4.5, 1.5])),
        ("coverage", 4.0 / 6.0),
    ] {
        assert!((figures[key].as_f64().unwrap() - expected).abs() < 1e-9, "{key} in {figures}");
    }
    let (succeeded, table, note) = lidgpr("validate -", stations("lidgpr"));
    assert!(succeeded && table.starts_with("6 readings") && note.contains("only 3 agents"));
    assert!(lidgpr("validate -", paper(json!({}))).2.starts_with("error: agents[0].path: is not a log"));
}

#[test]
fn any_listed_method_runs_beside_the_flooding_limit_and_nested_kriging() {
    let listed = quietly("methods", "");
    for method in listed.lines().filter(|line| !line.starts_with(' ')) {
        let arguments = format!("run - --json --method {method} --compare central_npae,flooding_limit");
        let maps: Value = serde_json::from_str(&quietly(&arguments, stations("lidgpr"))).unwrap();
        assert_eq!(maps["agents"][0]["distributed"].is_object(), method == "lidgpr");
        // All six readings, which sum to 12, can have reached everyone.
        for baseline in [&maps["agents"][2]["flooding_limit"], &maps["central_npae"]] {
            assert!((baseline["mean"][1].as_f64().unwrap() - 12.0 / 7.0).abs() < 1e-6);
        }
    }
    assert!(listed.contains("\npool\n") && listed.contains("rule (poe, gpoe, bcm, rbcm; default rbcm)"));
}
