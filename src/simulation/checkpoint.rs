//! A run's state, kept small, and the way back from it in short pieces of work.

use super::Simulation;
use crate::{agent::Agent, gp::Model};

/// A simulation whose models are packed.
pub struct Checkpoint(Simulation);

impl Checkpoint {
    pub fn of(simulation: &mut Simulation) -> Self {
        // The large parts step aside while the rest is cloned.
        let agents = std::mem::take(&mut simulation.agents);
        let central = simulation.central.take();
        let mut guide = simulation.guide.take();
        let packed = Simulation {
            agents: agents.iter().map(Agent::packed).collect(),
            central: central.as_ref().map(Model::packed),
            guide: guide.as_mut().map(|guide| Box::new(Self::of(guide).0)),
            ..simulation.clone()
        };
        simulation.agents = agents;
        simulation.central = central;
        simulation.guide = guide;
        Self(packed)
    }
}

/// A checkpoint on its way back to being a simulation.
pub struct Revival {
    simulation: Simulation,
    unpacked: usize,
}

impl Revival {
    pub fn of(checkpoint: &Checkpoint) -> Self {
        Self { simulation: checkpoint.0.clone(), unpacked: 0 }
    }

    pub fn step(&self) -> usize {
        self.simulation.step
    }

    /// Unpacks one more agent of the revival in `slot`, and takes it out after the last.
    pub fn work(slot: &mut Option<Self>) -> Option<Simulation> {
        let Self { simulation, unpacked } = slot.as_mut()?;
        let guides = simulation.guide.iter_mut().flat_map(|guide| &mut guide.agents);
        if let Some(agent) = simulation.agents.iter_mut().chain(guides).nth(*unpacked) {
            agent.unpack();
            *unpacked += 1;
            return None;
        }
        simulation.central.iter_mut().for_each(Model::unpack);
        slot.take().map(|revival| revival.simulation)
    }
}
