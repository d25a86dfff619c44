//! Agents on their own, as they would be on robots.

use crate::{assert_within, changed, final_maps, paper, read};
use lidgpr::{Agent, AgentConfig, Message};
use serde_json::{Value, json};

fn pair(method: &str) -> Value {
    let log = |samples| json!({"noise_variance": 0.1, "path": {"kind": "log", "samples": samples}});
    paper(json!({
        "steps": 3, "grid": [9, 9], "method": {"kind": method},
        "network": {"kind": "matrices", "phases": [[[0.75, 0.25], [0.25, 0.75]]]},
        "agents": [log([[1, 1, 2], [2, 1, 1], [3, 2, 0]]), log([[8, 8, -1], [7, 8, 1], [5, 5, 3]])],
    }))
}

fn agents(json: &Value) -> [Agent; 2] {
    [0, 1].map(|index| read(json).agent(index).unwrap())
}

#[test]
fn agents_that_exchange_json_agree_with_the_simulation() {
    for json in ["lidgpr", "relay"].map(pair) {
        let mut agents = agents(&json);
        for step in 0..3 {
            let sent = agents.each_ref().map(|agent| serde_json::to_string(agent.message()).unwrap());
            for (index, agent) in agents.iter_mut().enumerate() {
                let [x, y, value] =
                    [0, 1, 2].map(|k| json["agents"][index]["path"]["samples"][step][k].as_f64().unwrap());
                agent.receive(&serde_json::from_str(&sent[1 - index]).unwrap(), 0.25).unwrap();
                agent.observe([x, y], value).unwrap();
                agent.finish_step();
            }
        }
        for (agent, [local, fused]) in agents.iter_mut().zip(final_maps(&json)) {
            let maps = agent.predict();
            assert!(*maps.local == local && local != fused);
            let pairs = maps.fused.mean.iter().zip(&fused.mean).chain(maps.fused.variance.iter().zip(&fused.variance));
            pairs.for_each(|(&actual, &expected)| assert_within(actual, expected, 1e-14));
        }
    }
}

#[test]
fn an_agent_refuses_what_makes_no_sense_and_stays_as_it_was() {
    let json = pair("lidgpr");
    let [mut agent, other] = agents(&json);
    let [foreign, _] = agents(&changed(json.clone(), json!({"grid": [5, 5]})));
    agent.observe([1.0, 1.0], 1.0).unwrap();
    agent.receive(other.message(), 0.6).unwrap();
    let mut untouched = agent.clone();
    for (outcome, start) in [
        (agent.observe([f64::NAN, 0.0], 1.0), "x: NaN"),
        (agent.observe([0.0, 0.0], f64::INFINITY), "value: inf"),
        (agent.observe([2.0, 2.0], 1.0), "observe: an agent takes one sample a step"),
        (agent.receive(other.message(), -0.1), "weight: -0.1"),
        (agent.receive(other.message(), 0.6), "weight: takes the sum"),
        (agent.receive(foreign.message(), 0.1), "message: was made with other shared points"),
        (read(&json).agent(2).map(drop), "agent: 2"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
    [&mut agent, &mut untouched].into_iter().for_each(Agent::finish_step);
    assert_eq!(agent.message(), untouched.message());
}

#[test]
fn a_relayed_sample_from_an_unknown_agent_is_refused() {
    let sample = json!({"at": [1, 1], "value": 1, "noise": 0.1, "step": 1, "agent": 4_000_000_000_u32});
    let message: Message = serde_json::from_value(json!({"from": 1, "states": [], "samples": [sample]})).unwrap();
    assert!(agents(&pair("relay"))[0].receive(&message, 0.5).unwrap_err().to_string().starts_with("message.agent"));
}

fn config() -> AgentConfig {
    AgentConfig::new([0.0, 4.0], [0.0, 4.0], [5, 5], &[0.5; 3])
}

#[test]
fn bytes_that_are_not_a_whole_message_are_refused() {
    let message = Agent::new(&config(), 2).unwrap().message().clone();
    let bytes = message.to_bytes();
    assert_eq!(Message::from_bytes(&bytes).as_ref(), Ok(&message));
    assert!(
        (message.sender(), message.step(), message.version()) == (2, Some(0), 1)
            && bytes.len() < 8 * message.numbers() + 16
    );
    assert!((0..bytes.len()).all(|length| Message::from_bytes(&bytes[..length]).is_err()));
    let refusal = |bytes: &[u8]| Message::from_bytes(bytes).unwrap_err().to_string();
    assert_eq!(refusal(&[&bytes[..], &[0]].concat()), "message: has bytes after its end");
    assert_eq!(
        refusal(&[b"LG\x03", &bytes[3..]].concat()),
        "message.version: 3 is later than this program reads, which is 2"
    );
}

#[test]
fn a_bad_configuration_is_refused_by_name() {
    for (config, start) in [
        (config().with_shared_points(&[3, 25]), "shared.indices[1]: 25"),
        (config().with_time_scale(0.0), "kernel.time_scale: 0"),
        (config().with_time_scale(5.0).with_method("basis".parse().unwrap()), "method: basis is for static fields"),
        (AgentConfig::new([1.0, 1.0], [0.0, 4.0], [5, 5], &[0.5]), "domain.x: must rise"),
        (AgentConfig::new([0.0, 1.0], [0.0, 4.0], [5, 5], &[]), "noise_variances: has 0 entries"),
    ] {
        let message = Agent::new(&config, 0).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
    let out_of_order = Agent::resume(&config(), 0, 9, &[(4, [1.0, 1.0], 0.0), (4, [2.0, 1.0], 0.0)]);
    assert!(out_of_order.unwrap_err().to_string().starts_with("samples[1].step: 4"));
}

#[test]
fn agents_on_a_line_follow_the_largest_online_estimate_up_and_down() {
    let mut agents = [0, 1, 2].map(|index| Agent::new(&config().with_online_signal_variance(), index).unwrap());
    let mut at_far_end = Vec::new();
    for step in 0..6 {
        let sent = agents.each_ref().map(|agent| agent.message().clone());
        for (index, agent) in agents.iter_mut().enumerate() {
            sent.iter()
                .filter(|message| message.sender().abs_diff(index) == 1)
                .for_each(|message| agent.receive(message, 0.3).unwrap());
            if index == 0 && step < 2 {
                agent.observe([1.0, 1.0], [3.0, 1.0][step]).unwrap();
            }
            agent.finish_step();
        }
        at_far_end.push(agents[2].signal_variance());
    }
    // The first agent's estimate is 9 − ½, and then the mean of that and 1 − ½. It is two hops away.
    assert_eq!(at_far_end, [1.0, 1.0, 8.5, 4.5, 4.5, 4.5]);
}
