//! `lidgpr compare`, and the lines that studies give to a scenario's own method.

use super::*;

pub fn compare_on(threads: usize, scenario: &Value, options: &str) -> Output {
    piped(threads, scenario, &format!("compare - {options}"))
}

pub fn compared(scenario: &Value, options: &str) -> Value {
    let output = compare_on(2, scenario, &format!("{options} --json"));
    assert!(output.status.success(), "{options}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

pub fn drawn(changes: Value) -> Value {
    let mut scenario = preset("calibration", json!({"grid": [12, 12], "steps": 12, "local": {"kind": "nearest"}}));
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    scenario
}

pub fn figure(found: &Value, method: &str, key: &str) -> f64 {
    found["methods"][method][key].as_f64().unwrap_or_else(|| panic!("{method} has no {key} in {found}"))
}

#[test]
fn its_errors_are_those_of_the_study_and_of_a_run() {
    let scenario = drawn(json!({}));
    let found = compared(&scenario, "--methods lidgpr,relay/neighbours --fields 3 --repeats 2");
    let studied = &study(&scenario, "--fields 3 --repeats 2")["methods"];
    let near = |a: f64, b: f64| assert!((a - b).abs() < 1e-12, "{a} and {b}");
    near(found["alone_nearest"]["error"].as_f64().unwrap(), last(&studied["alone_nearest"]["error"]));
    for (ours, theirs) in [("lidgpr:gain=full/nearest", "lidgpr_nearest"), ("relay/neighbours", "relay_neighbours")] {
        near(figure(&found, ours, "error"), last(&studied[theirs]["error"]));
        near(figure(&found, ours, "numbers_sent"), studied[theirs]["numbers_sent"].as_f64().unwrap());
        assert!(figure(&found, ours, "gap_closed_standard_error") > 0.0);
    }
    // Logs leave nothing to chance, so the one run is that of `lidgpr run`.
    let logged: Value = serde_json::from_str(include_str!("../reference/awkward-nearest.scenario.json")).unwrap();
    let run = piped(1, &logged, "run - --compare flooding_limit --json").stdout;
    let run: Value = serde_json::from_slice(&run).unwrap();
    let truth = numbers(&run["truth"]);
    let agents = items(&run["agents"]);
    let [alone, fused, limit] = ["local", "fused", "flooding_limit"].map(|map| {
        let squares = |agent: &Value| -> f64 {
            numbers(&agent[map]["mean"]).iter().zip(&truth).map(|(mean, value)| (mean - value).powi(2)).sum()
        };
        agents.iter().map(squares).sum::<f64>() / (agents.len() * truth.len()) as f64
    });
    let found = compared(&logged, "--methods lidgpr");
    near(found["flooding_limit"]["error"].as_f64().unwrap(), limit);
    near(figure(&found, "lidgpr:gain=full/nearest", "gap_closed"), (alone - fused) / (alone - limit));
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let [one, three] = [1, 3].map(|threads| compare_on(threads, &drawn(json!({})), "--fields 5 --json").stdout);
    assert!(!one.is_empty() && one == three);
}

#[test]
fn a_budget_holds_every_method_to_it_and_pool_copes() {
    let scenario = drawn(json!({"network": {"kind": "links", "phases": [{"two_way": [[0, 1], [1, 2], [2, 3]]}]}}));
    let [free, tight] = ["", "--budget 28"].map(|budget| compared(&scenario, &format!("--fields 4 {budget}")));
    for (key, method) in tight["methods"].as_object().unwrap() {
        assert!(method["numbers_sent"].as_f64().unwrap() <= 28.0 * 6.0 * 12.0, "{key}");
    }
    assert_eq!(free["flooding_limit"], tight["flooding_limit"]);
    assert!(figure(&tight, "pool/full", "gap_closed") > 0.8);
    assert!(figure(&tight, "basis/nearest", "gap_closed") < 0.5 * figure(&free, "basis/nearest", "gap_closed"));
}

#[test]
fn a_method_that_cannot_run_is_left_out_with_the_reason() {
    let mut changing = drawn(json!({}));
    changing["kernel"]["time_scale"] = json!(10);
    let long = drawn(json!({"steps": 6000}));
    for (scenario, method, reason) in [(changing, "basis", "time_scale"), (long, "basis:side=48", "its budget is")] {
        let found = compared(&scenario, &format!("--methods {method},relay --fields 2"));
        assert_eq!(Vec::from_iter(found["methods"].as_object().unwrap().keys()), ["relay/nearest"]);
        assert!(has_note(&found, "is left out") && has_note(&found, reason), "{found}");
        let alone = compare_on(1, &scenario, &format!("--methods {method} --fields 2"));
        assert!(!alone.status.success() && String::from_utf8_lossy(&alone.stderr).contains(reason));
    }
    for (options, words) in [("--methods pol", "`pol`"), ("--methods pool/ful", "`ful`"), ("--fields 0", "fields")] {
        let output = compare_on(1, &drawn(json!({})), options);
        assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains(words), "{options}");
    }
}

#[test]
fn the_chart_names_every_method_and_keeps_a_name_as_text() {
    let svg = |changes| String::from_utf8(compare_on(2, &drawn(changes), "--fields 2 --svg").stdout).unwrap();
    let chart = svg(json!({"name": "<script>&"}));
    for words in ["Pool, full", "Committee (PoE), nearest", "flooding limit", "alone", "&lt;script&gt;&amp;"] {
        assert!(chart.starts_with("<svg") && chart.contains(words), "{words}");
    }
    let unwritable = svg(json!({"name": "a\u{ffff}b\u{fffe}c"}));
    assert!(unwritable.contains("a b c"));
    let silent = svg(json!({"network": {"kind": "links", "phases": [{}]}}));
    assert!(silent.contains("\nnone\n") && !silent.contains("NaN"));
}

#[test]
fn studies_give_the_scenarios_own_method_a_line() {
    let scenario = drawn(json!({"method": {"kind": "pool"}, "local": {"kind": "full"}}));
    let all = study(&scenario, "--fields 2 --repeats 1");
    let own = compared(&scenario, "--methods pool --fields 2");
    assert!((last(&all["methods"]["pool_full"]["error"]) - figure(&own, "pool/full", "error")).abs() < 1e-9);
    assert_eq!(
        all["methods"]["lidgpr_full"],
        study(&drawn(json!({})), "--fields 2 --repeats 1")["methods"]["lidgpr_full"]
    );
    let sweep = study(&scenario, "--sweep signal_variance --fields 2 --repeats 1");
    assert_ne!(curve(&sweep, "Error", None, "Pool"), curve(&sweep, "Error", None, "LiDGPR"));
    assert_eq!(column(&sweep, "Relative error", "Pool: 95% coverage").len(), 10);
}
