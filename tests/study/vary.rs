//! `lidgpr compare` over settings, seeds and steps.

use super::{
    compare::{compare_on, compared, drawn, figure},
    *,
};
use std::collections::HashMap;

fn records(scenario: &Value, options: &str) -> Vec<HashMap<String, String>> {
    let output = compare_on(2, scenario, options);
    assert!(output.status.success(), "{options}: {}", String::from_utf8_lossy(&output.stderr));
    csv::Reader::from_reader(&output.stdout[..]).into_deserialize().map(Result::unwrap).collect()
}

fn number(record: &HashMap<String, String>, column: &str) -> f64 {
    record[column].parse().unwrap_or_else(|_| panic!("{column} in {record:?}"))
}

#[test]
fn each_setting_gives_the_comparison_of_the_edited_scenario() {
    let scenario = drawn(json!({}));
    let runs = "--methods lidgpr,pool --fields 2 --repeats 2";
    let varied = compared(&scenario, &format!("{runs} --vary radio.loss=0,0.5 --vary team_size=3,6"));
    assert_eq!(items(&varied["settings"]).len(), 4);
    for found in items(&varied["settings"]) {
        let setting = &found["setting"];
        let changes = format!("--set radio.loss={} --set team_size={}", setting["radio.loss"], setting["team_size"]);
        let expected = compared(&scenario, &format!("{runs} {changes}"));
        for key in ["methods", "alone_nearest", "flooding_limit", "runs"] {
            assert_eq!(found[key], expected[key], "{setting}");
        }
    }
    assert_ne!(varied["settings"][0]["methods"], varied["settings"][2]["methods"]);
}

#[test]
fn an_option_is_varied_for_the_methods_that_have_it() {
    let found = compared(&drawn(json!({})), "--methods pool,relay --vary method.records=1,9 --fields 2");
    let sent = |place: usize, key| figure(&found["settings"][place], key, "numbers_sent");
    assert!(sent(0, "pool:records=1/nearest") < sent(1, "pool:records=9/nearest"));
    assert!(has_note(&found, "“Relay, nearest” is left out at method.records = 9"), "{found}");
}

#[test]
fn a_varied_noise_is_not_drawn_over() {
    let found = compared(&small(json!({})), "--methods relay --vary agents[*].noise_variance=0.01,4 --fields 2");
    assert_ne!(found["settings"][0]["methods"], found["settings"][1]["methods"]);
}

#[test]
fn curves_are_the_means_and_standard_errors_of_the_rows_which_are_those_of_run() {
    let scenario = preset("explorers", json!({"grid": [10, 10], "steps": 8}));
    let runs = "--methods lidgpr/nearest,pool/full --vary radio.loss=0,0.4 --seeds 3";
    let rows = records(&scenario, &format!("{runs} --rows"));
    let curves = records(&scenario, &format!("{runs} --curves"));
    assert_eq!([rows.len(), curves.len()], [2 * 2 * 3 * 8, 2 * 2 * 8]);
    for point in &curves {
        let is_same = |row: &&HashMap<_, _>| ["method", "radio.loss", "step"].iter().all(|&key| row[key] == point[key]);
        for column in ["error", "variance", "coverage", "numbers_sent"] {
            let values: Vec<f64> = rows.iter().filter(is_same).map(|row| number(row, column)).collect();
            let mean = values.iter().sum::<f64>() / 3.0;
            let standard_error = (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / 6.0).sqrt();
            assert!((number(point, column) - mean).abs() < 1e-10, "{column} in {point:?}");
            assert!((number(point, &format!("{column}_standard_error")) - standard_error).abs() < 1e-10);
        }
    }
    let run = piped(1, &scenario, "run - --method pool --set local=full --set radio.loss=0.4 --seed 2 --curves").stdout;
    let run: Vec<HashMap<String, String>> = csv::Reader::from_reader(&run[..]).deserialize().flatten().collect();
    let error = run[run.len() - 4..].iter().map(|row| number(row, "fused_error")).sum::<f64>() / 4.0;
    assert!((number(&rows[rows.len() - 1], "error") - error).abs() < 1e-12);
    let json = compared(&scenario, &format!("{runs} --curves"));
    let curve = &json["settings"][1]["methods"]["pool/full"]["curves"];
    assert_eq!(last(&curve["error_standard_error"]), number(&curves[curves.len() - 1], "error_standard_error"));
}

#[test]
fn the_csv_holds_numbers_with_a_column_for_each_standard_error() {
    let scenario = drawn(json!({}));
    let runs = "--methods committee:rule=poe --fields 3";
    let rows = records(&scenario, &format!("{runs} --csv"));
    let json = compared(&scenario, runs);
    assert_eq!([&rows[0]["method"], &rows[2]["method"]], ["alone_nearest", "flooding_limit"]);
    for column in ["error", "gap_closed", "coverage", "numbers_sent"] {
        for key in [column.to_string(), format!("{column}_standard_error")] {
            assert_eq!(number(&rows[1], &key), figure(&json, &rows[1]["method"], &key));
        }
    }
}

#[test]
fn the_output_says_who_steers_and_each_method_can_steer_for_itself() {
    let scenario = preset("explorers", json!({"grid": [12, 12], "steps": 30}));
    let runs = "--methods lidgpr,lidgpr:gain=paper --fields 3";
    for (options, words) in [("", "all explorers steered by LiDGPR"), ("--steer each", "steered by each method")] {
        for format in ["", "--svg", "--csv"] {
            let output = compare_on(2, &scenario, &format!("{runs} {options} {format}"));
            assert!(String::from_utf8_lossy(&output.stdout).contains(words), "{options} {format}");
        }
    }
    let [led, free] = ["", "--steer each"].map(|options| compared(&scenario, &format!("{runs} {options}")));
    let error = |found, gain| figure(found, &format!("lidgpr:gain={gain}/nearest"), "error");
    assert_eq!(error(&free, "full"), error(&led, "full"));
    assert_ne!(error(&free, "paper"), error(&led, "paper"));
}

#[test]
fn a_setting_that_makes_no_sense_is_refused_before_the_work() {
    for (options, words) in [
        ("--vary radio.loss=0,2", "radio.loss: 2 is outside"),
        ("--vary radio.lost=0", "`lost`"),
        ("--vary team_size=2.5", "whole number"),
        ("--vary steps", "needs a key"),
        ("--vary seed=1,2 --seeds 3", "list of seeds"),
        ("--vary steps=3 --svg", "cannot be used with"),
        ("--seeds 0", "outside the range"),
        ("--seeds 4,4", "twice"),
        ("--rows", "--seeds"),
        ("--times", "--json"),
    ] {
        let output = compare_on(1, &drawn(json!({})), options);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            !output.status.success() && output.stdout.is_empty() && message.contains(words),
            "{options}: {message}"
        );
    }
}

#[test]
fn a_large_network_of_logs_has_the_error_that_run_gives_it() {
    let station = |place: u32| {
        let reading = |step: u32| [f64::from(place % 5) * 2.0, f64::from(place / 5) * 2.0, f64::from(place * step % 7)];
        json!({"noise_variance": 1, "path": {"kind": "log", "samples": ([1, 2, 3, 4].map(reading))}})
    };
    let agents: Vec<Value> = (0..20).map(station).collect();
    let mut scenario =
        drawn(json!({"steps": 4, "field": null, "agents": agents, "network": {"kind": "range", "range": 3}}));
    scenario["kernel"]["time_scale"] = json!(5);
    let run = piped(1, &scenario, "run - --method pool --curves").stdout;
    let run: Vec<HashMap<String, String>> = csv::Reader::from_reader(&run[..]).deserialize().flatten().collect();
    let error = run[60..].iter().map(|row| number(row, "fused_error")).sum::<f64>() / 20.0;
    assert!((figure(&compared(&scenario, "--methods pool"), "pool/nearest", "error") - error).abs() < 1e-12);
}
