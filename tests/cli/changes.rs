//! Share links, `--set` and `--seed`, and the export of samples and links.

use crate::*;
use lidgpr::{Scenario, Simulation};

#[test]
fn every_command_takes_a_link_and_changes_as_it_would_the_edited_file() {
    let scenario = stations("pool");
    let link = Scenario::from_json(&scenario).unwrap().link("https://example.org/lidgpr/").unwrap() + "&experiment";
    let mut edited: Value = serde_json::from_str(&scenario).unwrap();
    edited["seed"] = json!(7);
    edited["radio"] = json!({"loss": 0.5});
    edited["local"] = json!({"kind": "nearest"});
    for command in ["run", "export", "validate", "study --json", "compare --json"] {
        let from_file = lidgpr(&format!("{command} -"), edited.to_string());
        let changes = "--seed 7 --set radio.loss=.5 --set local=nearest";
        assert!(from_file.0, "{command}: {}", from_file.2);
        assert_eq!(lidgpr(&format!("{command} {link} {changes}"), ""), from_file, "{command}");
        assert_ne!(lidgpr(&format!("{command} -"), format!("{link}\n")).1, from_file.1, "{command}");
    }
}

#[test]
fn set_changes_the_options_of_the_chosen_method() {
    let scenario = paper(json!({"grid": [8, 8], "restarts": [{"step": 2, "method": {"kind": "relay"}}]}));
    let expected = quietly(
        "run -",
        paper(json!({"grid": [8, 8], "restarts": [{"step": 2}], "method": {"kind": "pool", "records": 2}})),
    );
    assert_eq!(quietly("run - --set method.records=2 --method pool", scenario), expected);
}

#[test]
fn a_bad_link_or_change_is_refused_by_name() {
    for (arguments, cause) in [
        ("run https://example.org/", "holds no scenario"),
        ("run https://example.org/#s=eJzLSM", "cut off or damaged"),
        ("run - --set radio.los=1", "`los`"),
        ("run - --set radio.loss=high", "radio.loss"),
        ("run - --set steps", "needs a key, = and a value"),
        ("run - --seed 9007199254740992", "seed"),
    ] {
        let (succeeded, output, message) = lidgpr(arguments, paper(json!({})));
        assert!(!succeeded && output.is_empty() && message.contains(cause), "{arguments}: {message}");
    }
}

#[test]
fn the_exported_samples_and_links_are_those_of_the_run() {
    let network = json!({"kind": "range", "range": 99, "rounds": 2});
    let scenario = paper(json!({"grid": [8, 8], "network": network, "radio": {"loss": 0.5, "one_way": true}}));
    let mut simulation = Simulation::new(&Scenario::from_json(&scenario).unwrap());
    let mut samples = Vec::new();
    let mut links = vec!["step,round,speaker,listener,weight".to_string()];
    let name = |agent: usize| ["A", "B", "C", "D"][agent];
    for step in 1..=3 {
        simulation.advance();
        for sample in simulation.samples() {
            let [x, y] = sample.at;
            samples.push(format!("{step},{},{x:?},{y:?},{:?}", name(sample.agent as usize), sample.value));
        }
        for link in simulation.delivered_links() {
            links.push(format!(
                "{step},{},{},{},{:?}",
                link.round,
                name(link.speaker),
                name(link.listener),
                link.weight
            ));
        }
    }
    let exported = lidgpr("export - --samples --step 3", &scenario).1;
    assert_eq!(exported.lines().count(), 1 + 12);
    assert!(samples.iter().all(|sample| exported.lines().any(|line| line == sample)), "{exported}");
    assert!((10..3 * 2 * 12).contains(&links.len()));
    assert_eq!(Vec::from_iter(quietly("export - --links --step 3", &scenario).lines()), links);
}

#[test]
fn a_mean_that_blows_up_gets_a_warning_from_every_command() {
    let plume = quietly("preset plume", "");
    let small = "--set grid=[12,12]";
    for command in
        ["run - --method committee", "export - --method committee", "compare - --methods committee --fields 2"]
    {
        let (succeeded, _, notes) = lidgpr(&format!("{command} {small}"), &plume);
        assert!(succeeded && notes.matches("A mean has reached").count() == 1, "{command}: {notes}");
    }
}
