//! Small inputs that have broken other Gaussian process software.

use crate::{assert_within, changed, final_maps, paper, refusal};
use serde_json::{Value, json};

const TRIANGLE: [[f64; 3]; 3] = [[0.0, 0.0, 1.0], [1.0, 0.0, 2.0], [0.0, 1.0, 4.0]];
/// The test point in the middle of the 11×11 grid.
const CENTRE: usize = 60;

fn logged(samples: &[[f64; 3]], length_scale: f64, noise: f64) -> Value {
    paper(json!({
        "steps": samples.len(), "domain": {"x": [0, 1], "y": [0, 1]}, "grid": [11, 11], "field": null,
        "kernel": {"kind": "squared_exponential", "signal_variance": 1, "length_scale": length_scale},
        "network": {"kind": "links", "phases": [{}]},
        "agents": [{"noise_variance": noise, "path": {"kind": "log", "samples": samples}}],
    }))
}

/// Exact regression by each of the engine's three solvers, as `[mean, variance]` at every test point.
fn exact(json: &Value) -> Vec<Vec<[f64; 2]>> {
    let solvers = [16, 100].into_iter().filter(|&count| json["steps"].as_u64().unwrap() <= count);
    let locals = solvers.map(|count| json!({"kind": "neighbours", "count": count})).chain([json!({"kind": "full"})]);
    let solve = |local| {
        let [map, _] = final_maps(&changed(json.clone(), json!({"local": local}))).remove(0);
        map.mean.into_iter().zip(map.variance).map(Into::into).collect()
    };
    locals.map(solve).collect()
}

#[track_caller]
fn assert_at(json: &Value, point: usize, [mean, variance]: [f64; 2]) {
    for map in exact(json) {
        assert_within(map[point][0], mean, 1e-6);
        assert_within(map[point][1], variance, 1e-6);
    }
}

#[test]
fn the_order_of_arrival_does_not_matter() {
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        assert_at(&logged(&order.map(|k| TRIANGLE[k]), 1.0, 0.01), CENTRE, [3.070126, 0.101386]);
    }
}

#[test]
fn repeated_positions_are_averaged_with_or_without_noise() {
    let samples = [[0.0, 0.0, 1.0], [0.0, 0.0, 3.0], [5.0, 5.0, 0.0]];
    assert_at(&logged(&samples, 1.0, 0.01), 0, [1.990050, 0.004975]);
    assert_at(&logged(&samples, 1.0, 0.0), 0, [2.0, 0.0]);
    // The nearest model takes their mean as one sample.
    let [nearest, _] = &final_maps(&logged(&samples, 1.0, 0.01))[0];
    assert_within(nearest.mean[0], 2.0 / 1.01, 1e-14);
    assert_within(nearest.variance[0], 0.01 / 1.01, 1e-14);
}

#[test]
fn dense_samples_without_noise_keep_the_variance_positive() {
    let lattice = (0..25).map(|k| [f64::from(k % 5) / 4.0, f64::from(k / 5) / 4.0]);
    let samples: Vec<_> = lattice.map(|[x, y]| [x, y, x + y]).collect();
    for map in exact(&logged(&samples, 10.0, 0.0)).into_iter().chain(exact(&logged(&samples[..16], 10.0, 0.0))) {
        assert_within(map[48][0], 0.8, 1e-3);
        assert!(map.iter().all(|[_, variance]| *variance > 0.0));
    }
}

#[test]
fn map_coordinates_lose_nothing() {
    let samples = TRIANGLE.map(|[x, y, value]| [5e5 + 0.01 * x, 5e6 + 0.01 * y, value]);
    let domain = json!({"domain": {"x": [5e5, 5e5 + 0.01], "y": [5e6, 5e6 + 0.01]}});
    assert_at(&changed(logged(&samples, 0.01, 0.01), domain), CENTRE, [3.070126, 0.101386]);
}

#[test]
fn one_sample_leaves_the_prior_far_away() {
    let json = changed(logged(&[[2.0, 3.0, 5.0]], 1.0, 0.01), json!({"domain": {"x": [2, 1000], "y": [3, 1000]}}));
    assert_at(&json, 0, [4.950495, 0.009901]);
    assert_at(&json, CENTRE, [0.0, 1.0]);
}

#[test]
fn extreme_length_scales_work_or_are_refused_by_name() {
    for map in exact(&logged(&TRIANGLE, 1e9, 0.01)) {
        map.iter().for_each(|[mean, _]| assert_within(*mean, 2.325581, 1e-6));
    }
    assert!(refusal(&logged(&TRIANGLE, 1e-200, 0.01)).starts_with("kernel.length_scale: 1e-200 is outside"));
}
