//! Checks on whole runs of seeded scenarios.

use super::outcome::{Outcome, ensure, sound_map};
use crate::{
    agent::Agent,
    gp::Prediction,
    methods::{Method, kind::MessageSize, message::Message},
    scenario::{Scenario, arbitrary::Dice, limits},
    simulation::{
        Simulation,
        checkpoint::{Checkpoint, Revival},
    },
};
use serde_json::{Value, json};

/// Checks `property` on `count` scenarios under `method`, each changed by `adapt` first.
fn for_scenarios(
    method: Method,
    [count, steps]: [usize; 2],
    adapt: fn(&mut Value, &mut Dice),
    property: fn(&Scenario) -> Outcome,
) -> Outcome {
    (0..count).try_for_each(|seed| {
        let mut dice = Dice::new(seed as u64);
        let mut json = dice.scenario(steps);
        json["method"] = json!({"kind": "lidgpr"});
        if !method.about().handles_changing_fields {
            json["kernel"]["time_scale"] = Value::Null;
        }
        adapt(&mut json, &mut dice);
        let scenario = Scenario::from_json(&json.to_string())?.with_method(method)?;
        property(&scenario).map_err(|problem| format!("{problem}, under {method} on the scenario {json}").into())
    })
}

pub fn sound_maps(method: Method) -> Outcome {
    for_scenarios(
        method,
        [16, 10],
        |_, _| {},
        |scenario| {
            let size = scenario.method.message_size(&limits::sizes(scenario, 0).next().ok_or("there is no agent")?);
            let mut simulation = Simulation::new(scenario);
            loop {
                for agent in &mut simulation.agents {
                    let numbers = agent.message().numbers();
                    let may_be_shorter = matches!(size, MessageSize::AtMost(most) if numbers < most);
                    ensure(numbers == size.most() || may_be_shorter, "a message is not of the stated size")?;
                    sound_map(agent)?;
                    let maps = agent.predict();
                    let raised =
                        maps.fused.variance.iter().zip(&maps.local.variance).any(|(fused, local)| fused > local);
                    ensure(!(raised && scenario.method.about().never_raises_variance), "it raised a variance")?;
                }
                if !simulation.advance() {
                    return Ok(());
                }
            }
        },
    )
}

/// All that can be seen of a run at its step.
fn picture(simulation: &mut Simulation) -> (Vec<[f64; 2]>, Vec<u64>, Vec<[Prediction; 2]>) {
    let maps = simulation.agents.iter_mut().map(Agent::predict).map(|maps| [maps.local.clone(), maps.fused.clone()]);
    let maps = maps.collect();
    (simulation.positions.clone(), simulation.sent.clone(), maps)
}

pub fn repeatable(method: Method) -> Outcome {
    for_scenarios(
        method,
        [12, 12],
        |_, _| {},
        |scenario| {
            let mut watched = Simulation::new(scenario);
            let mut unwatched = Simulation::new(scenario);
            unwatched.in_parallel = true;
            while watched.advance() && unwatched.advance() {
                let seen = picture(&mut watched);
                if unwatched.step() == 5 {
                    let mut revival = Some(Revival::of(&Checkpoint::of(&mut unwatched)));
                    unwatched =
                        std::iter::repeat_with(|| Revival::work(&mut revival)).flatten().next().ok_or("no revival")?;
                    ensure(picture(&mut unwatched) == seen, "a copy of the run does not equal another run")?;
                }
            }
            let point = scenario.points() / 3;
            let estimate = unwatched.agents[0].predict_at(&[point]).fused.get(point);
            ensure(picture(&mut unwatched) == picture(&mut watched), "two runs of one scenario differ")?;
            ensure(unwatched.agents[0].predict().fused.get(point) == estimate, "one point differs from the whole map")
        },
    )
}

pub fn separate_agents(method: Method) -> Outcome {
    // An agent on its own gives itself the weight that is left, which given matrices need not.
    let derived_weights = |json: &mut Value, _: &mut Dice| {
        if json["network"]["kind"] == "matrices" {
            json["network"] = json!({"kind": "range", "range": 3, "rounds": 2});
        }
    };
    for_scenarios(method, [10, 8], derived_weights, |scenario| {
        let mut simulation = Simulation::new(scenario);
        let config = scenario.agent_config();
        let agents: Result<Vec<Agent>, _> = (0..scenario.team_size()).map(|index| Agent::new(&config, index)).collect();
        let mut agents = agents?;
        while simulation.advance() {
            (0..scenario.rounds).try_for_each(|round| copy_exchange(&simulation, round, &mut agents))?;
        }
        for (ours, theirs) in agents.iter_mut().zip(&mut simulation.agents) {
            let [ours, theirs] = [ours, theirs].map(Agent::predict);
            // The weight that is left differs from the simulation's in the last bit, which a noiseless basis magnifies.
            let near = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-6 * (1.0 + b.abs()));
            let agree =
                near(&ours.fused.mean, &theirs.fused.mean) && near(&ours.fused.variance, &theirs.fused.variance);
            ensure(ours.local == theirs.local && agree, "their maps differ from the simulation's")?;
        }
        Ok(())
    })
}

/// Has separate agents make the same exchange as the simulation did in its latest step.
fn copy_exchange(simulation: &Simulation, round: usize, agents: &mut [Agent]) -> Outcome {
    let packets: Vec<Vec<u8>> = agents.iter().map(|agent| agent.message().to_bytes()).collect();
    for link in simulation.delivered_links().iter().filter(|link| link.round == round) {
        agents[link.listener].receive(&Message::from_bytes(&packets[link.speaker])?, link.weight)?;
    }
    if round > 0 {
        return Ok(agents.iter_mut().try_for_each(Agent::finish_exchange)?);
    }
    for sample in simulation.samples() {
        agents[sample.agent as usize].observe(sample.at, sample.value)?;
    }
    for (agent, simulated) in agents.iter_mut().zip(&simulation.agents) {
        agent.set_signal_variance(simulated.signal_variance())?;
        agent.finish_step();
    }
    Ok(())
}

pub fn restarts(method: Method) -> Outcome {
    let restarting = |json: &mut Value, dice: &mut Dice| {
        json["agents"].as_array_mut().into_iter().flatten().for_each(|agent| agent["path"] = dice.log(7));
        let alone = json["agents"][1].is_null();
        let heard = if alone { json!([[], [[]]]) } else { json!([[[1], [0]], [[1]], [], [[1], [0]]]) };
        json["network"] = json!({"kind": "recorded", "weight": 0.3, "steps": heard});
        json["restarts"] = json!([{"step": 5, "signal_variance": 2.0}]);
        json["tuning"] = json!({});
        json["events"] = json!([]);
    };
    for_scenarios(method, [4, 7], restarting, |scenario| {
        let mut simulation = Simulation::new(scenario);
        let mut samples = Vec::new();
        while simulation.advance() {
            let own = simulation.samples().iter().filter(|sample| sample.agent == 0);
            samples.extend(own.map(|sample| (sample.step as usize, sample.at, sample.value)));
        }
        let mut config = scenario.agent_config();
        config.kernel.signal_variance = 2.0;
        let mut resumed = Agent::resume(&config, 0, scenario.steps, &samples)?;
        ensure(resumed.predict().fused == simulation.agents[0].predict().fused, "their maps differ")
    })
}
