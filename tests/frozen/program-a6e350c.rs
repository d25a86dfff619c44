//! Written against commit a6e350c. messages-a6e350c.json is what `record` gave there.

use lidgpr::{Agent, AgentConfig, Error, KernelKind, Local, Message, MessageFault, Method};
use serde_json::{Value, json};

const METHODS: [&str; 5] = ["lidgpr", "relay", "pool:records=3", "committee:rule=bcm", "basis:side=2"];

fn config(method: &str) -> Result<AgentConfig, Error> {
    let method: Method = method.parse()?;
    let config = AgentConfig::new([0.0, 4.0], [0.0, 3.0], [4, 3], &[0.1, 0.2])
        .with_kernel(KernelKind::Matern52, 1.5, 1.2)
        .with_prior_mean(0.25)
        .with_local(Local::Neighbours { count: 2 })
        .with_shared_stride(2)
        .with_shared_points(&[0, 6, 11])
        .with_team_size(2)
        .with_online_signal_variance()
        .with_method(method);
    Ok(if method.to_string() == "relay" { config.with_time_scale(9.0) } else { config })
}

/// The first agent's fused map, once it has heard `message` after two steps of its own.
fn hear(config: &AgentConfig, message: &Message) -> Result<Value, Error> {
    let mut agent = Agent::resume(config, 0, 2, &[(1, [0.5, 0.5], -1.0)])?;
    agent.receive(message, 0.5)?;
    assert!(matches!(agent.receive(message, 0.5), Err(Error::Message { from: 1, fault: MessageFault::Repeated })));
    agent.finish_step();
    agent.finish_exchange()?;
    assert!(agent.step() == 3 && agent.signal_variance() >= agent.proposed_signal_variance());
    Ok(json!(agent.predict().fused))
}

pub fn record() -> Result<Value, Error> {
    let mut record = json!({});
    for method in METHODS {
        let config = config(method)?;
        assert_eq!(config.test_points()?.len(), 12);
        let mut speaker = Agent::new(&config, 1)?;
        for (at, value) in [([3.5, 2.5], 3.0), ([2.5, 2.0], 2.5)] {
            speaker.observe(at, value)?;
            speaker.finish_step();
        }
        let message = speaker.message();
        assert_eq!((message.sender(), message.step(), message.version()), (1, Some(2), 1));
        record[method] = json!({"config": config, "bytes": message.to_bytes(), "json": message, "fused": hear(&config, message)?});
    }
    Ok(record)
}

#[test]
fn stored_messages_and_configurations_give_the_same_maps() -> Result<(), Box<dyn std::error::Error>> {
    let stored: Value = serde_json::from_str(include_str!("messages-a6e350c.json"))?;
    let today = record()?;
    for method in METHODS {
        let config: AgentConfig = serde_json::from_value(stored[method]["config"].clone())?;
        let message = Message::from_bytes(&serde_json::from_value::<Vec<u8>>(stored[method]["bytes"].clone())?)?;
        assert_eq!(message, serde_json::from_value(stored[method]["json"].clone())?);
        for map in [&hear(&config, &message)?, &today[method]["fused"]] {
            for part in ["mean", "variance"] {
                let found: Vec<f64> = serde_json::from_value(map[part].clone())?;
                let expected: Vec<f64> = serde_json::from_value(stored[method]["fused"][part].clone())?;
                assert!(found.len() == 12 && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-10), "{method}");
            }
        }
    }
    Ok(())
}
