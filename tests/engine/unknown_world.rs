//! Learning the kernel and screening for faults. benches/unknown_world.py measures the same claims on more draws.

use crate::{assert_within, changed, final_maps, heap, read, refusal};
use lidgpr::{Agent, Message, Method, Scenario, Simulation, unstable::simulation::playback::Playback};
use serde_json::{Value, json};

const FAULTY: [usize; 2] = [2, 5];

/// Eight walkers on a ring, who are given the true kernel.
fn team(method: &str, seed: u64) -> Value {
    let walker = |k: usize| {
        let path = json!({"kind": "random_walk", "start": [1.5 + 2.3 * (k % 4) as f64, 3 + 4 * (k / 4)], "speed": 0.5});
        json!({"noise_variance": 0.1, "path": path})
    };
    let local = if method == "lidgpr" { json!({"kind": "nearest"}) } else { json!({"kind": "neighbours", "count": 8}) };
    json!({
        "version": 1, "seed": seed, "steps": 60, "domain": {"x": [0, 10], "y": [0, 10]}, "grid": [21, 21],
        "shared": {"kind": "stride", "every": 2}, "local": local, "method": {"kind": method},
        "kernel": {"kind": "squared_exponential", "signal_variance": 1, "length_scale": 1},
        "field": {"kind": "prior", "signal_variance": 1, "length_scale": 1, "mean": 0},
        "network": {"kind": "links", "phases": [{"two_way": Vec::from_iter((0..8).map(|k| [k, (k + 1) % 8]))}]},
        "agents": Vec::from_iter((0..8).map(walker)),
    })
}

fn misled(team: Value, [length_scale, signal_variance, mean]: [f64; 3]) -> Value {
    let kernel =
        json!({"kind": "squared_exponential", "signal_variance": signal_variance, "length_scale": length_scale});
    changed(team, json!({"kernel": kernel, "prior_mean": mean}))
}

fn tuned(team: Value, learn_kernel: bool, screen_faults: bool) -> Value {
    changed(team, json!({"tuning": {"learn_kernel": learn_kernel, "screen_faults": screen_faults}}))
}

fn with_two(mut team: Value, key: &str, value: &Value) -> Value {
    FAULTY.iter().for_each(|&agent| team["agents"][agent][key] = value.clone());
    team
}

fn played(json: &Value) -> Simulation {
    let mut simulation = Simulation::new(&read(json));
    simulation.run().unwrap();
    simulation
}

/// The mean error and coverage of the agents that are never made faulty, over two draws.
fn outcome(scenario: impl Fn(u64) -> Value) -> [f64; 2] {
    let scores = (1..=2).flat_map(|seed| played(&scenario(seed)).agent_scores().unwrap().into_iter().enumerate());
    let healthy = scores.filter(|(agent, _)| !FAULTY.contains(agent));
    healthy.fold([0.0; 2], |[error, coverage], (_, own)| [error + own.error / 12.0, coverage + own.coverage / 12.0])
}

#[test]
fn a_team_that_starts_far_off_ends_nearly_as_well_as_one_that_is_told() {
    for method in ["lidgpr", "pool"] {
        let [told, _] = outcome(|seed| team(method, seed));
        for start in [[3.0, 0.1, 2.0], [1.0 / 3.0, 10.0, -2.0]] {
            let [fixed, _] = outcome(|seed| misled(team(method, seed), start));
            let [error, coverage] = outcome(|seed| tuned(misled(team(method, seed), start), true, false));
            assert!(fixed > 2.0 * told && error < 1.15 * told, "{method} from {start:?}: {fixed}, {error}, {told}");
            assert!((0.9..0.98).contains(&coverage), "{method} from {start:?}: {coverage}");
        }
    }
}

#[test]
fn screening_does_nearly_as_well_as_leaving_the_faulty_out() {
    let [left_out, _] =
        outcome(|seed| with_two(team("pool", seed), "path", &json!({"kind": "track", "positions": []})));
    for fault in [
        json!({"kind": "bias", "size": 2}),
        json!({"kind": "stuck", "step": 10}),
        json!({"kind": "spikes", "size": 8}),
        json!({"kind": "noisy", "size": 2}),
    ] {
        let broken = |seed| with_two(team("pool", seed), "fault", &fault);
        let [[trusting, _], [screened, _]] = [outcome(broken), outcome(|seed| tuned(broken(seed), false, true))];
        assert!(trusting > 1.5 * left_out && screened < 1.25 * left_out, "{fault}: {trusting}, {screened}, {left_out}");
    }
}

#[test]
fn agents_that_are_told_nothing_name_the_faulty_and_only_them() {
    let bias = json!({"kind": "bias", "size": 2});
    let stuck = json!({"kind": "stuck", "step": 20});
    for (method, fault) in [("relay", &bias), ("lidgpr", &stuck), ("committee", &json!({"kind": "noisy", "size": 2}))] {
        let simulation = played(&tuned(misled(with_two(team(method, 3), "fault", fault), [3.0, 0.1, 2.0]), true, true));
        assert_eq!(simulation.suspects(3), Some(&FAULTY[..]), "{method}");
        let kernel = simulation.kernel(3).unwrap();
        assert!((0.8..1.25).contains(&kernel.length_scale) && kernel.prior_mean.abs() < 0.6, "{method}: {kernel:?}");
    }
}

#[test]
fn screening_an_honest_team_changes_no_map() {
    for method in ["lidgpr", "relay", "basis"] {
        assert!(final_maps(&tuned(team(method, 4), false, true)) == final_maps(&team(method, 4)), "{method}");
    }
}

#[test]
fn basis_takes_back_what_a_stuck_sensor_added() {
    let broken = |seed| with_two(team("basis", seed), "fault", &json!({"kind": "stuck", "step": 10}));
    let [[trusting, _], [screened, _]] = [outcome(broken), outcome(|seed| tuned(broken(seed), false, true))];
    assert!(screened < 0.7 * trusting, "{screened} of {trusting}");
}

#[test]
fn taking_samples_back_never_makes_an_average_absurd() {
    for method in ["committee", "basis"] {
        let mut faulty = with_two(team(method, 1), "fault", &json!({"kind": "noisy", "size": 2}));
        (0..8).for_each(|agent| faulty["agents"][agent]["noise_variance"] = json!(0.02));
        let [trusting, screening] = [false, true].map(|screens| {
            let mut simulation = Simulation::new(&read(&tuned(faulty.clone(), false, screens)));
            let mut worst = 0.0_f64;
            while simulation.advance() {
                worst = simulation.agent_scores().unwrap().iter().fold(worst, |worst, own| worst.max(own.error));
            }
            worst
        });
        assert!(screening < 2.0 * trusting, "{method}: {screening} against {trusting}");
    }
}

#[test]
fn each_fault_changes_the_readings_as_it_says_from_its_step_on() {
    let readings = |fault: Value| {
        let log = json!({"kind": "log", "samples": Vec::from_iter((1..=2_000).map(|step| [1, 1, step]))});
        let agents = json!([{"noise_variance": 0.1, "path": log, "fault": fault}]);
        let alone = json!({"steps": 2_000, "agents": agents, "network": {"kind": "range", "range": 1}});
        let mut simulation = Simulation::new(&read(&changed(team("lidgpr", 0), alone)));
        Vec::from_iter(std::iter::from_fn(|| simulation.advance().then(|| simulation.samples()[0].value)))
    };
    let from_three = |kind: &str| readings(json!({"kind": kind, "size": 0.5, "step": 3}));
    assert_eq!(from_three("bias")[..4], [1.0, 2.0, 3.5, 4.5]);
    assert_eq!(from_three("drift")[..4], [1.0, 2.0, 3.5, 5.0]);
    assert_eq!(from_three("stuck")[..4], [1.0, 2.0, 3.0, 3.0]);
    assert_eq!(from_three("flipped")[..4], [1.0, 2.0, -3.0, -4.0]);
    let errors =
        |kind| Vec::from_iter(from_three(kind).into_iter().zip(1..).map(|(value, step)| value - f64::from(step)));
    assert!(errors("spikes").iter().all(|error| [0.0, 0.5].contains(error)));
    assert!((80.0..120.0).contains(&errors("spikes").iter().sum::<f64>()));
    assert!((450.0..550.0).contains(&errors("noisy").iter().map(|error| error * error).sum::<f64>()));
}

/// Agents on their own are given the readings as a log would give them, and know of no fault.
#[test]
fn agents_that_exchange_bytes_agree_with_the_simulation() {
    for method in ["lidgpr", "pool"] {
        let broken = with_two(team(method, 5), "fault", &json!({"kind": "spikes", "size": 8}));
        let scenario = read(&tuned(misled(broken, [3.0, 10.0, 2.0]), true, true));
        let mut simulation = Simulation::new(&scenario);
        let mut agents = Vec::from_iter((0..8).map(|index| Agent::new(&scenario.agent_config(), index).unwrap()));
        while simulation.advance() {
            let sent = Vec::from_iter(agents.iter().map(|agent| agent.message().to_bytes()));
            for link in simulation.delivered_links() {
                let message = Message::from_bytes(&sent[link.speaker]).unwrap();
                assert!(message.numbers() <= message.states.len() + 100);
                agents[link.listener].receive(&message, link.weight).unwrap();
            }
            for (agent, sample) in agents.iter_mut().zip(simulation.samples()) {
                agent.observe(sample.at, sample.value).unwrap();
                agent.finish_step();
            }
        }
        for (index, agent) in agents.iter_mut().enumerate() {
            assert_eq!(
                (Some(agent.kernel()), Some(agent.suspects())),
                (simulation.kernel(index), simulation.suspects(index))
            );
            let pairs = agent.predict().fused.mean.iter().zip(&simulation.beliefs(index).unwrap().fused.mean);
            assert!(pairs.fold(0.0, |most: f64, (a, b)| most.max((a - b).abs())) < 1e-9, "{method}");
        }
        assert!(agents[0].suspects().contains(&FAULTY[0]), "{method}");
    }
}

#[test]
fn messages_of_both_versions_pass_between_agents_that_learn_and_agents_that_do_not() {
    let scenario = |learns| read(&tuned(changed(team("lidgpr", 0), json!({"grid": [3, 3]})), learns, false));
    let after_three_steps = |learns, index| {
        let samples = [(1, [1.0, 1.0], 0.5), (2, [2.0, 1.0], 0.25), (3, [3.0, 1.0], -1.0)];
        Agent::resume(&scenario(learns).agent_config(), index, 3, &samples).unwrap()
    };
    let [mut plain, mut learner] = [after_three_steps(false, 0), after_three_steps(true, 1)];
    let [old, new] = [plain.message().clone(), learner.message().clone()];
    assert_eq!([old.version(), new.version()], [1, 2]);
    let both = vec![new.clone(), old.clone(), new.clone()];
    assert_eq!(postcard::from_bytes::<Vec<Message>>(&postcard::to_extend(&both, Vec::new()).unwrap()).unwrap(), both);
    assert_eq!(serde_json::from_value::<Vec<Message>>(json!(both)).unwrap(), both);
    let mut forged = json!(new);
    forged["reports"][0]["author"] = json!(8);
    let refusal = plain.receive(&serde_json::from_value(forged).unwrap(), 0.5).unwrap_err().to_string();
    assert!(refusal.starts_with("message.reports[0].author: 8"), "{refusal}");
    assert_eq!([plain.receive(&new, 0.5), learner.receive(&old, 0.5)], [Ok(()), Ok(())]);
}

#[test]
fn the_frozen_keys_faults_and_message_keep_their_meaning() {
    let frozen: Value = serde_json::from_str(include_str!("../frozen/unknown-world-1.json")).unwrap();
    let scenario = read(&frozen["scenario"]);
    assert_eq!(serde_json::from_str::<Value>(&scenario.to_json()).unwrap(), frozen["scenario"]);
    let mut simulation = Simulation::new(&scenario);
    let mut sums = [0.0; 6];
    while simulation.advance() {
        simulation.samples().iter().for_each(|sample| sums[sample.agent as usize] += sample.value);
    }
    for (agent, sum) in sums.into_iter().enumerate() {
        assert_within(sum, frozen["sums_of_readings"][agent].as_f64().unwrap(), 1e-6);
    }
    let bytes: Vec<u8> = serde_json::from_value(frozen["message"].clone()).unwrap();
    let message = Message::from_bytes(&bytes).unwrap();
    assert_eq!((message.version(), message.to_bytes()), (2, bytes));
    Agent::resume(&scenario.agent_config(), 0, 3, &[]).unwrap().receive(&message, 0.5).unwrap();
}

#[test]
fn a_log_is_screened_as_the_run_that_it_records() {
    let live = tuned(with_two(team("pool", 6), "fault", &json!({"kind": "bias", "size": 2})), true, true);
    let mut simulation = Simulation::new(&read(&live));
    let mut logs = vec![Vec::new(); 8];
    while simulation.advance() {
        for sample in simulation.samples() {
            logs[sample.agent as usize].push([sample.at[0], sample.at[1], sample.value]);
        }
    }
    let agent = |samples| json!({"noise_variance": 0.1, "path": {"kind": "log", "samples": samples}});
    let replay = played(&changed(live, json!({"field": null, "agents": Vec::from_iter(logs.iter().map(agent))})));
    assert_eq!(replay.suspects(0), Some(&FAULTY[..]));
    assert_eq!(replay.kernel(0), simulation.kernel(0));
}

#[test]
fn two_spikes_in_a_row_are_kept_from_the_map_before_any_review() {
    let config = read(&tuned(team("lidgpr", 0), false, true)).agent_config();
    let sample = |step: usize| {
        let at = [0.2 * step as f64, 5.0];
        let spike = if step > 38 { 30.0 } else { 0.0 };
        (step, at, libm::sin(at[0]) + 0.3 * libm::sin(2.4 * step as f64) + spike)
    };
    let mut agent = Agent::resume(&config, 0, 40, &Vec::from_iter((1..=40).map(sample))).unwrap();
    assert!(agent.predict().fused.mean.iter().all(|mean| mean.abs() < 2.0));
}

#[test]
fn lost_messages_leave_no_trace_of_the_first_kernels() {
    let lossy = |seed| changed(team("lidgpr", seed), json!({"radio": {"loss": 0.3, "one_way": true}}));
    let [told, _] = outcome(lossy);
    let [error, _] = outcome(|seed| tuned(misled(lossy(seed), [1.0 / 3.0, 0.1, -2.0]), true, false));
    assert!(error < 1.15 * told, "{error}, {told}");
}

#[test]
fn what_cannot_be_done_is_refused_by_name() {
    let pool = || team("pool", 0);
    let restarts = json!({"restarts": [{"step": 5, "method": {"kind": "basis"}}]});
    let twice = json!({"tuning": {"learn_kernel": true, "online_signal_variance": true}});
    for (json, start) in [
        (tuned(team("basis", 0), true, false), "tuning.learn_kernel: cannot go with the method basis"),
        (changed(tuned(pool(), true, false), restarts), "tuning.learn_kernel: cannot go with the method basis"),
        (changed(pool(), twice), "tuning.learn_kernel: learns σ_f² too"),
        (with_two(pool(), "fault", &json!({"kind": "bias"})), "agents[2].fault.size: is needed"),
        (with_two(pool(), "fault", &json!({"kind": "noisy", "size": -1})), "agents[2].fault.size: -1"),
        (with_two(pool(), "fault", &json!({"kind": "wet"})), "agents[2].fault.kind: unknown kind `wet`"),
        (changed(pool(), json!({"field": {"kind": "prior", "length_scale": 0}})), "field.length_scale: 0"),
    ] {
        assert!(refusal(&json).starts_with(start), "{}", refusal(&json));
    }
    let outside = read(&tuned(pool(), false, true)).with_method(Method::external()).unwrap_err().to_string();
    assert!(outside.starts_with("tuning.screen_faults: cannot go with the method external"), "{outside}");
}

#[test]
fn memory_stays_flat_and_within_its_estimate() {
    for method in ["lidgpr", "pool"] {
        let [short, long] = [600, 2_400].map(|steps| {
            let small = changed(tuned(team(method, 0), true, true), json!({"grid": [9, 9], "steps": steps}));
            let scenario: Scenario = read(&small).replace("team_size", 3).unwrap();
            let used = heap::peak(|| Simulation::new(&scenario).run().unwrap());
            assert!(used < Playback::estimates(&scenario)[1], "{method}: {used}");
            used
        });
        assert!(long < 1.25 * short, "{method}: {short}, then {long}");
    }
}
