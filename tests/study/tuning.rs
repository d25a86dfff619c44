//! Choosing σ_f², the noise and M.

use crate::*;

const JOB: &str = "--signal-variance";

/// Only agent 0 takes samples, so its choice of σ_f² is the largest and has to reach the others.
fn linked(phases: Value) -> Value {
    let mut scenario = small(json!({"network": {"kind": "links", "phases": phases}}));
    scenario["agents"][0]["path"] = json!({"kind": "log", "samples": [[1, 1, 9], [1, 1.1, 9], [1, 1.2, 9]]});
    (1..4).for_each(|agent| scenario["agents"][agent]["path"] = json!({"kind": "log", "samples": []}));
    scenario
}

#[test]
fn exchanges_take_as_many_rounds_as_the_graph_needs() {
    let cases = [
        (json!([{"two_way": [[0, 1], [1, 2], [2, 3]]}]), ["3", "3", "3"]),
        (json!([{"two_way": [[0, 1], [0, 2], [0, 3]]}]), ["2", "1", "1"]),
        // A ring with one link up at a time, in the order that suits agent 0 least.
        (json!([{"one_way": [[2, 3], [3, 0]]}, {"one_way": [[1, 2]]}, {"one_way": [[0, 1]]}]), ["7", "7", "7"]),
    ];
    for (phases, rounds) in cases {
        let report = study(&linked(phases), JOB);
        assert_eq!(column(&report, "Agreeing", "rounds"), rounds);
        assert_eq!(column(&report, "Agreeing", "finished"), ["yes"; 3]);
        assert_eq!(items(&report["offers"]).len(), 3);
    }
}

#[test]
fn exchanges_say_when_the_graph_keeps_them_from_finishing() {
    let report = study(&linked(json!([{"two_way": [[0, 1], [1, 2]]}])), JOB);
    assert_eq!(column(&report, "Agreeing", "result"), ["the graph keeps it from finishing"; 3]);
    assert_eq!(column(&report, "Offline search", "noises heard of"), ["3", "3", "3", "1"]);
    assert!(has_note(&report, "not connected") && items(&report["offers"]).len() == 1);
    // With one candidate all agents choose alike, but they have not agreed.
    let report = study(&small(json!({})), &format!("{JOB} --no-links --candidates 1"));
    assert_eq!(column(&report, "Agreeing", "finished"), ["no"; 3]);
}

#[test]
fn lost_messages_only_delay_the_exchanges() {
    let report = study(&linked(json!([{"two_way": [[0, 1], [1, 2], [2, 3]]}])), &format!("{JOB} --loss 0.7"));
    assert_eq!(column(&report, "Agreeing", "finished"), ["yes"; 3]);
    assert!(parsed(column(&report, "Agreeing", "rounds"))[0] > 3.0);
}

#[test]
fn adopting_the_offer_meets_the_condition() {
    let mut scenario = small(json!({}));
    let report = study(&scenario, JOB);
    assert_eq!(column(&report, "The paper's condition", "met"), ["no"]);
    let offered = &report["offers"][0]["change"]["SignalVariance"];
    assert!((17.0..17.3).contains(&offered.as_f64().unwrap()), "{offered}");
    scenario["kernel"]["signal_variance"] = offered.clone();
    assert_eq!(column(&study(&scenario, JOB), "The paper's condition", "met"), ["yes"]);
}

#[test]
fn a_rising_online_estimate_keeps_the_variance_positive() {
    for method in ["lidgpr", "relay"] {
        for local in ["nearest", "full"] {
            let field = json!({"kind": "sines", "snr": 1000});
            let changes = json!({"method": {"kind": method}, "local": {"kind": local}, "field": field});
            let report = study(&small(changes), JOB);
            let in_use = curve(&report, "Online", Some(0), "In use");
            assert!(in_use[24] > 20.0 && in_use == curve(&report, "Online", Some(3), "In use"), "{in_use:?}");
            assert!(parsed(column(&report, "Online", "least fused variance")).iter().all(|&least| least > 0.0));
        }
    }
}

#[test]
fn parked_agents_estimate_their_noise() {
    let noises = [0.01, 0.1, 1.0, 4.0];
    let agents = noises.map(|noise| json!({"noise_variance": noise, "path": {"kind": "parked", "at": [5, 5]}}));
    let report = study(&small(json!({"steps": 100, "agents": agents})), &format!("{JOB} --samples 100"));
    // A variance from 100 samples has a standard error of 14%.
    for (estimate, noise) in parsed(column(&report, "Noise variance", "most likely")).iter().zip(noises) {
        assert!((estimate / noise - 1.0).abs() < 0.45, "{estimate} for {noise}");
    }
}

#[test]
fn the_choice_of_m_follows_the_budget_and_the_weight() {
    // So smooth a kernel has few eigenvalues that matter, and the loss bound falls with M.
    let kernel = json!({"kind": "squared_exponential", "signal_variance": 1, "length_scale": 20});
    let scenario = small(json!({"kernel": kernel, "steps": 3}));
    let report = study(&scenario, "--neighbours --budget-ms 1000000 --weight 1");
    assert_eq!(column(&report, "The choice of M", "M"), ["3", "3"]);
    let report = study(&scenario, "--neighbours --budget-ms 0.000001 --weight 1");
    assert!(has_note(&report, "No M takes a step within") && items(&report["offers"]).len() == 1);
}
