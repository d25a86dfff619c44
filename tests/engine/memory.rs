//! The limits, and the budget's estimates against the heap.

use crate::{changed, heap, read, refusal, walkers};
use lidgpr::{
    Scenario, Simulation,
    unstable::{scenario::limits, simulation::playback::Playback},
};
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

/// The page's peak, whether it plays the run or jumps to its end.
fn peak_in_the_page(scenario: &Scenario) -> f64 {
    let after = |stride: usize| {
        heap::peak(|| {
            let mut playback = Playback::new(scenario, None);
            for step in (stride..=scenario.steps()).step_by(stride) {
                playback.seek(step);
                while playback.approach() {}
                playback.maps();
            }
            while playback.fill_curves() {}
        })
    };
    after(1).max(after(scenario.steps()))
}

#[test]
fn the_estimate_covers_every_method_and_is_within_three_times_of_its_peak() {
    let mut misses = Vec::new();
    for local in [json!({"kind": "nearest"}), json!({"kind": "neighbours", "count": 8}), json!({"kind": "full"})] {
        let in_static_fields = ["lidgpr", "relay", "pool", "committee", "basis"].map(|method| (method, None));
        let in_changing_fields = ["lidgpr", "relay", "pool"].map(|method| (method, Some(9)));
        for (method, time_scale) in in_static_fields.into_iter().chain(in_changing_fields) {
            // The larger team runs for long enough to keep checkpoints.
            for team in [walkers(3, 32, 30), walkers(8, 20, 70)] {
                let mut json = changed(team, json!({"local": local, "method": {"kind": method}}));
                json["kernel"]["time_scale"] = json!(time_scale);
                let scenario = read(&json);
                let ratio = limits::run_bytes(&scenario) / peak_in_the_page(&scenario);
                if !(1.0..3.0).contains(&ratio) {
                    misses
                        .push(format!("{} agents, {local}, {method}, τ {time_scale:?}: {ratio}", scenario.team_size()));
                }
            }
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn large_teams_under_relay_and_pool_are_not_refused() {
    read(&changed(walkers(22, 40, 100), json!({"local": {"kind": "full"}, "method": {"kind": "relay"}})));
    read(&changed(walkers(160, 64, 300), json!({"method": {"kind": "pool"}})));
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
