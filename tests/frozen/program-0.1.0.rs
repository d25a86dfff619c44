//! Every documented item, trait and command of release 0.1.0, used as a program of that time could.
//!
//! The messages and outputs beside this file are what that release printed.

use lidgpr::{Agent, Beliefs, Distributed, Error, Message, Prediction, Scenario, Simulation};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use std::{
    fmt::Debug,
    io::Write,
    panic::{RefUnwindSafe, UnwindSafe},
    process::{Command, Stdio},
};

const COMMANDS: &str = include_str!("commands-0.1.0.json");
const MESSAGES: &str = include_str!("messages-0.1.0.json");

#[allow(dead_code, reason = "it only has to compile")]
fn signatures_and_traits(beliefs: Beliefs<'_>, distributed: Distributed, prediction: Prediction) {
    let _: fn(&str) -> Result<Scenario, Error> = Scenario::from_json;
    let _: fn(&str) -> Result<Scenario, Error> = Scenario::preset;
    let _: fn(&Scenario) -> String = Scenario::to_json;
    let _: fn(&Scenario) -> usize = Scenario::steps;
    let _: fn(&Scenario, usize) -> Result<Agent, Error> = Scenario::agent;

    let _: fn(&Scenario) -> Simulation = Simulation::new;
    let _: fn(&Simulation) -> usize = Simulation::step;
    let _: fn(&mut Simulation) -> bool = Simulation::advance;
    let _: fn(&mut Simulation, usize) -> Option<Beliefs<'_>> = Simulation::beliefs;
    let _: fn(&Simulation, usize) -> Option<Distributed> = Simulation::distributed;
    let _: fn(&Simulation) -> Option<&[f64]> = Simulation::truth;

    let _: fn(&mut Agent, [f64; 2], f64) -> Result<(), Error> = Agent::observe;
    let _: fn(&Agent) -> &Message = Agent::message;
    let _: fn(&mut Agent, &Message, f64) -> Result<(), Error> = Agent::receive;
    let _: fn(&mut Agent) = Agent::finish_step;
    let _: fn(&Agent) -> Option<Distributed> = Agent::distributed;
    let _: fn(&mut Agent) -> Beliefs<'_> = Agent::predict;
    let _: fn(&Message) -> usize = Message::numbers;

    let _: [&Prediction; 2] = [beliefs.local, beliefs.fused];
    let _: [Vec<f64>; 2] = [prediction.mean, prediction.variance];
    let _: [Vec<f64>; 3] = [distributed.mean, distributed.variance, distributed.average_variance];
    let _: [Error; 4] = [
        Error::Invalid { key: String::new(), problem: String::new() },
        Error::OutOfRange { key: String::new(), value: 0_f64, min: 0_f64, max: 0_f64 },
        Error::TooLarge { what: String::new(), needs: String::new(), limit: String::new() },
        Error::Unreadable(String::new()),
    ];

    macro_rules! implements {
        ($type:ty: $($bound:tt)*) => {{
            fn check<T: Clone + Send + Sync + Unpin + 'static + $($bound)*>() {}
            check::<$type>();
        }};
    }
    implements!(Scenario: UnwindSafe + RefUnwindSafe + Debug + PartialEq);
    implements!(Simulation: Sized);
    implements!(Agent: UnwindSafe + RefUnwindSafe + Debug);
    implements!(Message: UnwindSafe + RefUnwindSafe + Debug + PartialEq + Serialize + DeserializeOwned);
    implements!(Beliefs<'static>: UnwindSafe + RefUnwindSafe + Copy + Debug + Serialize);
    implements!(Prediction: UnwindSafe + RefUnwindSafe + Debug + Default + PartialEq + Serialize);
    implements!(Distributed: UnwindSafe + RefUnwindSafe + Debug + PartialEq + Serialize);
    implements!(Error: UnwindSafe + RefUnwindSafe + PartialEq + std::error::Error);
}

/// `now` holds all that `then` did. Objects may have gained keys. Unless `exact`, values need only keep their type.
#[track_caller]
fn assert_keeps(key: &str, then: &Value, now: &Value, exact: bool) {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            for (name, item) in then {
                let kept = now.get(name).unwrap_or_else(|| panic!("{key} has lost `{name}`"));
                assert_keeps(&format!("{key}.{name}"), item, kept, exact);
            }
        }
        (Value::Array(then), Value::Array(now)) => {
            assert!(if exact { then.len() == now.len() } else { then.is_empty() || !now.is_empty() }, "length of {key}");
            for (index, (then, now)) in then.iter().zip(now).take(if exact { usize::MAX } else { 1 }).enumerate() {
                assert_keeps(&format!("{key}[{index}]"), then, now, exact);
            }
        }
        (Value::Number(then), Value::Number(now)) if exact => {
            let [then, now] = [then, now].map(|number| number.as_f64().unwrap());
            assert!((now - then).abs() <= 1e-8 * (1.0 + then.abs()), "{key} is {now}, and was {then}");
        }
        _ if exact => assert_eq!(then, now, "{key}"),
        _ => assert!(then.is_null() || std::mem::discriminant(then) == std::mem::discriminant(now), "type of {key}"),
    }
}

#[test]
fn the_documented_example_of_two_agents_runs() -> Result<(), Error> {
    let scenario = Scenario::preset("paper")?;
    let (mut here, mut there) = (scenario.agent(0)?, scenario.agent(1)?);
    there.observe([10.0, 0.0], 0.8)?;
    there.finish_step();
    here.receive(there.message(), 0.5)?;
    here.observe([1.0, 1.0], -0.3)?;
    here.finish_step();
    assert_eq!(here.message().numbers(), 1200);
    let beliefs = here.predict();
    assert!(beliefs.fused.variance[39] < 0.9 * beliefs.local.variance[39]);
    Ok(())
}

#[test]
fn refusals_keep_their_variants() {
    let with = |key: &str, value: Value| {
        let mut json: Value = serde_json::from_str(&Scenario::preset("paper").unwrap().to_json()).unwrap();
        json[key] = value;
        Scenario::from_json(&json.to_string())
    };
    assert!(matches!(with("steps", json!(0)), Err(Error::OutOfRange { key, value: 0.0, .. }) if key == "steps"));
    assert!(matches!(with("steps", json!("many")), Err(Error::Invalid { key, .. }) if key == "steps"));
    assert!(matches!(Scenario::preset("nonesuch"), Err(Error::Invalid { .. })));
    assert!(matches!(Scenario::preset("paper").unwrap().agent(4), Err(Error::OutOfRange { .. })));
}

#[test]
fn stored_messages_mean_what_they_did() {
    for case in serde_json::from_str::<Vec<Value>>(MESSAGES).unwrap() {
        let scenario = Scenario::from_json(&case["scenario"].to_string()).unwrap();
        let [listener, speaker] = [(0, [1.0, 1.0], 0.5), (1, [3.0, 2.0], -1.25)].map(|(index, at, value)| {
            let mut agent = scenario.agent(index).unwrap();
            agent.observe(at, value).unwrap();
            agent.finish_step();
            agent
        });
        let (fresh, bytes) = (speaker.message(), serde_json::from_value::<Vec<u8>>(case["postcard"].clone()).unwrap());
        assert_keeps("message", &case["json"], &json!(fresh), true);
        assert_eq!(json!(fresh.numbers()), case["numbers"]);
        // Any serde format can carry a message, whether it names the fields or not.
        let messages: [Message; 4] = [
            serde_json::from_value(case["json"].clone()).unwrap(),
            postcard::from_bytes(&bytes).unwrap(),
            serde_json::from_value(json!(fresh)).unwrap(),
            postcard::from_bytes(&postcard::to_allocvec(fresh).unwrap()).unwrap(),
        ];
        for message in messages {
            let mut listener = listener.clone();
            listener.receive(&message, 0.25).unwrap();
            listener.finish_step();
            assert_keeps("distributed", &case["distributed"], &json!(listener.distributed()), true);
            assert_keeps("beliefs", &case["beliefs"], &json!(listener.predict()), true);
        }
    }
}

/// A CSV file as a list of objects, so that it may gain columns.
fn rows(text: &str) -> Value {
    let cell = |text: &str| text.parse::<f64>().map_or_else(|_| json!(text), |number| json!(number));
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let names = reader.headers().unwrap().clone();
    let row = |cells: csv::StringRecord| names.iter().zip(&cells).map(|(name, text)| (name, cell(text))).collect();
    reader.records().map(|cells| -> Value { row(cells.unwrap()) }).collect()
}

#[test]
fn every_command_and_flag_prints_what_it_did() {
    let frozen: Value = serde_json::from_str(COMMANDS).unwrap();
    for case in frozen["commands"].as_array().unwrap() {
        let arguments = case["arguments"].as_str().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_lidgpr"));
        command.args(arguments.split(' ')).current_dir(env!("CARGO_MANIFEST_DIR"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let input = case["input"].as_str().map_or("", |name| frozen["inputs"][name].as_str().unwrap());
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        let (text, exact) = (String::from_utf8(output.stdout).unwrap(), case["exact"] == true);
        if let Some(then) = case.get("json") {
            assert_keeps(arguments, then, &serde_json::from_str(&text).unwrap(), exact);
        } else if let Some(then) = case["csv"].as_str() {
            assert_keeps(arguments, &rows(then), &rows(&text), exact);
        } else {
            for word in case["words"].as_array().unwrap() {
                assert!(text.contains(word.as_str().unwrap()), "{arguments} does not print {word}:\n{text}");
            }
        }
    }
}
