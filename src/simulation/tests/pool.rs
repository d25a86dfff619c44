//! What pool promises.

use crate::{
    agent::{Agent, AgentConfig},
    gp::Local,
    methods::shared::Shared,
    scenario::{
        Scenario,
        arbitrary::{Dice, assert_near, for_all},
    },
    simulation::{Simulation, flooding_limit::FloodingLimit, record::History},
};
use serde_json::{Value, json};

fn config(method: &str) -> AgentConfig {
    AgentConfig::new([0.0, 4.0], [0.0, 4.0], [5, 5], &[0.5, 0.5]).with_method(method.parse().unwrap())
}

#[test]
fn with_room_for_all_news_and_no_merging_it_is_the_flooding_limit() {
    let roomy = |json: &mut Value, dice: &mut Dice| {
        json["method"] = json!({"kind": "pool", "records": 60});
        json["local"] = json!({"kind": "full"});
        json["tuning"] = json!({});
        json["radio"] = json!({});
        json["events"] = json!([]);
        let member = |_| json!({"noise_variance": dice.between(0.05, 0.5), "path": dice.log(8)});
        json["agents"] = (0..4).map(member).collect();
        json["network"] = json!({"kind": "links", "phases": [{"one_way": [[0, 1], [1, 2], [2, 3], [3, 0]]}]});
        json["shared"] = json!({"kind": "stride", "every": 1 + dice.below(9)});
    };
    for_all(30, 8, roomy, |scenario| {
        let mut simulation = Simulation::new(scenario);
        let mut history = History::new(&simulation.context);
        history.note(&simulation);
        while simulation.advance() {
            history.note(&simulation);
        }
        let limits = FloodingLimit::new(&simulation.context, &history, 8).unwrap().finish();
        for (agent, limit) in simulation.agents.iter_mut().zip(limits) {
            let maps = agent.predict();
            for point in 0..scenario.points() {
                assert_near(maps.fused.variance[point], limit.variance[point], 1e-8);
                // Where the others add nothing to the variance, rounding may pick the local mean.
                if limit.variance[point] < maps.local.variance[point] - 1e-9 {
                    assert_near(maps.fused.mean[point], limit.mean[point], 1e-7);
                }
            }
        }
    });
}

#[test]
fn repeated_visits_average_their_noise_away_and_repeated_messages_count_once() {
    let config = config("pool");
    let mut listener = Agent::new(&config, 0).unwrap().without_stamps();
    let mut speaker = Agent::new(&config, 1).unwrap();
    let mut sent = Vec::new();
    for value in [1.0, 2.0, 6.0, 3.0] {
        speaker.observe([2.0, 2.0], value).unwrap();
        speaker.finish_step();
        sent.push(speaker.message().clone());
    }
    for place in [1, 1, 0, 3, 2, 3] {
        listener.receive(&sent[place], 0.0).unwrap();
        listener.finish_step();
    }
    // Four samples with a mean of 3 and a noise of 1/2 are one with a noise of 1/8.
    let (mean, variance) = listener.predict().fused.get(12);
    assert_near(mean, 3.0 / 1.125, 1e-14);
    assert_near(variance, 0.125 / 1.125, 1e-14);
}

#[test]
fn least_samples_lets_out_only_means_of_that_many() {
    let mut agent = Agent::new(&config("pool:least_samples=3"), 0).unwrap();
    let weights = (0..7).map(|_| {
        agent.observe([2.0, 2.0], 1.0).unwrap();
        agent.finish_step();
        agent.message().states.get(2).map_or(0.0, |weight| weight / 2.0)
    });
    assert_eq!(weights.collect::<Vec<_>>(), [0.0, 0.0, 3.0, 3.0, 3.0, 6.0, 6.0]);
}

#[test]
fn without_shared_points_nothing_is_sent_and_the_map_is_the_local_one() {
    for local in [Local::Nearest {}, Local::Full {}] {
        let scenario = Scenario::preset("paper").unwrap().with(|spec| {
            spec.method = "pool".parse().unwrap();
            spec.local = local;
            spec.shared = Shared::Spread { count: 0 };
        });
        let mut simulation = Simulation::new(&scenario.unwrap());
        while simulation.advance() {}
        assert_eq!(simulation.sent, [0; 4]);
        let maps = simulation.agents[0].predict();
        assert!(maps.local.variance == maps.fused.variance && maps.local.mean.iter().any(|&mean| mean != 0.0));
    }
}

#[test]
fn what_was_mapped_in_silence_is_shared_once_talking_starts() {
    let config = AgentConfig::new([0.0, 9.0], [0.0, 9.0], [10, 10], &[0.1; 2]).with_shared_stride(1);
    let mut agents =
        [0, 1].map(|index| Agent::new(&config.clone().with_method("pool".parse().unwrap()), index).unwrap());
    for step in 0..58 {
        let sent = agents.each_ref().map(|agent| agent.message().clone());
        for (index, agent) in agents.iter_mut().enumerate() {
            match step {
                ..50 => agent.observe([(step % 10) as f64, (step / 10 + 5 * index) as f64], 1.0).unwrap(),
                _ => agent.receive(&sent[1 - index], 0.0).unwrap(),
            }
            agent.finish_step();
        }
    }
    assert!(agents[0].predict().fused.variance.iter().all(|&variance| variance < 0.1));
}
