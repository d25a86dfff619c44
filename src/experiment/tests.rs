use super::{
    Experiment, MethodChoice, Row, Run,
    setting::{Variable, parse_entry},
};
use crate::{
    CustomMethod, Method, MethodResult, Prediction, Setup, gp::Local, scenario::Scenario, simulation::Simulation,
};
use serde_json::{Value, json};

fn small(preset: &str) -> Scenario {
    Scenario::preset(preset).unwrap().replace_all([("grid", json!([8, 8])), ("steps", json!(6))]).unwrap()
}

fn choices(list: &str) -> Vec<MethodChoice> {
    list.split(',').map(|text| text.parse().unwrap()).collect()
}

fn rows(run: &Run) -> Vec<Row> {
    run.rows().unwrap().map(Result::unwrap).collect()
}

#[test]
fn a_row_is_that_of_the_simulation_with_its_method_setting_and_seed() {
    for preset in ["regime-lossy", "explorers"] {
        let scenario = small(preset);
        let experiment = Experiment::new(&scenario).methods(choices("lidgpr,pool/full")).vary("team_size", [3, 5]);
        let table = experiment.seeds([4, 9]).table().unwrap();
        assert_eq!(table.len(), 2 * 2 * 2 * 6);
        let row = &table[table.len() - 2];
        let keys = json!({"team_size": 5, "seed": 9, "method": "pool", "local": "full"});
        let mut simulation = Simulation::new(&scenario.replace_all(keys.as_object().unwrap().clone()).unwrap());
        while simulation.step() < 5 && simulation.advance() {}
        let truth = simulation.truth().unwrap().to_vec();
        let mut sums = [0.0; 3];
        for agent in 0..5 {
            let map = simulation.beliefs(agent).unwrap().fused;
            for ((mean, variance), value) in map.mean.iter().zip(&map.variance).zip(&truth) {
                sums[0] += (mean - value).powi(2);
                sums[1] += variance;
                sums[2] += f64::from((mean - value).abs() <= 1.959964 * variance.sqrt());
            }
        }
        for (found, sum) in [row.error, row.variance, row.coverage].into_iter().zip(sums) {
            assert!((found - sum / (5.0 * 64.0)).abs() < 1e-12, "{preset}: {row:?}");
        }
        assert_eq!(row.numbers_sent, simulation.sent.iter().sum::<u64>());
    }
}

#[test]
fn runs_that_travel_as_text_and_play_in_any_order_give_the_same_table() {
    let experiment = Experiment::new(&small("regime-lossy")).methods(choices("relay,committee:rule=poe/full"));
    let experiment = experiment.vary("radio.loss", [0.1, 0.6]).vary("network.rounds", [1, 2]).seeds(0..2);
    let rebuilt = |run: &Run| Run {
        scenario: Scenario::from_json(&run.scenario.to_json()).unwrap(),
        method: run.method.to_string().parse().unwrap(),
        setting: serde_json::from_str(&serde_json::to_string(&run.setting).unwrap()).unwrap(),
        seed: run.seed,
    };
    let mut tables: Vec<_> = experiment.runs().unwrap().iter().rev().map(|run| rows(&rebuilt(run))).collect();
    tables.reverse();
    assert_eq!(tables.concat(), experiment.table().unwrap());
    assert_ne!(tables[0][5].error, tables[1][5].error);
}

#[test]
fn keys_of_the_method_and_the_local_model_change_the_compared_method() {
    let experiment = Experiment::new(&small("paper")).methods(choices("pool/full"));
    let runs = experiment.vary("method.records", [5]).vary("local", ["neighbours:count=3"]).runs().unwrap();
    let scenario = runs[0].resolve().unwrap();
    assert_eq!(scenario.method.to_string(), "pool:records=5");
    assert_eq!(scenario.local, Local::Neighbours { count: 3 });
}

#[test]
fn what_makes_no_sense_is_refused_before_any_work() {
    let plain = || Experiment::new(&small("regime-changing"));
    for (experiment, words) in [
        (plain().methods(choices("basis")), "static fields"),
        (plain().methods(Vec::<MethodChoice>::new()), "methods: has 0"),
        (plain().vary("radio.los", [0.1]), "`los`"),
        (plain().vary("radio.loss", [0.1, 2.0]), "radio.loss: 2 is outside"),
        (plain().vary("radio.loss", [0.1, 0.1]), "twice"),
        (plain().vary("steps", [1]).vary("steps", [2]), "varied twice"),
        (plain().vary("steps", Vec::<Value>::new()), "no values"),
        (plain().vary("steps", 1..100).vary("team_size", 1..100), "settings"),
        (plain().vary("seed", [1]), "seeds"),
        (plain().seeds([3, 1, 3]), "3 is there twice"),
        (plain().seeds([0, u64::MAX]), "above the largest"),
        (plain().seeds(0..), "seeds: has"),
    ] {
        let refusal = experiment.runs().unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
}

#[test]
fn values_are_read_as_json_or_else_as_text() {
    let values = |text: &str| text.parse::<Variable>().map(|variable| Value::from(variable.values));
    assert_eq!(values("grid=[4,4],[8,8]"), Ok(json!([[4, 4], [8, 8]])));
    assert_eq!(values("radio.budget=20, .5,null"), Ok(json!([20, 0.5, null])));
    assert_eq!(values("local=full,neighbours:count=3"), Ok(json!(["full", "neighbours:count=3"])));
    assert!(["grid=[4,4", "steps", "steps=", "=3"].iter().all(|text| values(text).is_err()));
    assert_eq!(parse_entry("name=a, b"), Ok(("name".into(), json!("a, b"))));
}

/// It keeps its local map, and fails when it is asked for its fourth message.
#[derive(Clone, Debug)]
struct Brittle(usize);

impl CustomMethod for Brittle {
    const NAME: &str = "brittle";
    type Options = ();

    fn start((): (), _: &Setup) -> MethodResult<Self> {
        Ok(Self(0))
    }

    fn receive(&mut self, _: usize, _: &[f64], _: f64) -> MethodResult {
        Ok(())
    }

    fn send(&mut self, _: &Prediction) -> MethodResult<Vec<f64>> {
        self.0 += 1;
        if self.0 < 4 { Ok(vec![1.0]) } else { Err("worn out".into()) }
    }

    fn predict(&self, local: &Prediction) -> MethodResult<Prediction> {
        Ok(local.clone())
    }
}

#[test]
fn a_method_from_outside_runs_under_any_setting_until_it_fails() {
    let experiment = Experiment::new(&small("paper")).methods([Method::custom::<Brittle>(()).unwrap()]);
    let experiment = experiment.vary("team_size", [3]).vary("local", ["full"]);
    let rows: Vec<_> = experiment.runs().unwrap()[0].rows().unwrap().collect();
    let [Ok(first), Ok(_), Err(failure)] = &rows[..] else { panic!("{rows:?}") };
    assert_eq!(first.method.to_string(), "brittle");
    assert!(failure.to_string().contains("worn out"), "{failure}");
    assert_eq!(experiment.table().as_ref(), Err(failure));
}
