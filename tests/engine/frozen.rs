//! A file saved in format 1 must keep opening, and keep its meaning.

use crate::{FROZEN, assert_within, changed, final_maps, paper, read};
use lidgpr::Scenario;
use serde_json::{Value, json};

/// The sums of the first agent's fused mean and variance at the last step.
fn outcome(json: &Value) -> [f64; 2] {
    // How an explorer steers is no part of the format, and may improve.
    let mut json = json.clone();
    json["agents"][5]["path"]["kind"] = json!("random_walk");
    let [_, fused] = &final_maps(&json)[0];
    [fused.mean.iter().sum(), fused.variance.iter().sum()]
}

/// Whole numbers as floats, since 2 and 2.0 mean the same.
fn floats(json: Value) -> Value {
    match json {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(items) => items.into_iter().map(floats).collect(),
        Value::Object(entries) => entries.into_iter().map(|(key, value)| (key, floats(value))).collect(),
        other => other,
    }
}

/// The figures are this program's own from when the format was frozen. They guard the random streams and the shapes of
/// paths and fields, which no formula fixes. Each change is to a kind that the file itself has no room for.
#[test]
fn format_1_keeps_its_keys_and_its_numbers() {
    let points = [[-2, 10, 1], [6, 10, 2], [2, 17, -1]];
    let rows = json!([[1, 2, null], [0, -1, 3]]);
    let kernel = |kind| json!({"kernel": {"kind": kind, "signal_variance": 2, "length_scale": 1}});
    for (changes, expected) in [
        (json!({}), [77.317159757, 325.674044677]),
        (
            json!({"shared": {"kind": "stride", "every": 3}, "local": {"kind": "nearest"}}),
            [73.522734449, 330.697241838],
        ),
        (
            json!({"shared": {"kind": "indices", "indices": [5, 70, 99]}, "local": {"kind": "full"}}),
            [69.824953541, 321.862179626],
        ),
        (
            json!({"method": {"kind": "lidgpr", "gain": "paper"}, "field": {"kind": "prior"}}),
            [52.344606345, 118.786359953],
        ),
        (
            json!({"method": {"kind": "relay"}, "field": {"kind": "peaks", "amplitude": 2}}),
            [53.038887526, 66.613309392],
        ),
        (
            json!({"network": {"kind": "range", "range": 4}, "field": {"kind": "front", "amplitude": 2}}),
            [28.527291615, 358.932044684],
        ),
        (json!({"network": {"kind": "matrices", "phases": [vec![[0.125; 8]; 8]]}}), [27.413409763, 236.832314088]),
        (
            changed(kernel("exponential"), json!({"field": {"kind": "plume", "amplitude": 2}})),
            [49.293884236, 217.587889044],
        ),
        (
            changed(kernel("matern52"), json!({"field": {"kind": "waves", "terms": [[1, 0.5, 2]]}})),
            [1.119578807, 171.577822930],
        ),
        (
            changed(kernel("squared_exponential"), json!({"field": {"kind": "points", "points": points}})),
            [58.787806142, 180.309664469],
        ),
        (
            json!({"field": {"kind": "raster", "x": [-2, 6], "y": [10, 16], "rows": rows}}),
            [79.258174206, 390.357981210],
        ),
    ] {
        let json = changed(serde_json::from_str(FROZEN).unwrap(), changes);
        let saved = read(&json).to_json();
        assert_eq!(floats(serde_json::from_str(&saved).unwrap()), floats(json.clone()));
        assert_eq!(Scenario::from_json(&saved), Ok(read(&json)));
        outcome(&json).into_iter().zip(expected).for_each(|(actual, expected)| assert_within(actual, expected, 1e-8));
    }
}

/// Where cells are not square, rounding chooses between equally near shared points. The figures are from commit b6c2646.
#[test]
fn ties_between_shared_points_fall_as_they_did() {
    let [_, fused] = &final_maps(&paper(json!({"grid": [50, 21], "shared": {"kind": "stride", "every": 2}})))[0];
    assert_within(fused.mean.iter().sum(), 12.579410907, 1e-8);
    assert_within(fused.variance.iter().sum(), 965.589824511, 1e-8);
}
