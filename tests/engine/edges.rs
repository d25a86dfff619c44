//! The least that a scenario can be, with every local model and method.

use crate::{changed, final_maps, walkers};
use lidgpr::Prediction;
use serde_json::{Value, json};

fn each_way(json: &Value, check: impl Fn(&[[Prediction; 2]])) {
    for local in [json!({"kind": "nearest"}), json!({"kind": "neighbours", "count": 4}), json!({"kind": "full"})] {
        for method in ["lidgpr", "relay"] {
            check(&final_maps(&changed(json.clone(), json!({"local": local, "method": {"kind": method}}))));
        }
    }
}

fn team(changes: Value) -> Value {
    changed(walkers(3, 9, 10), changes)
}

#[test]
fn one_agent_no_links_or_no_shared_points_means_learning_alone() {
    for json in [
        walkers(1, 9, 10),
        team(json!({"network": {"kind": "links", "phases": [{}]}})),
        team(json!({"shared": {"kind": "indices", "indices": []}})),
        team(json!({"shared": {"kind": "spread", "count": 0}})),
    ] {
        each_way(&json, |agents| {
            assert!(agents.iter().all(|[local, fused]| local == fused && local.variance.iter().any(|&v| v < 1.0)));
        });
    }
}

#[test]
fn zero_noise_keeps_every_variance_positive() {
    let parked = |at| json!({"noise_variance": 0, "path": {"kind": "parked", "at": at}});
    each_way(&team(json!({"agents": [parked([0, 0]), parked([0, 0]), parked([5, 5])]})), |agents| {
        assert!(agents.iter().flatten().all(|map| map.variance.iter().all(|&variance| variance > 0.0)));
        assert!(agents.iter().all(|[_, fused]| fused.variance[0] < 1e-7 && fused.mean[0].is_finite()));
    });
}

#[test]
fn without_samples_everyone_predicts_the_prior() {
    let idle = |samples| json!({"noise_variance": 0.1, "path": {"kind": "log", "samples": samples}});
    let agents = [idle(json!([])), idle(json!([null, null])), idle(json!([]))];
    each_way(&team(json!({"prior_mean": 3, "field": null, "agents": agents})), |agents| {
        assert!(agents.iter().flatten().all(|map| map.mean == [3.0; 81] && map.variance == [1.1; 81]));
    });
}

#[test]
fn the_smallest_grid_runs_for_100_000_steps() {
    let [local, fused] = &final_maps(&walkers(2, 2, 100_000))[0];
    // By then a walker has come close to each corner, where one sample leaves σ_f² σ²/(σ_f² + σ²).
    assert!(local.variance.iter().chain(&fused.variance).all(|variance| (0.0916..0.11).contains(variance)));
}

#[test]
fn a_whole_number_may_be_written_with_a_point() {
    fn with_points(json: &mut serde_json::Value) {
        match json {
            serde_json::Value::Array(items) => items.iter_mut().for_each(with_points),
            serde_json::Value::Object(entries) => entries.values_mut().for_each(with_points),
            _ => json.as_u64().into_iter().for_each(|whole| *json = json!(whole as f64)),
        }
    }
    let mut json: serde_json::Value = serde_json::from_str(crate::FROZEN).unwrap();
    json["method"] = json!({"kind": "pool", "records": 9});
    json["network"]["rounds"] = json!(2);
    let plain = crate::read(&json);
    with_points(&mut json);
    assert!(json.to_string().contains("\"version\":1.0") && crate::read(&json) == plain);
}
