//! The flooding limit, nested kriging, extra exchanges and link budgets.

use crate::{
    gp::{Prediction, Sample, full::Full},
    methods::Method,
    scenario::{
        Scenario,
        arbitrary::{Dice, assert_near, for_all},
    },
    simulation::{
        Simulation,
        baselines::{central_full, central_npae},
        flooding_limit::FloodingLimit,
        record::History,
    },
};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// Without noise, the order of learning shows in the eighth digit.
fn noisy(json: &mut Value, _: &mut Dice) {
    json["tuning"] = json!({});
    for agent in json["agents"].as_array_mut().unwrap().iter_mut().filter(|agent| agent["noise_variance"] == 0.0) {
        agent["noise_variance"] = json!(0.03);
    }
}

fn assert_same(ours: &Prediction, theirs: &Prediction) {
    let pairs = ours.mean.iter().zip(&theirs.mean).chain(ours.variance.iter().zip(&theirs.variance));
    pairs.for_each(|(&ours, &theirs)| assert_near(ours, theirs, 1e-8));
}

fn played(scenario: &Scenario, mut each_step: impl FnMut(&Simulation)) -> (Simulation, History) {
    let mut simulation = Simulation::new(scenario);
    let mut history = History::new(&simulation.context);
    history.note(&simulation);
    while simulation.advance() {
        history.note(&simulation);
        each_step(&simulation);
    }
    (simulation, history)
}

fn full_on(simulation: &Simulation, samples: impl Iterator<Item = Sample>) -> Prediction {
    let mut model = Full::new(simulation.context.grid().clone(), simulation.context.config.prior);
    samples.for_each(|sample| model.learn(sample));
    model.set_step(simulation.step() as u32);
    model.predict().clone()
}

#[test]
fn the_flooding_limit_equals_passing_on_every_sample() {
    for_all(40, 7, noisy, |scenario| {
        let mut known = vec![BTreeMap::new(); scenario.agents.len()];
        let (simulation, history) = played(scenario, |simulation| {
            for _ in 0..scenario.rounds {
                let sent = known.clone();
                for (known, heard) in known.iter_mut().zip(&simulation.weights.as_ref().unwrap().heard) {
                    heard.iter().for_each(|&(speaker, _)| known.extend(sent[speaker].clone()));
                }
                simulation
                    .samples
                    .iter()
                    .for_each(|&sample| _ = known[sample.agent as usize].insert(sample.rank(), sample));
            }
        });
        for (limit, known) in FloodingLimit::new(&simulation.context, &history, 7).unwrap().finish().iter().zip(known) {
            assert_same(limit, &full_on(&simulation, known.into_values()));
        }
    });
}

#[test]
fn nested_kriging_lies_between_the_central_model_and_the_best_agent() {
    let mut exact = 0;
    for steps in [1, 9] {
        for_all(40, steps, noisy, |scenario| {
            let (simulation, history) = played(scenario, |_| {});
            let context = &simulation.context;
            let [npae, full] = [central_npae, central_full].map(|baseline| baseline(context, &history, steps).unwrap());
            if steps == 1 {
                // With one sample each, the experts' means hold all that the samples do.
                exact += usize::from(scenario.kernel.length_scale > 0.5);
                return if scenario.kernel.length_scale > 0.5 {
                    assert_same(&npae, &full)
                };
            }
            for agent in 0..scenario.agents.len() as u32 {
                let alone =
                    full_on(&simulation, history.samples(context, steps).filter(|sample| sample.agent == agent));
                let bounds = |k: usize| full.variance[k] - 1e-9..=alone.variance[k] + 1e-9;
                assert!((0..scenario.points()).all(|k| bounds(k).contains(&npae.variance[k])));
            }
        });
    }
    assert!(exact > 20);
}

#[test]
fn no_link_carries_more_than_its_budget_and_long_messages_wait_their_turn() {
    for method in Method::defaults() {
        let scenario = Scenario::preset("paper").unwrap().with(|spec| {
            spec.method = method;
            spec.grid = [10, 10];
            spec.steps = 40;
            spec.radio.budget = Some(30);
            spec.network = crate::network::Network::Range { range: 1e6 };
        });
        let (simulation, _) = played(&scenario.unwrap(), |simulation| {
            assert!(simulation.sent.iter().all(|&sent| sent <= 3 * 30 * simulation.step() as u64), "{method}");
            let weights = simulation.weights.as_ref().unwrap();
            weights.row_sums().into_iter().for_each(|sum| assert_near(sum, 1.0, 1e-15));
        });
        // LiDGPR's 75 numbers go on every third step, and basis needs more steps than there are.
        match method.about().kind {
            "lidgpr" => assert_eq!(simulation.sent, [3 * 75 * 13; 4]),
            "basis" => assert_eq!(simulation.sent, [0; 4]),
            "pool" => assert!(simulation.sent.iter().all(|&sent| sent > 3 * 28 * 35)),
            _ => {}
        }
    }
}
