//! What an edit must leave alone, and what no scenario may do.

use super::{as_drawn, pictures};
use crate::{
    network::{Network, assumptions::Report},
    scenario::{
        Scenario,
        arbitrary::{Dice, for_all},
    },
    simulation::{Simulation, context::RunContext, metrics::Calibration, timeline::Timeline},
    world::{field::Field, path::Path},
};
use serde_json::{Value, json};

#[test]
fn an_event_leaves_the_past_as_it_was() {
    let mut changed = 0;
    let adapt = |json: &mut Value, dice: &mut Dice| {
        let agents = json["agents"].as_array().unwrap().len();
        let event = if agents > 1 { dice.event(agents, 6) } else { json!({"kind": "silence", "step": 6, "agent": 0}) };
        json["events"].as_array_mut().unwrap().push(event);
    };
    for_all(100, 12, adapt, |with| {
        let without = with.with(|spec| _ = spec.events.pop()).unwrap();
        let [with, without] = [with, &without].map(|scenario| pictures(Simulation::new(scenario)));
        assert_eq!(with[..=6], without[..=6]);
        changed += usize::from(with[7] != without[7]);
    });
    assert!(changed > 15);
}

#[test]
fn each_agent_and_link_has_its_own_random_stream() {
    // The last agent's readings, and whether it heard the one before it.
    let last = |scenario: &Scenario| {
        let mut simulation = Simulation::new(scenario);
        let last = scenario.agents.len() - 1;
        let step = || {
            simulation.advance().then(|| {
                let sample = simulation.samples.last().unwrap();
                (sample.at, sample.value, simulation.weights.as_ref().unwrap().get(last, last - 1) > 0.0)
            })
        };
        std::iter::from_fn(step).collect::<Vec<_>>()
    };
    let team = Scenario::preset("paper").unwrap().with(|spec| {
        spec.field = Some(Field::Waves { terms: Vec::new() });
        spec.network = Network::Range { range: 99.0 };
        spec.grid = [4, 4];
        spec.radio.loss = 0.5;
        for (agent, id) in spec.agents.iter_mut().zip(0..) {
            agent.id = Some(id);
            agent.path = Path::RandomWalk { start: [5.0, 5.0], speed: 0.3 };
        }
    });
    let team = team.unwrap();
    let expected = last(&team);
    assert_eq!(last(&team.with(|spec| _ = spec.agents.remove(0)).unwrap()), expected);
    assert_eq!(last(&team.with(|spec| spec.agents[1].path = Path::Log { samples: [].into() }).unwrap()), expected);
    for other in [team.with(|spec| spec.agents[3].id = Some(9)), team.with(|spec| spec.seed += 1)] {
        let pairs: Vec<_> = last(&other.unwrap()).into_iter().zip(&expected).skip(1).collect();
        assert!(pairs.iter().all(|(a, b)| a.0 != b.0 && a.1 != b.1) && pairs.iter().any(|(a, b)| a.2 != b.2));
    }
}

#[test]
fn a_saved_scenario_reads_back_the_same() {
    for_all(200, 5, as_drawn, |scenario| assert_eq!(&Scenario::from_json(&scenario.to_json()).unwrap(), scenario));
}

/// JSON pointers to every number under `value`.
fn numbers(value: &Value, pointer: String) -> Vec<String> {
    match value {
        Value::Number(_) => vec![pointer],
        Value::Array(items) => {
            items.iter().enumerate().flat_map(|(k, v)| numbers(v, format!("{pointer}/{k}"))).collect()
        }
        Value::Object(items) => items.iter().flat_map(|(k, v)| numbers(v, format!("{pointer}/{k}"))).collect(),
        _ => Vec::new(),
    }
}

/// Pushes numbers to extremes, one at a time, and keeps each change that the checks let through.
fn to_extremes(json: &mut Value, dice: &mut Dice) {
    let sizes = [0.0, 5e-324, 1e-200, 1e-30, 1e-12, 1e-9, 1.0, 1e9, 1e12, 1e15, 1e30, 1e308];
    let all = numbers(json, String::new());
    let vital: Vec<_> = all.iter().filter(|key| !key.contains("s/") || key.ends_with("variance")).cloned().collect();
    for turn in 0..30 {
        let mut changed = json.clone();
        let number = changed.pointer_mut(&dice.pick(if turn % 2 == 0 { &all } else { &vital })).unwrap();
        let whole = dice.pick(&[0, 1, 2, 3, 4, 1 << 32, u64::MAX]);
        *number = if number.is_u64() { json!(whole) } else { json!(dice.pick(&sizes) * dice.pick(&[1.0, 1.0, -1.0])) };
        if Scenario::from_json(&changed.to_string()).is_ok() {
            *json = changed;
        }
    }
}

#[test]
fn no_scenario_that_passes_the_checks_panics_or_spoils_a_map() {
    for_all(400, 12, to_extremes, |scenario| {
        let mut timeline = Timeline::new(RunContext::new(scenario), None);
        for step in [12, 0, 3] {
            timeline.settle(step);
            assert!(timeline.central_full_map().unwrap().mean.iter().all(|mean| mean.is_finite()));
            let context = timeline.context().clone();
            let shown = &mut timeline.shown;
            Report::of(&shown.cycle()).lines(|agent| scenario.agent_name(agent));
            for agent in 0..scenario.agents.len() {
                shown.probe(agent, scenario.points() - 1);
                shown.slice(agent, [[-1.0, 0.0], scenario.domain.at([1.0, 1.0])]);
                let maps = shown.agents[agent].predict();
                Calibration::of(maps.fused, &context, step);
                assert!(maps.local.mean.iter().chain(&maps.fused.mean).all(|mean| mean.is_finite()));
                let most = |local: f64| if scenario.method.about().never_raises_variance { local } else { f64::MAX };
                assert!(maps.fused.variance.iter().zip(&maps.local.variance).all(|(&a, &b)| 0.0 < a && a <= most(b)));
            }
        }
    });
}
