//! Bad scenarios are refused by name.

use crate::{FROZEN, refusal};
use lidgpr::{Scenario, Simulation};
use proptest::{
    collection::vec,
    prelude::any,
    sample::Index,
    test_runner::{Config, RngSeed, TestRunner},
};
use serde_json::{Value, json};

/// The frozen scenario with one value replaced.
fn with(pointer: &str, value: Value) -> Value {
    let mut json: Value = serde_json::from_str(FROZEN).unwrap();
    *json.pointer_mut(pointer).unwrap() = value;
    json
}

#[test]
fn a_bad_value_is_refused_by_its_key() {
    let matrices = |row: Value| json!({"kind": "matrices", "phases": [vec![row; 8]]});
    let raster = json!({"kind": "raster", "x": [0, 1], "y": [0, 1], "rows": [[1, 2], [3]]});
    for (pointer, value, start) in [
        ("/version", json!(2), "version: 2 is later"),
        ("/version", json!(0), "version: must be 1"),
        ("/name", json!("x".repeat(201)), "name: is longer"),
        ("/seed", json!(1_u64 << 53), "seed: "),
        ("/steps", json!(0), "steps: 0 is outside the range 1 to 1000000"),
        ("/steps", json!(1_000_001), "steps: 1000001 is outside"),
        ("/steps", json!(-3), "steps: invalid value: integer `-3`, expected a whole number"),
        ("/steps", json!("25"), "steps: invalid type: string"),
        ("/domain/x", json!([3, 3]), "domain.x: must rise"),
        ("/domain/y/1", json!(1e13), "domain.y[1]: "),
        ("/grid/0", json!(1), "grid[0]: 1 is outside the range 2 to 512"),
        ("/grid/1", json!(513), "grid[1]: 513"),
        ("/shared", json!({"kind": "stride", "every": 0}), "shared.every: 0"),
        ("/shared", json!({"kind": "indices", "indices": [4, 130]}), "shared.indices[1]: 130"),
        ("/shared", json!({"kind": "indices", "indices": [4, 4]}), "shared.indices[1]: repeats 4"),
        ("/shared/count", json!(131), "shared.count: 131"),
        ("/kernel/kind", json!("rbf"), "kernel.kind: unknown kind `rbf`"),
        ("/kernel/signal_variance", json!(0), "kernel.signal_variance: 0"),
        ("/kernel/length_scale", json!(null), "kernel.length_scale: invalid type: null"),
        ("/local", json!("nearest"), "local: must be an object with a \"kind\""),
        ("/local/count", json!(0), "local.count: 0"),
        ("/method", json!({"kind": "vote"}), "method: unknown kind `vote`, expected one of `lidgpr`"),
        ("/method", json!({"kind": "pool", "record": 3}), "method.record: unknown key `record`, expected `records` or"),
        ("/method", json!({"kind": "pool", "records": 0}), "method.records: 0"),
        ("/method", json!({"kind": "basis", "side": 2.5}), "method.side: invalid type"),
        ("/network", json!({"kind": "range", "range": 1, "rounds": 0}), "network.rounds: 0"),
        (
            "/network",
            json!({"kind": "recorded", "weight": 0.2, "steps": [[[1, 1]]]}),
            "network.steps[0][0]: lists a speaker twice",
        ),
        ("/field", json!({"kind": "swirl", "amplitude": 1, "period": 0}), "field.period: 0"),
        ("/method/gain", json!("half"), "method.gain: unknown kind `half`"),
        ("/tuning/noise_from_samples", json!(1), "tuning.noise_from_samples: 1"),
        ("/study/noise_variance", json!([0.2, 0.1]), "study.noise_variance[1]: 0.1"),
        ("/field", json!(null), "agents[0].path: only a log can run without a field"),
        ("/field", json!({"kind": "sines"}), "field: missing key `snr`"),
        ("/field", json!({"kind": "points", "points": []}), "field.points: has 0 entries"),
        ("/field", raster, "field.rows[1]: has 1 entries, and must have 2"),
        ("/network", matrices(json!([0.5, 0.5])), "network.phases[0][0]: has 2 entries, and must have 8"),
        ("/network", matrices(json!([1, -0.5, 0, 0, 0, 0, 0, 0])), "network.phases[0][0][1]: -0.5"),
        ("/network", json!({"kind": "range", "range": -1}), "network.range: -1"),
        ("/network/phases", json!([]), "network.phases: has 0 entries"),
        ("/network/phases/1/one_way/0", json!([5, 8]), "network.phases[1].one_way[0][1]: 8"),
        ("/network/phases/0/two_way/0", json!([1, 1]), "network.phases[0].two_way[0]: links an agent to itself"),
        ("/radio/loss", json!(1.5), "radio.loss: 1.5 is outside the range 0 to 1"),
        ("/events/0/step", json!(13), "events[0].step: 13"),
        ("/events/2/link/1", json!(8), "events[2].link[1]: 8"),
        ("/events/3/agent", json!(8), "events[3].agent: 8"),
        ("/agents", json!([]), "agents: has 0 entries, and must have 1 to 256"),
        ("/agents/0/id", json!(2), "agents[2].id: 2 belongs to an earlier agent"),
        ("/agents/1/noise_variance", json!(-0.1), "agents[1].noise_variance: -0.1"),
        ("/agents/1/path/points", json!([]), "agents[1].path.points: has 0 entries"),
        ("/agents/2/path/lanes", json!(0), "agents[2].path.lanes: 0"),
        ("/agents/3/path/speed", json!(0), "agents[3].path.speed: 0"),
        ("/agents/4/path/kind", json!("flying"), "agents[4].path: unknown kind `flying`"),
        ("/agents/6/path/samples/2", json!([1, 2]), "agents[6].path.samples[2]: invalid length 2"),
        ("/agents/6/path/samples/2/2", json!(1e300), "agents[6].path.samples[2][2]: 1e300"),
    ] {
        let message = refusal(&with(pointer, value));
        assert!(message.starts_with(start), "{pointer}: {message}");
    }
}

#[test]
fn an_unknown_key_is_refused_in_every_object() {
    for (place, _) in FROZEN.match_indices('{') {
        let text = format!("{}\"typo\": 1, {}", &FROZEN[..=place], &FROZEN[place + 1..]);
        let message = Scenario::from_json(&text).unwrap_err().to_string();
        assert!(message.contains("unknown key `typo`"), "{message}");
    }
}

#[test]
fn malformed_json_is_refused_with_its_place() {
    for (text, part) in [
        (String::new(), "Malformed JSON"),
        ("[]".into(), "A scenario is a JSON object"),
        ("[".repeat(100_000), "recursion limit"),
        (format!("{FROZEN} {{}}"), "trailing characters"),
        (FROZEN.replace("0.8,", "NaN,"), "in kernel.signal_variance"),
        (FROZEN.replace("0.8,", "1e999,"), "in kernel.signal_variance: number out of range at line 10"),
        (FROZEN.replace("\"snr\": 12", "\"snr\": 12, \"snr\": 2"), "in field: the key `snr` is given twice at line 16"),
    ] {
        let message = Scenario::from_json(&text).unwrap_err().to_string();
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn damaged_files_are_refused_or_run() {
    let config = Config { cases: 3_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let ran = std::cell::Cell::new(0);
    let damage = vec((any::<Index>(), any::<u8>(), 0..4), 1..3);
    let outcome = TestRunner::new(config).run(&damage, |damage| {
        let mut bytes = FROZEN.as_bytes().to_vec();
        for (place, byte, kind) in damage {
            let place = place.index(bytes.len());
            let likely = b"0123456789-e.,[]{}\" "[usize::from(byte) % 20];
            match kind {
                0 => bytes[place] = byte,
                1 => bytes[place] = likely,
                2 => bytes.insert(place, likely),
                _ => drop(bytes.remove(place)),
            }
        }
        match Scenario::from_json(&String::from_utf8_lossy(&bytes)) {
            Ok(scenario) => ran.set(ran.get() + usize::from(Simulation::new(&scenario).advance())),
            Err(error) => assert!((10..1_000).contains(&error.to_string().len()), "{error}"),
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(ran.get() > 50);
}
