//! Exports, as an independent CSV reader sees them and as they import again.

use super::*;
use crate::{
    chart::{Chart, Series},
    files::export,
    simulation::record::{Curves, History},
};

const NAMES: [&str; 4] = ["=1+1", "Zoé, \"the\"\nsecond", "'quoted'", "#4; -1,5"];

fn named() -> Scenario {
    let rename = |agent: &mut crate::scenario::Member, name: &str| agent.name = name.into();
    let paper = Scenario::preset("paper").unwrap();
    paper
        .with(|spec| {
            spec.steps = 5;
            spec.agents.iter_mut().zip(NAMES).for_each(|(agent, name)| rename(agent, name));
        })
        .unwrap()
}

fn recorded(scenario: &Scenario) -> (Simulation, History, Curves) {
    let mut simulation = Simulation::new(scenario).with_central_nearest();
    let mut history = History::new(&simulation.context);
    let mut curves = Curves::new(&simulation.context);
    loop {
        history.note(&simulation);
        curves.note(&mut simulation);
        if !simulation.advance() {
            return (simulation, history, curves);
        }
    }
}

fn samples(scenario: &Scenario) -> String {
    let (simulation, history, _) = recorded(scenario);
    export::samples(&simulation.context, &history, scenario.steps)
}

/// The reader refuses rows of unequal length.
fn table(csv: &str) -> Vec<csv::StringRecord> {
    csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes()).records().map(|row| row.unwrap()).collect()
}

#[test]
fn samples_import_again_to_the_same_samples() {
    let scenario = named();
    let (_, history, _) = recorded(&named());
    let again = import(samples(&scenario)).scenario;
    assert_eq!([0, 1, 2, 3].map(|agent| again.agent_name(agent)), NAMES);
    for (agent, log) in logs(&again).into_iter().enumerate() {
        let taken = (1..=5).map(|step| {
            let [x, y] = history.position(step, agent);
            Some([x, y, history.value(step, agent)?])
        });
        assert_eq!(log, taken.collect::<Log>());
    }
}

#[test]
fn gaps_and_idle_agents_survive_the_round_trip() {
    let given: [Log; 4] =
        [vec![None, Some([1.234, 2.0, 1e-7])], vec![], vec![Some([3.0, 1.0, -2.5]), None, Some([0.0; 3])], vec![]];
    let scenario = named().with(|spec| {
        spec.agents.iter_mut().zip(&given).for_each(|(agent, log)| agent.path = Path::Log { samples: log[..].into() });
    });
    let again = import(samples(&scenario.unwrap())).scenario;
    assert_eq!((logs(&again), again.steps), (given.to_vec(), 5));
}

#[test]
fn a_name_is_never_a_formula() {
    let (mut simulation, _, curves) = recorded(&named());
    assert_eq!(&table(&samples(&named()))[1][1], "'=1+1");
    assert_eq!(&table(&export::curves(&named(), &curves, &[], 5))[1][1], "'=1+1");
    assert_eq!(&table(&export::maps(&mut simulation))[0][3], "'=1+1_alone_mean");
}

#[test]
fn only_letters_beyond_ascii_bring_a_byte_order_mark() {
    assert!(samples(&named()).starts_with("\u{feff}step,"));
    assert!(samples(&named().with(|spec| spec.agents[1].name.clear()).unwrap()).starts_with("step,"));
}

#[test]
fn curves_and_maps_hold_every_digit() {
    let (mut simulation, _, curves) = recorded(&named());
    let rows = table(&export::curves(&named(), &curves, &[], 5));
    assert_eq!((rows.len(), &rows[0][4], &rows[0][6]), (21, "fused_error", "central_nearest_error"));
    assert_eq!(rows[20][4].parse(), Ok(curves.at(5)[3].fused.error));

    let rows = table(&export::maps(&mut simulation));
    let column = |place: usize| rows[1..].iter().map(|row| row[place].parse().unwrap()).collect::<Vec<f64>>();
    assert_eq!(column(2), simulation.truth().unwrap());
    assert_eq!(column(9), simulation.beliefs(1).unwrap().fused.mean);
}

#[test]
fn what_is_masked_or_missing_is_an_empty_cell() {
    let rows = table(&export::maps(&mut Simulation::new(&import("0,0,1\n1,0,2\n0,1,4\n").scenario)));
    assert_eq!([&rows[1][2], &rows[rows.len() - 1][2]], ["1.0", ""]);
    let series = Series { name: "-a".into(), x: vec![1.0, 2.0], y: vec![0.5, f64::NAN], ..Series::default() };
    let chart = Chart { series: vec![series], ..Chart::default() };
    assert_eq!(export::chart(&chart), "series,x,y,band\n'-a,1.0,0.5,\n'-a,2.0,,\n");
}
