//! Theory beside practice.

use crate::*;

fn walkers(noises: [f64; 4]) -> Value {
    let path = json!({"kind": "random_walk", "start": [0.5, 0.5], "speed": 0.3});
    let agents = noises.map(|noise| json!({"noise_variance": noise, "path": path}));
    let domain = json!({"x": [0, 1], "y": [0, 1]});
    small(json!({"steps": 150, "domain": domain, "field": {"kind": "prior"}, "study": null, "agents": agents}))
}

#[test]
fn part_one_bounds_lie_over_the_measured_curves() {
    // Dense samples make the bounds tight, and the paper's spirals leave them loose.
    for scenario in [walkers([0.01, 0.05, 0.2, 0.5]), small(json!({"grid": [20, 20]}))] {
        let report = study(&scenario, "--theory --fields 3 --repeats 2");
        for agent in [None, Some(0), Some(1), Some(2), Some(3)] {
            let variances = ["Lower bound", "Mean", "Largest", "Upper bound"];
            let errors = ["Root mean square", "Largest", "Upper bound"];
            for (title, names) in [("Variance alone", &variances[..]), ("Error alone", &errors[..])] {
                for pair in names.windows(2) {
                    let [low, high] = [pair[0], pair[1]].map(|name| curve(&report, title, agent, name));
                    assert_eq!([low.len(), high.len()].map(Value::from), [0; 2].map(|_| scenario["steps"].clone()));
                    assert!(low.iter().zip(&high).all(|(low, high)| *low <= high + 1e-9), "{title}: {pair:?}");
                }
            }
        }
    }
}

#[test]
fn the_noisier_agents_are_predicted_to_gain_and_do() {
    let report = study(&walkers([0.01, 0.05, 0.2, 0.5]), "--theory --fields 5 --repeats 2");
    assert_eq!(column(&report, "Predicted", "gains in error"), ["no", "no", "yes", "yes"]);
    // 1.1 × 0.5 / (1.1 + 0.5)
    assert_eq!(column(&report, "Predicted", "steady-state variance")[3], "0.344");
    let saved = parsed(column(&report, "Talking with the printed gain", "error saved"));
    assert!(saved[0] == 0.0 && saved[2] > 0.0 && saved[3] > saved[2], "{saved:?}");
}

#[test]
fn the_saving_at_gain_one_is_that_of_a_real_run() {
    let scenario = small(json!({}));
    let runs = "--fields 2 --repeats 2";
    let methods = &study(&scenario, runs)["methods"];
    let expected = last(&methods["alone_nearest"]["error"]) - last(&methods["lidgpr_nearest"]["error"]);
    let saved = curve(&study(&scenario, &format!("--theory {runs}")), "Error saved", None, "Gain 1")[24];
    assert!(expected > 0.0 && (saved - expected).abs() < 1e-9, "{saved} against {expected}");
}

#[test]
fn broken_assumptions_are_named_and_drift_shows() {
    let cases = [
        ("", ["yes", "yes"], false),
        ("--no-links", ["no", "yes"], false),
        ("--loss 0.3 --one-way", ["yes", "no"], true),
    ];
    for (change, connected_and_balanced, drifts) in cases {
        let report = study(&small(json!({})), &format!("--theory --fields 1 --repeats 1 {change}"));
        assert_eq!(column(&report, "The paper's assumptions", "met")[..2], connected_and_balanced, "{change}");
        assert_eq!(curve(&report, "Consensus", None, "Drift")[24] > 0.0, drifts, "{change}");
    }
}
