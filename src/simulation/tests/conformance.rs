//! Every built-in method passes the conformance checks, and describes itself.

use crate::{
    agent::AgentConfig,
    methods::{Method, options::MOST_OPTIONS},
    scenario::{Scenario, arbitrary::for_all},
    simulation::{Simulation, conformance},
};
use serde_json::json;

#[test]
fn each_passes_the_conformance_checks() {
    for method in Method::variants() {
        assert_eq!(conformance::check(method), Ok(()), "{method}");
    }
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
fn each_explains_a_test_point_at_every_step_and_its_configuration_reads_back() {
    let check = |scenario: &Scenario| {
        let config = json!(scenario.agent_config());
        assert_eq!(json!(serde_json::from_str::<AgentConfig>(&config.to_string()).unwrap()), config);
        let mut simulation = Simulation::new(scenario);
        loop {
            assert_eq!(simulation.probe(0, scenario.points() / 2).sections.pop().unwrap().title, "Its message");
            if !simulation.advance() {
                break;
            }
        }
    };
    for_all(120, 10, super::as_drawn, check);
}
