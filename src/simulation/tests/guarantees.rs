//! What the paper proves, and what relay promises.

use crate::{
    methods::relay::relay,
    scenario::{
        Scenario,
        arbitrary::{Dice, assert_near, for_all},
    },
    simulation::{Simulation, metrics::Calibration},
    world::squared_distance,
};
use serde_json::{Value, json};

fn lidgpr_or_relay(json: &mut Value, dice: &mut Dice) {
    if json["method"]["kind"] != "lidgpr" || dice.chance(0.2) {
        json["method"] = json!({"kind": "relay"});
    }
}

#[test]
fn talking_keeps_the_variance_positive_and_never_raises_it() {
    // By relay or not, then by online σ_f or not.
    let mut lowered = [[0; 2]; 2];
    for_all(300, 20, lidgpr_or_relay, |scenario| {
        let mut simulation = Simulation::new(scenario);
        let kind = &mut lowered[usize::from(scenario.method == relay())];
        while simulation.advance() {
            for beliefs in simulation.agents.iter_mut().map(|agent| agent.predict()) {
                for (&fused, &local) in beliefs.fused.variance.iter().zip(&beliefs.local.variance) {
                    assert!(0.0 < fused && fused <= local, "fused {fused}, local {local}");
                    kind[usize::from(scenario.tuning.online_signal_variance)] += usize::from(fused < local);
                }
            }
        }
    });
    assert!(lowered.iter().flatten().all(|&count| count > 1_000));
}

/// Theorem IV.3, part I. The dispersion is taken over the test points, which can only tighten the upper bound.
#[test]
fn the_nearest_variance_lies_within_the_theorems_bounds() {
    let check = |scenario: &Scenario| {
        let mut simulation = Simulation::new(scenario);
        let config = simulation.context.config.clone();
        let mut gaps = vec![vec![f64::INFINITY; scenario.points()]; scenario.agents.len()];
        while simulation.advance() {
            for sample in &simulation.samples {
                let points = gaps[sample.agent as usize].iter_mut().zip(config.grid.points());
                points.for_each(|(gap, at)| *gap = gap.min(squared_distance(at, sample.at)));
            }
            for ((agent, gaps), noise) in simulation.agents.iter_mut().zip(&gaps).zip(&config.noises) {
                let signal = agent.signal_variance();
                let noise = noise.max(1e-8 * signal);
                let kappa = signal * scenario.kernel.correlation(gaps.iter().copied().fold(0.0, f64::max));
                let low = signal * noise / (signal + noise);
                let high = signal - kappa * kappa / (signal + noise);
                let bounds = low - 1e-14 * signal..=high + 1e-14 * signal;
                assert!(agent.predict().local.variance.iter().all(|variance| bounds.contains(variance)));
            }
        }
    };
    for_all(
        100,
        20,
        |json, _| (json["local"], json["kernel"]["time_scale"]) = (json!({"kind": "nearest"}), Value::Null),
        check,
    );
}

/// θ, ξ and λ at a shared point, summed over the agents: as consensus holds them, and as the local models give them.
fn sums(simulation: &mut Simulation, place: usize) -> [[f64; 3]; 2] {
    let point = simulation.context.config.shared[place];
    let mut sums = [[0.0; 3]; 2];
    for agent in &mut simulation.agents {
        let held = agent.distributed().unwrap();
        let local = agent.predict().local;
        let held = [held.mean[place], held.variance[place], held.average_variance[place]];
        let given = [local.mean[point], local.variance[point], local.variance[point]];
        for (sum, [mean, variance, average]) in sums.iter_mut().zip([held, given]) {
            *sum = [sum[0] + mean / variance, sum[1] + 1.0 / variance, sum[2] + average];
        }
    }
    sums
}

/// Logs of ten steps at most, on a ring that takes two phases: one of two-way links and one of one-way links.
fn short_logs_on_a_ring(json: &mut Value, dice: &mut Dice) {
    let member = |_| json!({"noise_variance": dice.between(0.01, 1.0), "path": dice.log(10)});
    json["agents"] = (0..4).map(member).collect();
    let phases = json!([{"two_way": [[0, 3]]}, {"one_way": [[0, 1], [1, 2], [2, 0], [1, 0]]}]);
    json["network"] = json!({"kind": "links", "phases": phases});
    json["method"] = json!({"kind": "lidgpr"});
    json["radio"] = json!({});
    json["events"] = json!([]);
    json["grid"] = json!([5, 4]);
    json["shared"] = json!({"kind": "stride", "every": 2});
    json["tuning"]["noise_from_samples"] = json!(0);
    json["kernel"]["time_scale"] = Value::Null;
}

#[test]
fn consensus_keeps_its_sums_while_links_fail_both_ways() {
    let adapt = |json: &mut Value, dice: &mut Dice| {
        short_logs_on_a_ring(json, dice);
        if dice.chance(0.7) {
            json["network"] = json!({"kind": "range", "range": 3});
            json["radio"] = json!({"loss": 0.4});
            json["events"] = (1..4).map(|k| dice.event(4, 3 * k)).collect();
        }
    };
    for_all(60, 15, adapt, |scenario| {
        let mut simulation = Simulation::new(scenario);
        while simulation.advance() {
            for [held, given] in (0..6).map(|place| sums(&mut simulation, place)) {
                held.into_iter().zip(given).for_each(|(held, given)| assert_near(held, given, 1e-10));
            }
        }
    });
}

#[test]
fn consensus_converges_to_the_product_of_experts() {
    for_all(30, 250, short_logs_on_a_ring, |scenario| {
        let mut simulation = Simulation::new(scenario);
        while simulation.advance() {}
        for place in 0..6 {
            let [_, [weighted_means, precisions, variances]] = sums(&mut simulation, place);
            for estimate in (0..4).filter_map(|agent| simulation.distributed(agent)) {
                assert_near(estimate.mean[place], weighted_means / precisions, 1e-9);
                assert_near(estimate.variance[place], 4.0 / precisions, 1e-9);
                assert_near(estimate.average_variance[place], variances / 4.0, 1e-9);
            }
        }
    });
}

#[test]
fn without_links_either_method_equals_alone() {
    let adapt = |json: &mut Value, dice: &mut Dice| {
        lidgpr_or_relay(json, dice);
        if dice.chance(0.5) {
            json["network"] = json!({"kind": "links", "phases": [{}]});
            json["events"] = json!([]);
        } else {
            json["network"] = json!({"kind": "range", "range": 9});
            json["radio"]["loss"] = json!(1);
        }
    };
    for_all(150, 20, adapt, |scenario| {
        let mut simulation = Simulation::new(scenario);
        while simulation.advance() {
            assert!(simulation.agents.iter_mut().map(|agent| agent.predict()).all(|maps| maps.local == maps.fused));
        }
    });
}

#[test]
fn messages_keep_their_bound_under_any_loss() {
    let adapt = |json: &mut Value, dice: &mut Dice| {
        lidgpr_or_relay(json, dice);
        json["local"] = json!({"kind": "nearest"});
        json["radio"]["loss"] = json!(dice.between(-0.1, 1.1).clamp(0.0, 1.0));
        json["shared"] = json!({"kind": "spread", "count": dice.below(5)});
    };
    let mut reached = 0;
    for_all(150, 60, adapt, |scenario| {
        let mut simulation = Simulation::new(scenario);
        let shared = scenario.shared.count(scenario.grid);
        while simulation.advance() {
            for numbers in simulation.agents.iter().map(|agent| agent.message().numbers()) {
                assert!(if scenario.method == relay() { numbers <= 4 * shared } else { numbers == 3 * shared });
                reached += usize::from(numbers == 16);
            }
        }
    });
    assert!(reached > 0);
}

#[test]
fn relays_intervals_are_honest_on_fields_from_the_prior() {
    let preset = Scenario::preset("relay").unwrap();
    let coverage = |seed| {
        let field = Some(crate::world::field::Field::prior());
        let mut simulation = Simulation::new(&preset.with(|spec| (spec.seed, spec.field) = (seed, field)).unwrap());
        while simulation.advance() {}
        Calibration::of(simulation.agents[0].predict().fused, &simulation.context, 0).unwrap().coverage
    };
    let mean = (0..20).map(coverage).sum::<f64>() / 20.0;
    assert!((0.93..=0.97).contains(&mean), "{mean}");
}
