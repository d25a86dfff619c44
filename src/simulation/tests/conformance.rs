//! What every registered method must do. A new method is held to all of this without a line of test code.

use super::{picture, pictures};
use crate::{
    agent::{Agent, AgentConfig},
    error::{Error, MessageFault},
    gp::Prediction,
    methods::{Method, kind::MessageSize, message::Message, options::MOST_OPTIONS},
    scenario::{
        Scenario,
        arbitrary::{Dice, for_all},
        limits,
    },
    simulation::{
        Simulation,
        checkpoint::{Checkpoint, Revival},
    },
};
use serde_json::{Value, json};

/// Checks `property` on seeded scenarios of every kind, under each method in turn.
fn for_every_method(
    count: u64,
    steps: usize,
    adapt: impl Fn(&mut Value, &mut Dice),
    mut property: impl FnMut(&Scenario),
) {
    for method in Method::variants() {
        let adapt = |json: &mut Value, dice: &mut Dice| {
            let mut options = json!(method)[method.about().kind].take();
            options["kind"] = json!(method.about().kind);
            json["method"] = options;
            if !method.about().handles_changing_fields {
                json["kernel"]["time_scale"] = Value::Null;
            }
            adapt(json, dice);
        };
        for_all(count, steps, adapt, &mut property);
    }
}

fn assert_sound(map: &Prediction) {
    assert!(map.mean.iter().all(|mean| mean.is_finite()));
    assert!(map.variance.iter().all(|&variance| variance > 0.0 && variance.is_finite()));
}

#[test]
fn each_describes_itself_and_reads_back_from_text_and_from_files() {
    for method in Method::variants() {
        let about = method.about();
        assert!([about.name, about.summary, about.message, about.credit].iter().all(|words| !words.is_empty()));
        assert!(about.options.len() <= MOST_OPTIONS && method.check(false).is_ok());
        assert_eq!(Method::defaults().filter(|other| other.is_kind_of(method)).count(), 1);
        assert_eq!(method.to_string().parse(), Ok(method));
        assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&method).unwrap()), Ok(method));
        let scenario = Scenario::preset("paper").unwrap().with(|spec| spec.method = method).unwrap();
        assert_eq!(Scenario::from_json(&scenario.to_json()).unwrap().method, method);
    }
}

#[test]
fn maps_are_finite_with_positive_variance_and_messages_keep_their_stated_size() {
    for_every_method(16, 10, super::as_drawn, |scenario| {
        let size = scenario.method.message_size(&limits::sizes(scenario, 0).next().unwrap());
        let mut simulation = Simulation::new(scenario);
        loop {
            for agent in &mut simulation.agents {
                let numbers = agent.message().numbers();
                let maps = agent.predict();
                assert!(numbers <= size.most() && (size == MessageSize::AtMost(size.most()) || numbers == size.most()));
                assert_sound(maps.fused);
                let raised = maps.fused.variance.iter().zip(&maps.local.variance).any(|(fused, local)| fused > local);
                assert!(!(raised && scenario.method.about().never_raises_variance));
            }
            let last = simulation.probe(0, scenario.points() / 2).sections.pop().unwrap();
            assert_eq!(last.title, "Its message");
            if !simulation.advance() {
                break;
            }
        }
    });
}

#[test]
fn a_run_is_the_same_in_parallel_unwatched_and_through_a_checkpoint() {
    for_every_method(12, 12, super::as_drawn, |scenario| {
        let watched = pictures(Simulation::new(scenario));
        let mut simulation = Simulation::new(scenario);
        simulation.in_parallel = true;
        while simulation.advance() {
            if simulation.step() == 5 {
                let mut revival = Some(Revival::of(&Checkpoint::of(&mut simulation)));
                simulation = std::iter::repeat_with(|| Revival::work(&mut revival)).flatten().next().unwrap();
                assert_eq!(picture(&mut simulation), watched[5]);
            }
        }
        let point = scenario.points() / 3;
        let estimate = simulation.agents[0].predict_at(&[point]).fused.get(point);
        assert_eq!(picture(&mut simulation), watched[12]);
        assert_eq!(simulation.agents[0].predict().fused.get(point), estimate);
    });
}

#[test]
fn agents_that_exchange_bytes_give_the_maps_of_the_simulation() {
    // An agent on its own gives itself the weight that is left, which given matrices need not.
    let derived_weights = |json: &mut Value, _: &mut Dice| {
        if json["network"]["kind"] == "matrices" {
            json["network"] = json!({"kind": "range", "range": 3, "rounds": 2});
        }
    };
    for_every_method(10, 8, derived_weights, |scenario| {
        let mut simulation = Simulation::new(scenario);
        let config = scenario.agent_config();
        let config: AgentConfig = serde_json::from_str(&json!(config).to_string()).unwrap();
        let mut agents: Vec<Agent> =
            (0..scenario.agents.len()).map(|index| Agent::new(&config, index).unwrap()).collect();
        while simulation.advance() {
            for round in 0..scenario.rounds {
                let packets: Vec<Vec<u8>> = agents.iter().map(|agent| agent.message().to_bytes()).collect();
                for (index, agent) in agents.iter_mut().enumerate() {
                    for &(speaker, weight) in &simulation.weights.as_ref().unwrap().heard[index] {
                        agent.receive(&Message::from_bytes(&packets[speaker]).unwrap(), weight).unwrap();
                    }
                    if round > 0 {
                        agent.finish_exchange().unwrap();
                        continue;
                    }
                    let own = simulation.samples.iter().filter(|sample| sample.agent as usize == index);
                    own.for_each(|sample| agent.observe(sample.at, sample.value).unwrap());
                    agent.set_signal_variance(simulation.agents[index].signal_variance()).unwrap();
                    agent.finish_step();
                }
            }
        }
        for (ours, theirs) in agents.iter_mut().zip(&mut simulation.agents) {
            let ours = ours.predict();
            let theirs = theirs.predict();
            assert_eq!(ours.local, theirs.local);
            let pairs = ours
                .fused
                .mean
                .iter()
                .zip(&theirs.fused.mean)
                .chain(ours.fused.variance.iter().zip(&theirs.fused.variance));
            // The weight that is left differs from the simulation's in the last bit, which a noiseless basis magnifies.
            pairs.for_each(|(&ours, &theirs)| crate::scenario::arbitrary::assert_near(ours, theirs, 1e-6));
        }
    });
}

fn config(method: Method) -> AgentConfig {
    AgentConfig::new([0.0, 4.0], [0.0, 4.0], [9, 9], &[0.1, 0.2]).with_method(method)
}

/// Both agents of a team after three steps alone, and the second one's message of each step from 0.
fn pair(config: &AgentConfig) -> ([Agent; 2], Vec<Message>) {
    let mut agents = [0, 1].map(|index| Agent::new(config, index).unwrap());
    let mut messages = vec![agents[1].message().clone()];
    for step in 1..=3 {
        for (index, agent) in agents.iter_mut().enumerate() {
            agent.observe([step as f64, 0.5 + 3.0 * index as f64], 1.0 - step as f64).unwrap();
            agent.finish_step();
        }
        messages.push(agents[1].message().clone());
    }
    (agents, messages)
}

fn fault(outcome: Result<(), Error>) -> Option<MessageFault> {
    if let Err(Error::Message { fault, .. }) = outcome { Some(fault) } else { None }
}

#[test]
fn repeated_late_early_and_foreign_messages_are_refused_and_change_nothing() {
    for method in Method::variants() {
        let ([mut agent, mut other], messages) = pair(&config(method));
        let late = agent.clone().receive(&messages[1], 0.1);
        assert_eq!(fault(late), method.about().uses_weights.then_some(MessageFault::Stale));
        agent.receive(&messages[3], 0.3).unwrap();
        let mut untouched = agent.clone();
        other.finish_step();
        assert_eq!(fault(agent.receive(&messages[3], 0.3)), Some(MessageFault::Repeated));
        assert_eq!(fault(agent.receive(&messages[2], 0.3)), Some(MessageFault::Stale));
        assert_eq!(fault(agent.receive(other.message(), 0.3)), Some(MessageFault::Early));
        let others = Method::variants().into_iter().filter(|&other| other != method).map(config);
        for foreign in others.chain([config(method).with_prior_mean(1.0)]) {
            assert_eq!(fault(agent.receive(&pair(&foreign).1[3], 0.3)), Some(MessageFault::Mismatched));
        }
        assert_eq!(fault(agent.receive(untouched.message(), 0.3)), Some(MessageFault::Mismatched));
        [&mut agent, &mut untouched].into_iter().for_each(Agent::finish_step);
        assert!(agent.message() == untouched.message() && agent.predict().fused == untouched.predict().fused);
    }
}

#[test]
fn no_message_spoils_a_map_even_without_those_checks() {
    let all: Vec<Message> = Method::variants().into_iter().flat_map(|method| pair(&config(method)).1).collect();
    for (method, seed) in Method::variants().into_iter().zip(0..) {
        let mut dice = Dice::new(seed);
        let ([agent, _], own_kind) = pair(&config(method));
        let mut agent = agent.without_screening();
        let mut taken = 0;
        for turn in 0..200 {
            let mut message = if turn < all.len() { all[turn].clone() } else { dice.pick(&own_kind) };
            for _ in 0..dice.below(3).min(message.states.len()) {
                let place = dice.below(message.states.len());
                message.states[place] = dice.pick(&[0.0, -1.0, 2.0, 1e-300, 1e20, -1e100, 1e300, f64::NAN]);
            }
            if dice.chance(0.1) {
                message = Message { step: message.step, ..Message::empty(dice.pick(&[1, 7])) };
            }
            taken += usize::from(agent.receive(&message, 0.4).is_ok());
            agent.finish_step();
            assert_sound(agent.predict().fused);
        }
        assert!(taken > 30, "{method} took {taken}");
    }
}

#[test]
fn a_restart_equals_an_agent_that_resumes() {
    let restarting = |json: &mut Value, dice: &mut Dice| {
        json["agents"].as_array_mut().unwrap().iter_mut().for_each(|agent| agent["path"] = dice.log(7));
        json["network"] = json!({"kind": "recorded", "weight": 0.3, "steps": [[], [[]]]});
        if json["agents"].as_array().unwrap().len() > 1 {
            json["network"]["steps"] = json!([[[1], [0]], [[1]], [], [[1], [0]]]);
        }
        json["restarts"] = json!([{"step": 5, "signal_variance": 2.0}]);
        json["tuning"] = json!({});
        json["events"] = json!([]);
    };
    for_every_method(4, 7, restarting, |scenario| {
        let mut simulation = Simulation::new(scenario);
        let mut samples = Vec::new();
        while simulation.advance() {
            let own = simulation.samples.iter().filter(|sample| sample.agent == 0);
            samples.extend(own.map(|sample| (sample.step as usize, sample.at, sample.value)));
        }
        let mut config = scenario.agent_config();
        config.kernel.signal_variance = 2.0;
        let mut resumed = Agent::resume(&config, 0, 7, &samples).unwrap();
        assert_eq!(resumed.predict().fused, simulation.agents[0].predict().fused);
    });
}
