//! `lidgpr study`, run as a user would. One program, as each takes a while to link.
#![cfg(feature = "cli")]

mod compare;
mod figures;
mod odd;
mod theory;
mod tuning;
mod vary;

use serde_json::{Value, json};
use std::{
    io::Write,
    process::{Command, Output, Stdio},
};

fn lidgpr(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lidgpr"));
    command.args(arguments.split_whitespace());
    command
}

/// A preset with some of its keys replaced.
fn preset(name: &str, changes: Value) -> Value {
    let mut scenario: Value = serde_json::from_slice(&lidgpr("preset").arg(name).output().unwrap().stdout).unwrap();
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    scenario
}

/// The paper's scenario on a coarse grid.
fn small(mut changes: Value) -> Value {
    changes.as_object_mut().unwrap().entry("grid").or_insert(json!([8, 8]));
    preset("paper", changes)
}

fn on_threads(threads: usize, scenario: &Value, options: &str) -> Output {
    piped(threads, scenario, &format!("study - {options}"))
}

fn piped(threads: usize, scenario: &Value, arguments: &str) -> Output {
    let mut command = lidgpr(arguments);
    command.env("RAYON_NUM_THREADS", threads.to_string());
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // Bad options end the program before it reads.
    let _ = child.stdin.take().unwrap().write_all(scenario.to_string().as_bytes());
    child.wait_with_output().unwrap()
}

fn printed(scenario: &Value, options: &str) -> String {
    let output = on_threads(2, scenario, options);
    assert!(output.status.success(), "{options} on {scenario}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn study(scenario: &Value, options: &str) -> Value {
    serde_json::from_str(&printed(scenario, &format!("{options} --json"))).unwrap()
}

fn refusal(scenario: &Value, options: &str) -> String {
    let output = on_threads(2, scenario, options);
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success() && output.stdout.is_empty() && message.starts_with("error: "), "{message}");
    message
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// A gap is NaN.
fn numbers(list: &Value) -> Vec<f64> {
    items(list).iter().map(|number| number.as_f64().unwrap_or(f64::NAN)).collect()
}

fn last(list: &Value) -> f64 {
    numbers(list).pop().unwrap()
}

fn starts(text: &Value, start: &str) -> bool {
    text.as_str().unwrap().starts_with(start)
}

/// A column of the table whose title starts with `title`.
fn column<'a>(report: &'a Value, title: &str, heading: &str) -> Vec<&'a str> {
    let table = items(&report["tables"]).iter().find(|table| starts(&table["title"], title)).expect(title);
    let place = items(&table["columns"]).iter().position(|each| each == heading).expect(heading);
    items(&table["rows"]).iter().map(|row| row[place].as_str().unwrap()).collect()
}

fn parsed(cells: Vec<&str>) -> Vec<f64> {
    cells.iter().map(|cell| cell.replace([',', '%'], "").parse().expect(cell)).collect()
}

/// A curve of the chart whose title starts with `title`, for an agent or for their mean.
fn curve(report: &Value, title: &str, agent: Option<usize>, name: &str) -> Vec<f64> {
    let wanted = |panel: &&Value| starts(&panel["chart"]["title"], title) && panel["agent"] == json!(agent);
    let chart = &items(&report["charts"]).iter().find(wanted).expect(title)["chart"];
    numbers(&items(&chart["series"]).iter().find(|series| series["name"] == name).expect(name)["y"])
}

fn has_note(report: &Value, words: &str) -> bool {
    items(&report["notes"]).iter().any(|note| note.as_str().unwrap().contains(words))
}
