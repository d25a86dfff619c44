//! Checks on what one agent does with messages that it should not have got.

use super::outcome::{Outcome, ensure, sound_map};
use crate::{
    agent::{Agent, AgentConfig},
    error::{Error, MessageFault, Result},
    methods::{Method, message::Message},
    scenario::arbitrary::Dice,
};

fn config(method: Method) -> AgentConfig {
    AgentConfig::new([0.0, 4.0], [0.0, 4.0], [9, 9], &[0.1, 0.2]).with_method(method)
}

/// Both agents of a team after three steps alone, and the second one's message of each step from 0.
fn pair(config: &AgentConfig) -> Result<([Agent; 2], Vec<Message>)> {
    let mut agents = [Agent::new(config, 0)?, Agent::new(config, 1)?];
    let mut messages = vec![agents[1].message().clone()];
    for step in 1..=3 {
        for (index, agent) in agents.iter_mut().enumerate() {
            agent.observe([step as f64, 0.5 + 3.0 * index as f64], 1.0 - step as f64)?;
            agent.finish_step();
        }
        messages.push(agents[1].message().clone());
    }
    Ok((agents, messages))
}

fn expect(agent: &mut Agent, message: &Message, expected: Option<MessageFault>) -> Outcome {
    let found = match agent.receive(message, 0.3) {
        Ok(()) => None,
        Err(Error::Message { fault, .. }) => Some(fault),
        Err(other) => return Err(other.into()),
    };
    ensure(found == expected, &format!("a message got the verdict {found:?}, and not {expected:?}"))
}

pub fn untimely(method: Method) -> Outcome {
    let ([mut agent, mut other], messages) = pair(&config(method))?;
    expect(&mut agent.clone(), &messages[1], method.about().uses_weights.then_some(MessageFault::Stale))?;
    expect(&mut agent, &messages[3], None)?;
    let mut untouched = agent.clone();
    other.finish_step();
    expect(&mut agent, &messages[3], Some(MessageFault::Repeated))?;
    expect(&mut agent, &messages[2], Some(MessageFault::Stale))?;
    expect(&mut agent, other.message(), Some(MessageFault::Early))?;
    expect(&mut agent, untouched.message(), Some(MessageFault::Mismatched))?;
    let others = Method::variants().into_iter().filter(|&other| other != method).map(config);
    for foreign in others.chain([config(method).with_prior_mean(1.0)]) {
        expect(&mut agent, &pair(&foreign)?.1[3], Some(MessageFault::Mismatched))?;
    }
    agent.finish_step();
    untouched.finish_step();
    let same = agent.message() == untouched.message() && agent.predict().fused == untouched.predict().fused;
    ensure(same, "a refused message changed the agent")
}

pub fn damaged(method: Method) -> Outcome {
    let mut foreign = Vec::new();
    for other in Method::variants() {
        foreign.extend(pair(&config(other))?.1);
    }
    let mut dice = Dice::new(0);
    let ([agent, _], own_kind) = pair(&config(method))?;
    let mut agent = agent.without_stamps();
    let mut taken = 0;
    for turn in 0..200 {
        let mut message = foreign.get(turn).cloned().unwrap_or_else(|| dice.pick(&own_kind));
        for _ in 0..dice.below(3).min(message.states.len()) {
            let place = dice.below(message.states.len());
            message.states[place] = dice.pick(&[0.0, -1.0, 2.0, 1e-300, 1e20, -1e100, 1e300, f64::NAN]);
        }
        if dice.chance(0.1) {
            message = Message { step: message.step, ..Message::empty(dice.pick(&[1, 7])) };
        }
        taken += usize::from(agent.receive(&message, 0.4).is_ok());
        agent.finish_step();
        sound_map(&mut agent)?;
    }
    ensure(taken > 30, &format!("it took only {taken} of 200 messages, though a third were whole"))
}
