//! Changing a scenario, reading a run, and driving one from outside.

use crate::{assert_within, changed, read, walkers};
use lidgpr::{Method, Prediction, Scenario, Simulation, unstable::simulation::record::Curves};
use serde_json::{Value, json};

fn file(scenario: &Scenario) -> Value {
    serde_json::from_str(&scenario.to_json()).unwrap()
}

fn finished(scenario: &Scenario) -> Simulation {
    let mut simulation = Simulation::new(scenario);
    simulation.run().unwrap();
    simulation
}

#[test]
fn any_key_can_be_replaced() {
    let paper = Scenario::preset("paper").unwrap();
    let after = |key: &str, value: Value| file(&paper.replace(key, value).unwrap());
    assert_eq!(after("radio.loss", json!(0.25))["radio"]["loss"], 0.25);
    assert_eq!(after("network.rounds", json!(3))["network"]["rounds"], 3);
    assert_eq!(after("local", json!("full"))["local"], json!({"kind": "full"}));
    assert_eq!(after("method", json!("pool:records=5"))["method"]["records"], 5);
    assert_eq!(after("method.kind", json!("relay"))["method"], json!({"kind": "relay"}));
    assert_eq!(after("study", Value::Null)["study"], Value::Null);
    let noises = |file: Value| [1, 2].map(|agent| file["agents"][agent]["noise_variance"] == 0.5);
    assert_eq!(noises(after("agents[2].noise_variance", json!(0.5))), [false, true]);
    assert_eq!(noises(after("agents[*].noise_variance", json!(0.5))), [true, true]);
    let together = [("local.kind", json!("neighbours")), ("local.count", json!(4))];
    assert_eq!(file(&paper.replace_all(together).unwrap())["local"]["count"], 4);
}

#[test]
fn a_wrong_key_or_value_is_refused_by_name() {
    for (key, value, words) in [
        ("radio.los", json!(0.1), "unknown key `los`"),
        ("agents[9].name", json!("x"), "list of 4"),
        ("agents.noise_variance", json!(1), "write [*]"),
        ("steps.more", json!(1), "plain value"),
        ("", json!(1), "is not a key"),
        ("team_size", json!(2.5), "whole number"),
        ("team_size", json!(1e9), "outside the range"),
        ("method", json!("pol"), "unknown kind `pol`"),
    ] {
        let refusal = Scenario::preset("paper").unwrap().replace(key, value).unwrap_err().to_string();
        assert!(refusal.contains(words), "{key}: {refusal}");
    }
}

#[test]
fn a_resized_ring_stays_a_ring_and_its_first_agents_keep_their_samples() {
    let ring = json!({"kind": "links", "phases": [{"two_way": [[0, 1], [1, 2], [2, 3], [0, 3]]}]});
    let scenario = read(&changed(walkers(4, 8, 5), json!({"network": ring, "field": {"kind": "prior"}})));
    for size in [3, 7] {
        let resized = finished(&scenario.replace("team_size", size).unwrap());
        assert_eq!(resized.delivered_links().len(), 2 * size);
        assert_eq!(resized.samples()[..3], finished(&scenario).samples()[..3]);
    }
}

#[test]
fn a_link_is_read_with_or_without_its_address_and_other_parts() {
    let scenario = Scenario::preset("plume").unwrap();
    let link = scenario.link("https://example.org/page/#lessons").unwrap();
    let fragment = link.strip_prefix("https://example.org/page/#").unwrap();
    for text in [&link, &format!("#embed&{fragment}&hide=time\n"), fragment] {
        assert_eq!(Scenario::from_link(text).unwrap(), scenario);
    }
    assert!(Scenario::from_link(&link[..link.len() - 9]).unwrap_err().to_string().contains("cut off"));
    assert!(Scenario::from_link("https://example.org/").unwrap_err().to_string().contains("no scenario"));
}

#[test]
fn estimates_between_test_points_equal_those_of_a_finer_grid() {
    // Both grids have the same shared points, and few enough samples that no model forgets one.
    let on_grid = |side: usize, changes: &Value| {
        let shared = json!({"grid": [side, side], "shared": {"kind": "stride", "every": (side - 1) / 4}});
        let mut json = changed(changed(walkers(3, side, 6), shared), changes.clone());
        for (k, agent) in json["agents"].as_array_mut().unwrap().iter_mut().enumerate() {
            agent["path"] = json!({"kind": "random_walk", "start": [2.1 + 2.7 * k as f64, 4.3], "speed": 1.3});
        }
        json["field"] = json!({"kind": "waves", "terms": [[1.0, 0.7, 0.4]]});
        json["kernel"]["length_scale"] = json!(1.5);
        json["kernel"]["time_scale"] = json.as_object_mut().unwrap().remove("time_scale").unwrap();
        finished(&read(&json))
    };
    for method in ["lidgpr", "relay", "pool", "basis"] {
        for local in [json!({"kind": "nearest"}), json!({"kind": "neighbours", "count": 3}), json!({"kind": "full"})] {
            for time_scale in [None, Some(9).filter(|_| method != "basis")] {
                let changes = json!({"method": {"kind": method}, "local": local, "time_scale": time_scale});
                let mut coarse = on_grid(17, &changes);
                let mut fine = on_grid(33, &changes);
                // Odd columns and rows are no test points of the coarse grid. Those on a diagonal can tie.
                let points = [5 * 33 + 7, 15 * 33 + 13, 13 * 33 + 17, 11 * 33 + 25];
                let places = points.map(|point| fine.setup(0).unwrap().points()[point]);
                let [local, fused] = coarse.beliefs_at(1, &places).unwrap();
                let maps = fine.beliefs(1).unwrap();
                for (found, map) in [(local, maps.local), (fused, maps.fused)] {
                    for (place, point) in points.into_iter().enumerate() {
                        assert_within(found.mean[place], map.mean[point], 1e-9);
                        assert_within(found.variance[place], map.variance[point], 1e-9);
                    }
                }
            }
        }
    }
}

#[test]
fn a_committee_is_interpolated_and_has_no_map_outside_the_domain() {
    let mut simulation = finished(&read(&changed(walkers(2, 11, 5), json!({"method": {"kind": "committee"}}))));
    let [_, fused] = simulation.beliefs_at(0, &[[0.5, 0.0], [1.0, 0.0]]).unwrap();
    let map = simulation.beliefs(0).unwrap().fused.clone();
    assert_within(fused.mean[0], (map.mean[0] + map.mean[1]) / 2.0, 1e-12);
    assert_eq!(fused.mean[1], map.mean[1]);
    assert!(simulation.beliefs_at(0, &[[11.0, 0.0]]).unwrap_err().to_string().contains("outside the domain"));
    assert!(simulation.beliefs_at(0, &[[f64::NAN, 0.0]]).is_err() && simulation.beliefs_at(2, &[]).is_err());
}

#[test]
fn scores_equal_the_curves_with_a_field_and_on_logs() {
    let log =
        |y: f64| json!({"noise_variance": 0.1, "path": {"kind": "log", "samples": [[1, y, 1], [2, y, 0], [3, y, 2]]}});
    for json in [walkers(2, 9, 3), changed(walkers(2, 9, 3), json!({"field": null, "agents": [log(1.0), log(1.5)]}))] {
        let mut simulation = Simulation::new(&read(&json));
        let mut twin = simulation.clone();
        let mut curves = Curves::new(&twin.context);
        curves.note(&mut twin);
        simulation.scores().unwrap();
        while simulation.advance() && curves.advance(&mut twin) {
            simulation.scores().unwrap();
            let again = simulation.scores().unwrap();
            let expected = curves.team[twin.step()];
            assert_eq!([again.error, again.local_variance], [expected.fused.error, expected.alone.variance]);
            assert_eq!(again.numbers_sent, twin.sent.iter().sum::<u64>());
        }
    }
}

#[test]
fn a_driven_run_meets_the_same_world_as_a_built_in_one() {
    let radio = json!({"radio": {"loss": 0.3, "budget": 100}});
    let scenario = read(&changed(walkers(4, 9, 12), radio)).replace("network.rounds", 2).unwrap();
    let mut built_in = Simulation::new(&scenario);
    let mut driven = Simulation::new(&scenario.with_method(Method::external()).unwrap());
    let numbers = [3 * driven.setup(0).unwrap().shared().len(); 4];
    while built_in.advance() {
        for round in 0..2 {
            let turns = driven.exchange(&numbers).unwrap().unwrap();
            assert_eq!(driven.is_between_steps(), round == 1);
            for (agent, turn) in turns.iter().enumerate() {
                let links =
                    built_in.delivered_links().into_iter().filter(|link| [link.round, link.listener] == [round, agent]);
                assert_eq!(turn.heard, Vec::from_iter(links.map(|link| (link.speaker, link.weight))));
                assert_eq!(turn.sample, (round == 0).then(|| built_in.samples()[agent]));
            }
        }
        (0..4).for_each(|agent| driven.set_map(agent, built_in.beliefs(agent).unwrap().fused.clone()).unwrap());
        let [ours, theirs] = [&mut driven, &mut built_in].map(|run| run.scores().unwrap());
        assert_within(ours.error, theirs.error, 1e-12);
        assert_eq!(ours.numbers_sent, theirs.numbers_sent);
    }
    assert_eq!(driven.exchange(&numbers), Ok(None));
}

#[test]
fn an_explorer_goes_where_it_is_steered_and_unsound_input_is_refused() {
    let mut json = walkers(2, 9, 5);
    json["agents"][0]["path"] = json!({"kind": "explorer", "start": [1, 1], "speed": 0.5});
    let mut simulation = Simulation::new(&read(&json));
    simulation.advance();
    simulation.steer(0, [1.0, 99.0]).unwrap();
    simulation.advance();
    assert_eq!(simulation.positions()[0], [1.0, 1.5]);
    assert!(simulation.steer(1, [1.0, 1.0]).is_err() && simulation.steer(0, [f64::NAN, 1.0]).is_err());
    assert!(simulation.exchange(&[1]).is_err());

    let map = |points: usize, variance: f64| Prediction::new(vec![0.0; points], vec![variance; points]);
    assert!(simulation.set_map(0, map(81, 1.0)).unwrap_err().to_string().contains("Method::external"));
    let mut driven = Simulation::new(&read(&json).with_method(Method::external()).unwrap());
    for (map, words) in [(map(80, 1.0), "80 values"), (map(81, 0.0), "must be positive"), (map(81, f64::NAN), "NaN")] {
        assert!(driven.set_map(0, map).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn wild_means_get_a_warning_with_a_remedy_that_works() {
    let plume = Scenario::preset("plume").unwrap();
    assert_eq!(finished(&plume).warnings(), [""; 0]);
    let committee = plume.replace("method", "committee").unwrap();
    assert!(finished(&committee).warnings()[0].contains("more exchanges"));
    assert_eq!(finished(&committee.replace("network.rounds", 30).unwrap()).warnings(), [""; 0]);

    let basis = read(&changed(walkers(4, 9, 40), json!({"method": {"kind": "basis", "side": 6}})));
    let noiseless = basis.replace("agents[*].noise_variance", 0).unwrap().replace("field", json!({"kind": "prior"}));
    assert!(finished(&noiseless.unwrap()).warnings()[0].contains("raise the noise variance"));
    assert_eq!(finished(&basis).warnings(), [""; 0]);
}
