//! A comparison as `lidgpr compare --json` prints it.

use crate::study::{
    Report,
    comparison_result::{Comparison, CurvePoint, Estimate, MethodResult},
};
use serde_json::{Map, Value, json};

/// Without a varied key, the one comparison stands at the top.
pub fn report(report: &Report, with_times: bool) -> Value {
    let with_setting = |each: &Comparison| {
        let setting = Map::from_iter(each.setting.entries().iter().cloned());
        let mut entry = Map::from_iter([("setting".into(), setting.into())]);
        entry.extend(comparison(each, with_times));
        entry
    };
    let mut json = match &report.comparisons[..] {
        [only] if only.setting.entries().is_empty() => comparison(only, with_times).into(),
        all => json!({"settings": all.iter().map(with_setting).collect::<Vec<_>>()}),
    };
    json["notes"] = json!(report.notes);
    json
}

fn comparison(comparison: &Comparison, with_times: bool) -> Map<String, Value> {
    let count = MethodResult::KEYS.len() - usize::from(!with_times);
    let method = |(place, result): (usize, &MethodResult)| {
        let mut entry = figures(&MethodResult::KEYS[..count], &result.estimates());
        entry["name"] = result.choice.label().into();
        entry["overconfident"] = result.is_overconfident().into();
        entry["discloses_samples"] = result.discloses_samples().into();
        if let Some(points) = comparison.curves.get(place) {
            entry["curves"] = curves(points);
        }
        (result.choice.to_string(), entry)
    };
    let entries = [
        ("runs", json!(comparison.runs)),
        ("step", json!(comparison.step)),
        ("budget", json!(comparison.budget)),
        ("alone_nearest", figures(&["error"], &[comparison.alone])),
        ("flooding_limit", figures(&["error"], &[comparison.limit])),
        ("methods", comparison.methods.iter().enumerate().map(method).collect()),
    ];
    entries.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

/// Each key with its twin for the standard error.
fn twins(key: &str, mean: Value, standard_error: Value) -> [(String, Value); 2] {
    [(key.into(), mean), (format!("{key}_standard_error"), standard_error)]
}

fn figures(keys: &[&str], estimates: &[Estimate]) -> Value {
    let both = |(key, estimate): (&&str, &Estimate)| twins(key, estimate.mean.into(), estimate.standard_error.into());
    keys.iter().zip(estimates).flat_map(both).collect()
}

fn curves(points: &[CurvePoint]) -> Value {
    let both = |(place, key): (usize, &str)| {
        let estimates = points.iter().map(|point| point.estimates()[place]);
        let means = estimates.clone().map(|estimate| estimate.mean).collect();
        twins(key, means, estimates.map(|estimate| estimate.standard_error).collect())
    };
    let steps = ("step".to_string(), points.iter().map(|point| point.step).collect::<Value>());
    [steps].into_iter().chain(CurvePoint::KEYS.into_iter().enumerate().flat_map(both)).collect()
}
