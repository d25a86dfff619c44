//! The programs that solve the shipped challenges are tested in python/tests/test_challenges.py.

use super::*;
use crate::{Method, Prediction, Scenario, Simulation, error::Result};
use serde_json::{Value, json};

/// The paths challenge, with some keys replaced. A null removes its key.
fn edited(changes: Value) -> Result<Challenge> {
    let mut file: Value = serde_json::from_str(&paths().to_json()).unwrap();
    let keys = file.as_object_mut().unwrap();
    keys.extend(changes.as_object().unwrap().clone());
    keys.retain(|_, value| !value.is_null());
    Challenge::from_json(&file.to_string())
}

fn paths() -> Challenge {
    Challenge::shipped("paths").unwrap()
}

fn judged(challenge: &Challenge, answer: &Scenario) -> Result<Verdict> {
    let mut judge = Judge::new(challenge);
    for scenario in challenge.runs(Some(answer))? {
        let mut simulation = Simulation::new(&scenario);
        judge.watch(&mut simulation, &[])?;
        while simulation.advance() {
            judge.watch(&mut simulation, &[])?;
        }
    }
    judge.verdict()
}

#[test]
fn every_shipped_challenge_comes_back_from_its_file_and_its_link() {
    for Shipped { key, .. } in SHIPPED {
        let challenge = Challenge::shipped(key).unwrap();
        assert!(challenge.link("http://here/#old").unwrap().ends_with(&format!("/#code&challenge={key}")));
        let own = challenge.with_seeds(vec![7, 8]).unwrap();
        assert_eq!(Challenge::from_json(&own.to_json()).unwrap(), own);
        assert_eq!(Challenge::from_link(&own.link("").unwrap()).unwrap(), own);
    }
}

#[test]
fn the_frozen_file_reads_in_any_encoding() {
    let text = include_str!("../../tests/frozen/challenge-1.json");
    let challenge = Challenge::from_json(text).unwrap();
    assert_eq!(challenge.terms().marks[1].name(60), "Error over steps 10 to 20, relative to Pool, full");
    assert_eq!(challenge.terms().starter.lines().nth(1), Some("class Still(lidgpr.Planner):"));
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for bytes in [windows.as_bytes().into(), windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()] {
        assert!(is_challenge(&bytes));
        assert_eq!(Challenge::open(&bytes).unwrap(), challenge);
    }
    assert!(!is_challenge(challenge.scenario().to_json().as_bytes()));
}

#[test]
fn a_mistake_is_refused_by_its_place() {
    let mut scenario: Value = serde_json::from_str(&paths().scenario().to_json()).unwrap();
    scenario["agents"][1]["path"]["speed"] = 0.into();
    let mark = |mark: Value| json!({ "marks": [{ "measure": "error", "at_most": 1 }, mark] });
    let cases = [
        (json!({ "format": null }), "format: must be"),
        (json!({ "version": 2, "new": 1 }), "version: 2 is later"),
        (json!({ "titel": "" }), "titel: unknown key"),
        (json!({ "title": " " }), "title: is empty"),
        (json!({ "task": ["a", 3] }), "task[1]: must be a line"),
        (json!({ "scenario": scenario }), "scenario.agents[1].path.speed: 0 is outside"),
        (json!({ "scenario": "nowhere" }), "scenario.preset: there is no"),
        (json!({ "seeds": [4, 5, 4] }), "seeds[2]: 4 is given twice"),
        (json!({ "seeds": [] }), "seeds: has 0 entries"),
        (json!({ "seconds": 0 }), "seconds: 0 is outside"),
        (json!({ "rotate_faults": true }), "rotate_faults: is set, but no robot"),
        (json!({ "change": null }), "write: or `change`"),
        (json!({ "write": ["method"] }), "change: cannot go with"),
        (json!({ "write": ["planner"], "change": null }), "write: has a planner, but no robot"),
        (json!({ "write": ["method"], "change": null }), "marks[0].measure: a student's method can claim"),
        (json!({ "change": ["radio.loss", "agents[*].pth"] }), "change[1]: the scenario has no key"),
        (json!({ "change": ["agents[3].path"] }), "change[0]: the scenario has no key"),
        (json!({ "change": ["field.snr"] }), "change[0]: `field.snr` cannot be left"),
        (mark(json!({ "measure": "luck", "at_most": 1 })), "marks[1].measure: unknown kind"),
        (mark(json!({ "measure": "error" })), "marks[1]: needs `at_most`"),
        (mark(json!({ "measure": "error", "at_most": 1, "step": 41 })), "marks[1].step: 41 is outside"),
        (mark(json!({ "measure": "coverage", "at_least": 90 })), "marks[1].at_least: 90 is outside"),
        (mark(json!({ "measure": "difference", "at_most": 1 })), "marks[1].against: must name"),
        (mark(json!({ "measure": "error", "at_most": 1, "against": "pol" })), "marks[1].against: "),
    ];
    for (changes, start) in cases {
        let refusal = edited(changes).unwrap_err().to_string();
        assert!(refusal.starts_with(start), "{refusal}");
    }
    assert!(Challenge::from_json(r#"{"title": "a", "title": "b"}"#).unwrap_err().to_string().contains("given twice"));
}

#[test]
fn any_other_change_is_refused_by_name() {
    let challenge = paths();
    let line = |speed: f64| json!({ "kind": "drawn", "points": [[0, 0], [9, 9]], "speed": speed });
    let cases = [
        ("radio.loss", json!(0.1), "radio.loss: may not be changed; only agents[*].path may"),
        ("network.range", json!(9), "network.range: may not"),
        ("agents[*].noise_variance", json!(0), "agents[0].noise_variance, agents[1].noise_variance and agents[2]"),
        ("team_size", json!(4), "agents: may not"),
        ("steps", json!(80), "steps: may not"),
        ("seed", json!(9), "seed: may not"),
        ("agents[2].path", json!({ "kind": "log", "samples": [[1, 1, 0]] }), "agents[2].path: is a log"),
        ("agents[1].path", line(0.6), "top speed: robot B went 0.6 in step 2, and the limit is 0.5"),
        ("agents[0].path", json!({ "kind": "track", "positions": [[0, 0], null, [9, 0]] }), "top speed: robot A"),
    ];
    for (key, value, start) in cases {
        let refusal = judged(&challenge, &challenge.scenario().replace(key, value).unwrap()).unwrap_err().to_string();
        assert!(refusal.starts_with(start), "{refusal}");
    }
    let tuning = edited(json!({ "change": ["kernel"] })).unwrap();
    let refusal = tuning.runs(Some(&tuning.scenario().replace("kernel.signal_variance", 1e-6).unwrap())).unwrap_err();
    assert!(refusal.to_string().starts_with("field: follows"));
}

#[test]
fn a_setting_may_leave_its_default_and_return_to_it() {
    let quiet = edited(json!({ "change": ["radio.loss"] })).unwrap();
    let lossy = quiet.scenario().replace("radio.loss", 0.1).unwrap();
    assert!(quiet.runs(Some(&lossy)).is_ok());
    assert!(Challenge::new(quiet.terms().clone(), lossy).unwrap().runs(Some(quiet.scenario())).is_ok());
}

#[test]
fn a_run_that_a_long_path_has_lengthened_is_judged_at_the_step_set() {
    let slow = paths().scenario().replace("agents[0].path.speed", 0.125).unwrap();
    let lengthened = slow.replace_all([("steps", json!(57)), ("name", json!("Ada"))]).unwrap();
    assert_eq!(judged(&paths(), &lengthened).unwrap(), judged(&paths(), &slow).unwrap());
}

#[test]
fn a_value_is_the_mean_over_steps_and_seeds_and_a_ratio_is_of_two_such_means() {
    let marks = json!([
        { "measure": "error", "from_step": 3, "step": 5, "at_most": 9 },
        { "measure": "error", "from_step": 3, "step": 5, "against": "lidgpr/nearest", "at_least": 9, "bonus": true },
        { "measure": "difference", "against": "relay", "at_most": 0 },
    ]);
    let challenge = edited(json!({ "marks": marks, "seeds": [5, 6] })).unwrap();
    let mean_error = |scenario: &Scenario| {
        let errors = [5, 6].into_iter().flat_map(|seed| {
            let mut simulation = Simulation::new(&scenario.replace("seed", seed).unwrap());
            (1..=5).map(move |_| (simulation.advance(), simulation.scores().unwrap().error).1).skip(2)
        });
        errors.collect::<Vec<_>>().iter().sum::<f64>() / 6.0
    };
    let rival = challenge.scenario().replace_all([("method", json!("lidgpr")), ("local", json!("nearest"))]).unwrap();
    let [own, rival] = [challenge.scenario(), &rival].map(mean_error);
    let verdict = judged(&challenge, challenge.scenario()).unwrap();
    for (got, expected) in verdict.marks.iter().zip([own, own / rival, 0.0]) {
        assert!((got.value - expected).abs() < 1e-12, "{got:?} {expected}");
    }
    assert_eq!(verdict.summary(), "Passed, with 2 of 3 marks");
}

#[test]
fn the_judge_holds_a_program_to_its_rules_and_gives_no_verdict_on_part_of_a_run() {
    let challenge = Challenge::shipped("consensus").unwrap();
    let mut simulation = Simulation::new(&challenge.scenario().with_method(Method::external()).unwrap());
    let mut judge = Judge::new(&challenge);
    judge.watch(&mut simulation, &[1; 8]).unwrap();
    simulation.exchange(&[1; 8]).unwrap();
    simulation.set_map(0, Prediction::new(vec![0.0; 256], vec![1.0; 256])).unwrap();
    let refusal = judge.watch(&mut simulation, &[1, 1, 2]).unwrap_err();
    assert_eq!(refusal.to_string(), "longest message: robot 2 sent 2 numbers at step 1, and the limit is 1");
    assert!(judge.verdict().is_err());
    assert!(challenge.check_parts(&[Part::Method]).is_ok());
    assert!(
        challenge.check_parts(&[Part::Method, Part::Planner]).unwrap_err().to_string().contains("a lidgpr.Planner")
    );
}

#[test]
fn seeds_in_a_row_give_the_fault_to_each_robot_in_turn() {
    let liars = |challenge: &Challenge| -> Vec<Vec<usize>> {
        let faulty = |run: &Scenario| (0..run.team_size()).filter(|&robot| run.agents[robot].fault.is_some()).collect();
        challenge.runs(None).unwrap().iter().map(faulty).collect()
    };
    let rotating = Challenge::shipped("liar").unwrap().with_seeds(vec![0, 1, 2, 3, 4, 1001]).unwrap();
    assert_eq!(liars(&rotating), [[1], [2], [3], [4], [0], [2]]);
    let terms = Terms { rotate_faults: false, ..rotating.terms().clone() };
    assert_eq!(liars(&Challenge::new(terms, rotating.scenario().clone()).unwrap()), [[2]; 6]);
}

#[test]
fn a_near_miss_does_not_look_like_the_mark() {
    let mark = &paths().terms().marks[0].clone();
    let mark = Mark { at_most: Some(0.25), ..mark.clone() };
    assert_eq!([0.12345, 0.25004, f64::NAN].map(|value| mark.shown(value)), ["0.123", "0.25004", "–"]);
    assert!(!mark.is_met_by(f64::NAN));
}

#[test]
fn a_signed_answer_reads_back_with_its_name() {
    let program = Answer::Program("# Name: Old\nimport lidgpr\n".into());
    for (key, answer) in [("peak", program), ("paths", Answer::Scenario(paths().scenario().clone()))] {
        let (_, text) = answer.signed("Zoë\nraise 1").unwrap();
        assert!(!text.contains("Old"));
        assert_eq!(Submission::read(&Challenge::shipped(key).unwrap(), "a.txt", text.as_bytes()).name, "Zoë raise 1");
    }
    let linked = Submission::read(&paths(), "Bo.txt", paths().scenario().link("http://here/").unwrap().as_bytes());
    assert_eq!((linked.name.as_str(), linked.answer), ("Bo", Ok(Answer::Scenario(paths().scenario().clone()))));
}

#[cfg(feature = "page")]
#[test]
fn eighty_submissions_give_eighty_rows_whose_names_stay_text() {
    let mut sheet = Marksheet::new(Challenge::shipped("peak").unwrap());
    let unreadable: [&[u8]; 5] = [b"", b"PK\x03\x04", b"%PDF-1.4", b"{}", &[1; 64]];
    for place in 0..80 {
        let program = format!("# Name: =SUM({place},\"x\")\nx = {}\n", place % 70);
        assert!(sheet.add(&format!("@{place}.py"), Ok(unreadable.get(place).unwrap_or(&program.as_bytes()).to_vec())));
    }
    sheet.add("@0.py", Ok(Vec::new()));
    let verdict = Verdict { marks: vec![Achieved { value: 0.125, is_met: true, is_bonus: false }] };
    while let Some(place) = sheet.next() {
        sheet
            .settle(place, if place == 5 { Standing::TooSlow("-1".into()) } else { Standing::Judged(verdict.clone()) });
    }
    assert_eq!(sheet.summary(), "80 submissions: 74 passed, 5 broken, 1 too slow");
    let csv = sheet.to_csv();
    let rows: Vec<csv::StringRecord> = csv::Reader::from_reader(csv.as_bytes()).records().map(|r| r.unwrap()).collect();
    let cells = |row: usize| rows[row].iter().take(7).collect::<Vec<_>>();
    assert_eq!(rows.len(), 80);
    assert_eq!(cells(0), ["'@0", "'@0.py", "Broken", "0", "", "The file is empty", ""]);
    assert_eq!(cells(5)[5], "'-1");
    assert_eq!(cells(79), ["'=SUM(79,\"x\")", "'@79.py", "Passed", "1", "0.125", "", "'@9.py"]);
    sheet.set_seeds(vec![99]).unwrap();
    assert_eq!(sheet.summary(), "80 submissions: 5 broken, 75 not marked");
}
