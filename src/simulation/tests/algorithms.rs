//! Consensus, fusion and relay against the algorithms written out plainly.

use crate::{
    agent::Agent,
    gp::{Model, Prior, Sample},
    methods::{
        explain::Line,
        lidgpr::{
            algorithms::{self, SharedPoint},
            constants as tuning,
            fusion::thirds,
        },
    },
    scenario::{
        Scenario,
        arbitrary::{assert_near, for_all},
    },
    simulation::Simulation,
    world::{Point, squared_distance},
};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// r at each shared point, in the order of a message.
fn signals(agent: &mut Agent) -> Vec<f64> {
    let config = agent.config().clone();
    let local = agent.predict().local;
    let at = |point: usize| algorithms::signals(local.get(point));
    (0..3).flat_map(|part| config.shared.iter().map(move |&k| at(k)[part])).collect()
}

fn lidgpr(json: &mut Value) {
    if json["method"]["kind"] != "lidgpr" {
        json["method"] = json!({"kind": "lidgpr"});
    }
    json["network"]["rounds"] = json!(1);
}

#[test]
fn consensus_follows_its_recurrence() {
    let check = |scenario: &Scenario| {
        let mut simulation = Simulation::new(scenario);
        let mut earlier: Vec<Vec<f64>> = simulation.agents.iter_mut().map(signals).collect();
        let mut states = earlier.clone();
        while simulation.advance() {
            let weights = simulation.weights.clone().unwrap();
            for (i, agent) in simulation.agents.iter_mut().enumerate() {
                let now = signals(agent);
                for k in 0..now.len() / 3 {
                    let at = |numbers: &[f64]| thirds(numbers).map(|part| part[k]);
                    let heard: Vec<_> = states.iter().enumerate().map(|(j, x)| (weights.get(i, j), at(x))).collect();
                    let expected = algorithms::consensus(&heard, at(&earlier[i]), at(&now));
                    for (part, state) in at(&agent.message().states).into_iter().enumerate() {
                        let terms = heard.iter().map(|(weight, x)| weight * x[part]);
                        let size: f64 = terms.chain([at(&now)[part], at(&earlier[i])[part]]).map(f64::abs).sum();
                        assert!((state - expected[part]).abs() <= 1e-14 * size);
                    }
                }
                earlier[i] = now;
            }
            states = simulation.agents.iter().map(|agent| agent.message().states.clone()).collect();
        }
    };
    for_all(100, 15, |json, _| lidgpr(json), check);
}

/// The fused mean and variance at a test point from each of its nearest usable shared points.
fn plain_fusion(agent: &mut Agent, point: usize) -> Vec<(f64, f64)> {
    let config = agent.config().clone();
    let gain = agent.gain();
    let states = agent.message().states.clone();
    let local = agent.predict().local;
    let at = config.grid.point(point);
    let shared_point = |(k, &a): (usize, &usize)| SharedPoint {
        at: config.grid.point(a),
        local: local.get(a),
        states: thirds(&states).map(|part| part[k]),
    };
    let shared: Vec<SharedPoint> = config.shared.iter().enumerate().map(shared_point).collect();
    let fuse =
        |shared: &[SharedPoint]| algorithms::fused_estimate(&config.prior.kernel, gain, at, local.get(point), shared);
    let usable = shared.iter().filter(|shared| shared.is_usable());
    let least = usable.clone().map(|shared| squared_distance(at, shared.at)).fold(f64::INFINITY, f64::min);
    let tied = usable.filter(|shared| squared_distance(at, shared.at) <= least * (1.0 + 1e-12));
    tied.map(|&shared| fuse(&[shared])).chain([fuse(&shared)]).collect()
}

#[test]
fn the_nearest_model_equals_a_search_of_all_samples() {
    let mut simulation = Simulation::new(&Scenario::preset("paper").unwrap());
    let config = simulation.context.config.clone();
    let mut samples = Vec::new();
    while simulation.advance() {
        samples.push(simulation.samples()[2]);
        let local = simulation.agents[2].predict().local;
        for (point, at) in config.grid.points().enumerate() {
            let (mean, variance) = algorithms::local_estimate(&config.prior, &samples, at);
            assert_near(local.mean[point], mean, 1e-12);
            assert_near(local.variance[point], variance, 1e-12);
        }
    }
}

#[test]
fn fusion_equals_a_search_of_all_shared_points() {
    let mut borrowed = 0;
    let check = |scenario: &Scenario| {
        let mut simulation = Simulation::new(scenario);
        while simulation.advance() {
            let probes: Vec<_> = (0..scenario.points()).map(|point| simulation.probe(0, point)).collect();
            let agent = &mut simulation.agents[0];
            // A copy has no memory of earlier usable sets, and must settle ties in the same way.
            let fused = agent.predict().fused.clone();
            assert_eq!(agent.clone().predict().fused, &fused);
            for (point, probe) in probes.iter().enumerate() {
                let near = |a: f64, b: f64| (a - b).abs() <= 1e-10 * (1.0 + b.abs());
                let fits =
                    |&(mean, variance): &_| near(fused.mean[point], mean) && near(fused.variance[point], variance);
                assert!(plain_fusion(agent, point).iter().any(fits), "test point {point}");
                let lines = probe.sections.iter().flat_map(|section| &section.lines);
                for line in lines.filter(|_| probe.shared_point.is_some()) {
                    let Line::Formula(words, numbers) = line else { continue };
                    let ("mean = ! + # · ( # − # ) = !", &[local, weight, team, own, _]) = (&words[..], &numbers[..])
                    else {
                        continue;
                    };
                    assert_near(local + weight * (team - own), fused.mean[point], 1e-10);
                    borrowed += 1;
                }
            }
        }
    };
    for_all(80, 8, |json, _| lidgpr(json), check);
    assert!(borrowed > 5_000);
}

fn says_most(prior: &Prior, at: Point, samples: impl Iterator<Item = Sample>) -> Option<Sample> {
    let score = |sample: &Sample| {
        let noisy = prior.kernel.signal_variance + prior.floored(sample.noise);
        2.0 * prior.kernel.relevance(squared_distance(at, sample.at), sample.step) - libm::log(noisy)
    };
    samples.max_by(|a, b| score(a).total_cmp(&score(b)).then(b.rank().cmp(&a.rank())))
}

#[test]
fn relay_equals_a_fresh_choice_at_every_step() {
    let mut relayed = 0;
    let check = |scenario: &Scenario| {
        let mut simulation = Simulation::new(scenario);
        let config = simulation.context.config.clone();
        let agents = scenario.agents.len();
        let mut held = vec![Vec::new(); agents];
        let mut known = vec![BTreeMap::new(); agents];
        while simulation.advance() {
            let weights = simulation.weights.clone().unwrap();
            let before = held.clone();
            for (i, agent) in simulation.agents.iter().enumerate() {
                let own = simulation.samples.iter().filter(|sample| sample.agent as usize == i);
                let heard = weights.heard[i].iter().flat_map(|&(j, _)| &before[j]);
                let choices = own.clone().chain(&before[i]).chain(heard).copied();
                let choose = |&point: &usize| says_most(&config.prior, config.grid.point(point), choices.clone());
                held[i] = config.shared.iter().filter_map(choose).collect();
                held[i].sort_by_key(Sample::rank);
                held[i].dedup();
                known[i].extend(own.chain(&held[i]).map(|&sample| (sample.rank(), sample)));
                let mut sent = agent.message().samples.clone();
                sent.sort_by_key(Sample::rank);
                assert_eq!(sent, held[i]);
            }
        }
        for (i, (agent, known)) in simulation.agents.iter_mut().zip(known).enumerate() {
            let learned: BTreeSet<_> = agent.learned().iter().map(|learned| learned.sample.rank()).collect();
            assert!(learned.iter().eq(known.keys().filter(|rank| rank.1 as usize != i)));
            relayed += learned.len();
            let mut model = Model::new(config.local, &config.grid, config.prior);
            known.values().for_each(|&sample| _ = model.learn(sample));
            model.set_step(scenario.steps as u32);
            let second = model.predict();
            let beliefs = agent.predict();
            for point in 0..scenario.points() {
                let least = second.variance[point].min(beliefs.local.variance[point]);
                assert_near(beliefs.fused.variance[point], least, 1e-9);
                let gives = |map: &crate::gp::Prediction| {
                    map.variance[point] - least < 1e-9 && (map.mean[point] - beliefs.fused.mean[point]).abs() < 1e-8
                };
                assert!(gives(second) || gives(beliefs.local));
            }
        }
    };
    let adapt = |json: &mut Value, _: &mut _| {
        json["method"] = json!({"kind": "relay"});
        json["tuning"] = json!({});
        json["network"]["rounds"] = json!(1);
        // Without noise, the order of learning shows in the eighth digit.
        for agent in json["agents"].as_array_mut().unwrap().iter_mut().filter(|agent| agent["noise_variance"] == 0.0) {
            agent["noise_variance"] = json!(0.03);
        }
    };
    for_all(80, 12, adapt, check);
    assert!(relayed > 500);
}

#[test]
fn the_printed_gain_favours_noisy_agents_and_vanishes_with_equal_noise() {
    let mut prior = Scenario::preset("paper").unwrap().prior();
    assert!((0..3).all(|agent| tuning::printed_gain(&prior, &[0.07; 3], agent) == 0.0));
    // χ = (2, 4/3) and ψ = (1/2, 1/4), so c = 2/5.
    prior.kernel.signal_variance = 1.0;
    assert_eq!(tuning::printed_gain(&prior, &[1.0, 3.0], 0), 0.0);
    assert_near(tuning::printed_gain(&prior, &[1.0, 3.0], 1), 0.15, 1e-15);
}

#[test]
fn four_equal_agents_need_a_signal_variance_past_17() {
    // The condition is then 16 ≤ (σ_f² − 1) σ_f²/(σ_f² + σ²).
    let threshold = tuning::condition_threshold(&Scenario::preset("paper").unwrap().prior(), &[0.125; 4]);
    assert_near(threshold.unwrap(), (17.0 + (17.0_f64 * 17.0 + 64.0 * 0.125).sqrt()) / 2.0, 1e-12);
}
