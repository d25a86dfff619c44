//! Methods from outside the crate, sound and unsound.

use crate::{read, walkers};
use lidgpr::{Agent, CustomMethod, Error, Method, MethodResult, Prediction, Scenario, Setup, Simulation, conformance};
use serde::{Deserialize, Serialize};
use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Flaws {
    /// The `send` that fails, counted from 1.
    failing_send: usize,
    variance_shift: f64,
    trusts_messages: bool,
    depends_on_other_runs: bool,
}

/// It sends one number, and adds the last that it heard to its means.
#[derive(Clone, Debug)]
struct Flawed {
    flaws: Flaws,
    sends: usize,
    heard: f64,
}

impl CustomMethod for Flawed {
    const NAME: &str = "flawed";
    type Options = Flaws;

    fn start(flaws: Flaws, _: &Setup) -> MethodResult<Self> {
        static STARTS: AtomicUsize = AtomicUsize::new(0);
        let heard = if flaws.depends_on_other_runs { STARTS.fetch_add(1, Ordering::Relaxed) as f64 } else { 0.0 };
        Ok(Self { flaws, sends: 0, heard })
    }

    fn receive(&mut self, _: usize, message: &[f64], _: f64) -> MethodResult {
        if message.len() != 1 && !self.flaws.trusts_messages {
            return Err("it is not one number".into());
        }
        self.heard = message[0];
        Ok(())
    }

    fn send(&mut self, local: &Prediction) -> MethodResult<Vec<f64>> {
        self.sends += 1;
        if self.sends == self.flaws.failing_send { Err("the radio is on fire".into()) } else { Ok(vec![local.mean[0]]) }
    }

    fn predict(&self, local: &Prediction) -> MethodResult<Prediction> {
        let shifted = |values: &[f64], by: f64| values.iter().map(|value| value + by).collect();
        Ok(Prediction::new(shifted(&local.mean, self.heard), shifted(&local.variance, self.flaws.variance_shift)))
    }
}

fn flawed(flaws: Flaws) -> Method {
    Method::custom::<Flawed>(flaws).unwrap()
}

fn scenario(flaws: Flaws) -> Scenario {
    read(&walkers(2, 5, 6)).with_method(flawed(flaws)).unwrap()
}

#[test]
fn the_conformance_checks_pass_a_sound_method_and_name_each_flaw() {
    assert_eq!(conformance::check(flawed(Flaws::default())), Ok(()));
    for (flaws, check) in [
        (Flaws { variance_shift: -0.5, ..Flaws::default() }, "Sound maps"),
        (Flaws { failing_send: 4, ..Flaws::default() }, "Sound maps"),
        (Flaws { depends_on_other_runs: true, ..Flaws::default() }, "Repeatable runs"),
        (Flaws { trusts_messages: true, ..Flaws::default() }, "Damaged messages"),
    ] {
        assert_eq!(conformance::check(flawed(flaws)).unwrap_err().check, check);
    }
}

#[test]
fn a_failing_hook_stops_the_run_and_says_where() {
    let mut simulation = Simulation::new(&scenario(Flaws { failing_send: 4, ..Flaws::default() }));
    let failure = simulation.run().unwrap_err();
    assert_eq!(failure.to_string(), "flawed failed for agent 0 at step 3, in send: the radio is on fire");
    assert_eq!((simulation.step(), simulation.scores()), (3, Err(failure)));

    let config = scenario(Flaws { failing_send: 1, ..Flaws::default() }).agent_config();
    assert!(matches!(Agent::new(&config, 1), Err(Error::Method { agent: 1, step: 0, .. })));
}

#[test]
fn options_are_typed_and_survive_other_changes() {
    let base = scenario(Flaws::default());
    let changed = base.replace("method.variance_shift", 0.5).unwrap().replace("method.trusts_messages", true).unwrap();
    let method = changed.replace("team_size", 3).unwrap().replace("radio.loss", 0.1).unwrap().method();
    assert_eq!(method, flawed(Flaws { variance_shift: 0.5, trusts_messages: true, ..Flaws::default() }));
    assert!(base.replace("method.shift", 1).unwrap_err().to_string().contains("unknown key `shift`"));
    assert!(base.replace("method.failing_send", 1.5).unwrap_err().to_string().contains("whole number"));
    assert!(Method::custom::<Flawed>(Flaws { variance_shift: f64::NAN, ..Flaws::default() }).is_err());
    assert_eq!(base.replace("method", "relay").unwrap().method().to_string(), "relay");
}

#[test]
fn a_file_never_turns_it_into_another_method() {
    let refusal = Scenario::from_json(&scenario(Flaws::default()).to_json()).unwrap_err();
    assert!(refusal.to_string().contains("unknown kind `flawed`"));
    assert!(postcard::from_bytes::<Method>(&postcard::to_allocvec(&flawed(Flaws::default())).unwrap()).is_err());
}
