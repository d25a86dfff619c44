//! The limits, and the budget's estimates against the heap.

use crate::{changed, heap, read, refusal, walkers};
use lidgpr::{Simulation, unstable::simulation::playback::Playback};
use serde_json::json;

#[test]
fn the_limits_allow_64_agents_on_256_by_256_for_100_000_steps() {
    let mut simulation = Simulation::new(&read(&walkers(64, 256, 100_000)));
    assert!(simulation.advance() && simulation.advance());
    let maps = simulation.beliefs(63).unwrap();
    assert!(maps.fused.variance.len() == 256 * 256 && maps.fused != maps.local);
}

#[test]
fn a_run_past_the_budget_is_refused_before_anything_is_allocated() {
    for json in [
        walkers(256, 512, 10),
        walkers(256, 2, 1_000_000),
        changed(walkers(4, 256, 100_000), json!({"local": {"kind": "full"}})),
        changed(walkers(4, 256, 100_000), json!({"local": {"kind": "neighbours", "count": 5_000}})),
    ] {
        let mut message = String::new();
        assert!(heap::peak(|| message = refusal(&json)) < 2e6);
        assert!(message.starts_with("A run with") && message.ends_with("the limit is 2,000 MB"), "{message}");
    }
}

#[test]
fn the_budget_covers_the_memory_that_agents_take_and_is_not_far_above_it() {
    for local in [json!({"kind": "nearest"}), json!({"kind": "neighbours", "count": 8}), json!({"kind": "full"})] {
        for method in ["lidgpr", "relay"] {
            let scenario = read(&changed(walkers(3, 48, 100), json!({"local": local, "method": {"kind": method}})));
            let [_, estimate] = Playback::estimates(&scenario);
            let used = heap::peak(|| {
                let mut simulation = Simulation::new(&scenario);
                while simulation.advance() {}
                // Under relay, full models are solved only when a map is asked for.
                if local["kind"] == "full" && method == "relay" {
                    (0..3).for_each(|agent| _ = simulation.beliefs(agent));
                }
            });
            assert!(used < estimate && estimate < 3.0 * used, "{local} with {method}: {used} of {estimate}");
        }
    }
}

#[test]
fn the_budget_covers_every_method_in_static_and_changing_fields() {
    for local in [json!({"kind": "nearest"}), json!({"kind": "neighbours", "count": 8}), json!({"kind": "full"})] {
        for (method, time_scale) in [
            ("pool", None),
            ("committee", None),
            ("basis", None),
            ("lidgpr", Some(9)),
            ("relay", Some(9)),
            ("pool", Some(9)),
        ] {
            let mut json = changed(walkers(3, 32, 30), json!({"local": local, "method": {"kind": method}}));
            json["kernel"]["time_scale"] = json!(time_scale);
            let scenario = read(&json);
            let [estimate, _] = Playback::estimates(&read(&json));
            let used = heap::peak(|| {
                let mut playback = Playback::new(&scenario, None);
                playback.seek(30);
                while playback.approach() {}
                playback.maps();
                while playback.fill_curves() {}
            });
            assert!(
                used < estimate && estimate < 4.0 * used,
                "{local} with {method}, τ {time_scale:?}: {used} of {estimate}"
            );
        }
    }
}

#[test]
fn memory_stays_flat_in_a_changing_field() {
    for (method, count) in [("lidgpr", 1), ("relay", 4), ("pool", 1), ("pool", 4)] {
        let [short, long] = [1_000, 10_000].map(|steps| {
            let changes = json!({"local": {"kind": "neighbours", "count": count}, "method": {"kind": method}});
            let mut json = changed(walkers(2, 8, steps), changes);
            json["kernel"]["time_scale"] = json!(30);
            let scenario = read(&json);
            heap::peak(|| {
                let mut simulation = Simulation::new(&scenario);
                while simulation.advance() {}
                simulation.beliefs(0);
            })
        });
        assert!(long < 1.25 * short, "{method} with {count}: {short}, then {long}");
    }
}

#[test]
fn the_budget_covers_a_timeline_with_its_maps_and_curves() {
    for every in [1, 2, 16] {
        // Too short for a checkpoint after the first.
        let scenario = read(&changed(walkers(6, 96, 30), json!({"shared": {"kind": "stride", "every": every}})));
        let [estimate, _] = Playback::estimates(&scenario);
        let used = heap::peak(|| {
            let mut playback = Playback::new(&scenario, None);
            playback.seek(30);
            while playback.approach() {}
            playback.maps();
            while playback.fill_curves() {}
        });
        assert!(used < estimate && estimate < 2.0 * used, "every {every}: {used} of {estimate}");
    }
}

#[test]
#[ignore]
fn calibrate() {
    let mut cases = Vec::new();
    for name in ["memory-relay22", "memory-pool160"] {
        let json: serde_json::Value =
            serde_json::from_str(&std::fs::read_to_string(format!("/work/shared/faults/{name}.json")).unwrap())
                .unwrap();
        cases.push((name.to_string(), json));
    }
    for local in [json!({"kind": "nearest"}), json!({"kind": "neighbours", "count": 8}), json!({"kind": "full"})] {
        for (method, ts) in [
            ("lidgpr", None),
            ("relay", None),
            ("pool", None),
            ("committee", None),
            ("basis", None),
            ("lidgpr", Some(9)),
            ("relay", Some(9)),
            ("pool", Some(9)),
        ] {
            for (agents, side, steps) in [(3, 32, 30), (12, 24, 70)] {
                let mut json =
                    changed(walkers(agents, side, steps), json!({"local": local, "method": {"kind": method}}));
                json["kernel"]["time_scale"] = json!(ts);
                cases.push((format!("{} {method} {ts:?} {agents}", local["kind"]), json));
            }
        }
    }
    for (name, json) in cases {
        let scenario = match lidgpr::Scenario::from_json(&json.to_string()) {
            Ok(s) => s,
            Err(e) => {
                println!("{name} {e}");
                continue;
            }
        };
        let run = lidgpr::unstable::scenario::limits::run_bytes(&scenario);
        let state = lidgpr::unstable::scenario::limits::state_bytes(&scenario);
        let plain = heap::peak(|| {
            let mut s = Simulation::new(&scenario);
            s.run().unwrap();
            (0..scenario.team_size()).for_each(|a| _ = s.beliefs(a));
        });
        let used = if name.starts_with("memory") {
            f64::NAN
        } else {
            heap::peak(|| {
                let mut playback = Playback::new(&scenario, None);
                playback.seek(scenario.steps());
                while playback.approach() {}
                playback.maps();
                while playback.fill_curves() {}
            })
        };
        println!(
            "{name}: run {:.1} MB, /page {:.2}, state/plain {:.2}, plain {:.1} MB",
            run / 1e6,
            run / used,
            state / plain,
            plain / 1e6
        );
    }
}
