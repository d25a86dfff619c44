//! Works out again the maps that a recording ends on, for a server that has been restarted.

use super::{
    landscape::Rules,
    recording::{Recording, Restart},
};
use crate::{
    agent::Agent,
    protocol::{arena::WEIGHT, phone::Maps},
};

/// By index. `None` if an agent refuses something, which only damage to the recording could cause.
pub fn last_maps(recording: &Recording) -> Option<Vec<Maps>> {
    // Nothing that was heard before the last restart of everyone counts.
    let (first, model) = recording.model_of(recording.steps.len());
    let config = Rules::new(model).ok()?.config;
    let resume = |index: usize, after: usize| {
        let samples = recording.samples(index).take_while(|&(step, _)| step <= after);
        let samples: Vec<_> = samples.map(|(step, reading)| (step, reading.at(), reading.value())).collect();
        Agent::resume(&config, index, after, &samples).ok()
    };
    let mut agents: Vec<Agent> =
        (0..recording.players.len()).map(|index| resume(index, first)).collect::<Option<_>>()?;
    let mut restarts = recording.restarts.iter().skip_while(|&&(step, _)| step <= first).peekable();
    for (before, record) in recording.steps.iter().enumerate().skip(first) {
        while let Some(&(_, restart)) = restarts.next_if(|&&(step, _)| step == before) {
            if let Restart::Agent(index) = restart {
                agents[index] = resume(index, before)?;
            }
        }
        let messages: Vec<_> = agents.iter().map(|agent| agent.message().clone()).collect();
        for (agent, turn) in agents.iter_mut().zip(record.turns.iter()) {
            let Some(turn) = turn else { continue };
            turn.speakers().try_for_each(|speaker| agent.receive(&messages[speaker], WEIGHT)).ok()?;
            agent.observe(turn.0.at(), turn.0.value()).ok()?;
        }
        agents.iter_mut().for_each(Agent::finish_step);
    }
    Some(agents.into_iter().map(|mut agent| Maps::new(agent.predict(), model.signal_variance)).collect())
}
