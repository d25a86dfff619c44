//! Weights, the report on the assumptions, flooding and the radio.

use super::{
    Links, Network,
    assumptions::Report,
    flooding,
    graph::Graph,
    radio::{Event, Radio, Recent, Schedule},
    weights::{Rule, Weights},
};
use crate::scenario::arbitrary::{Dice, assert_near};
use std::sync::Arc;

fn derived(agents: usize, two_way: &[[usize; 2]], one_way: &[[usize; 2]]) -> Arc<Weights> {
    Arc::new(Weights::derive(&Graph::from_links(agents, &Links { two_way: two_way.into(), one_way: one_way.into() })))
}

#[test]
fn weights_are_balanced_exactly_when_every_link_lies_on_a_cycle() {
    let mut rules = Vec::new();
    for seed in 0..300 {
        let mut dice = Dice::new(seed);
        let agents = 1 + dice.below(7);
        let density = dice.between(0.1, 0.9);
        let graph = Graph::from_fn(agents, |_, _| dice.chance(density));
        let mut reach = graph.clone();
        for k in 0..agents {
            reach = Graph::from_fn(agents, |i, j| reach.hears(i, j) || (reach.hears(i, k) && reach.hears(k, j)));
        }
        let weights = Arc::new(Weights::derive(&graph));
        let report = Report::of(std::slice::from_ref(&weights));
        assert_eq!(weights.graph(), graph);
        assert_eq!(Graph::from_links(agents, &graph.links()), graph);
        weights.row_sums().iter().for_each(|&sum| assert_near(sum, 1.0, 1e-14));
        assert_eq!(report.balance.is_ok(), reach.is_two_way(), "seed {seed}");
        assert_eq!(report.window.is_ok(), reach.edges().count() == agents * (agents - 1), "seed {seed}");
        assert!(report.least_weight.unwrap() > 0.0);
        rules.push(weights.rule);
    }
    assert!([Rule::Metropolis, Rule::Sinkhorn, Rule::RowsNormalised].iter().all(|rule| rules.contains(rule)));
}

#[test]
fn metropolis_weights_go_by_the_larger_degree() {
    let star = derived(4, &[[0, 1], [0, 2], [0, 3]], &[]);
    assert_eq!([star.get(0, 0), star.get(1, 0), star.get(1, 1), star.get(1, 2)], [0.25, 0.25, 0.75, 0.0]);
}

#[test]
fn the_report_gives_constants_or_the_agents_at_fault() {
    let left = derived(3, &[[0, 1]], &[]);
    let right = derived(3, &[[1, 2]], &[]);
    let none = derived(3, &[], &[]);
    let sound = Report::of(&[left, right.clone(), none]);
    assert_eq!(sound, Report { window: Ok(3), balance: Ok(()), least_weight: Ok(0.5) });
    assert_eq!(Report::of(&[right]).window, Err(vec![0]));
    assert_eq!(Report::of(&[derived(3, &[], &[[0, 1]])]).balance, Err(vec![0, 1]));
    let swap = Report::of(&[Arc::new(Weights::given(&[vec![0.0, 1.0], vec![1.0, 0.0]]))]);
    assert_eq!(swap.lines(|i| format!("#{i}"))[2], (false, "No weight on itself: #0 and #1 (II.3)".into()));
}

#[test]
fn flooding_runs_until_all_agree_or_none_can_learn_more() {
    let line = derived(4, &[[0, 1], [1, 2], [2, 3]], &[]);
    let outcome = flooding::floodset(std::slice::from_ref(&line));
    assert_eq!((outcome.rounds, outcome.finished, outcome.values), (3, true, vec![vec![true; 4]; 4]));
    let slow = flooding::maximum(&[derived(4, &[], &[]), line], vec![9.0, 1.0, 2.0, 3.0]);
    assert_eq!((slow.rounds, slow.values), (6, vec![9.0; 4]));
    let split = flooding::maximum(&[derived(3, &[], &[[1, 0]])], vec![1.0, 2.0, 3.0]);
    assert_eq!((split.finished, split.values), (false, vec![2.0, 2.0, 3.0]));
}

#[test]
fn events_and_range_decide_the_links_from_their_step_on() {
    let events = [
        Event::Return { step: 5, agent: 1 },
        Event::Cut { step: 1, link: [1, 0] },
        Event::Link { step: 2, link: [0, 2] },
        Event::Mend { step: 3, link: [0, 1] },
        Event::Silence { step: 4, agent: 1 },
    ];
    let schedule = Schedule::new(&Network::Range { range: 1.0 }, Radio::default(), &events, 0, vec![0, 1, 2]);
    let positions = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]];
    let mut recent = Recent::new();
    let up: Vec<_> = (0..6).map(|t| schedule.weights(0, t, &positions, &mut recent).graph().links().two_way).collect();
    let [a, b, c] = [[0, 1], [0, 2], [1, 2]];
    assert_eq!(up, [vec![a, c], vec![c], vec![b, c], vec![a, b, c], vec![b], vec![a, b, c]]);
}

#[test]
fn links_fail_as_often_as_asked_and_only_one_way_loss_breaks_the_balance() {
    for one_way in [false, true] {
        let complete = Network::from_graphs(&[Graph::from_fn(5, |_, _| true)]);
        let schedule = Schedule::new(&complete, Radio { loss: 0.3, one_way, budget: None }, &[], 7, (0..5).collect());
        let steps: Vec<_> = (0..500).map(|step| schedule.weights(0, step, &[], &mut Recent::new())).collect();
        let arrived: usize = steps.iter().map(|weights| weights.graph().edges().count()).sum();
        assert!((arrived as f64 / 10_000.0 - 0.7).abs() < 0.02);
        assert_eq!(Report::of(&steps).balance.is_err(), one_way);
        let mut audiences = [0; 5];
        schedule.audiences(0, &[], &steps[0], &mut audiences);
        assert_eq!(audiences, [4; 5]);
    }
}
