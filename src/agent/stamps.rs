//! Tells whether a message from outside comes from a teammate, and at the right time.

use crate::{
    error::{Error, MessageFault, Result},
    methods::{Method, config::TeamConfig, message::Message},
};

/// A message's step and round.
type Stamp = (u32, u32);

/// The stamp of the last message taken from each agent.
#[derive(Clone, Debug)]
pub struct Stamps(Vec<Option<Stamp>>);

impl Stamps {
    pub fn new(agents: usize) -> Self {
        Self(vec![None; agents])
    }

    /// `own` is the receiver's latest message. A message of version 0 has nothing to check but its sender.
    pub fn check(&self, method: Method, own: &Message, message: &Message) -> Result<()> {
        let stamp = (message.step, message.round);
        let now = (own.step, own.round);
        let fault = match self.0.get(message.sender()).filter(|_| message.from != own.from) {
            None => MessageFault::Mismatched,
            Some(_) if message.version == 0 => return Ok(()),
            Some(_) if message.config != own.config => MessageFault::Mismatched,
            Some(&last) if last == Some(stamp) => MessageFault::Repeated,
            // Consensus keeps the team's sums only if everyone mixes the states of the same exchange.
            Some(&last) if last > Some(stamp) || (method.about().uses_weights && stamp < now) => MessageFault::Stale,
            Some(_) if stamp.0 > now.0 || (method.about().uses_weights && stamp > now) => MessageFault::Early,
            Some(_) => return Ok(()),
        };
        Err(Error::Message { from: message.sender(), fault })
    }

    pub fn note(&mut self, message: &Message) {
        if message.version > 0 {
            self.0[message.sender()] = Some((message.step, message.round));
        }
    }
}

/// A hash (FNV-1a) of all that two agents must agree on. Their local models and what they know of each other's noise may
/// differ. It is part of the message format, so it must never change.
pub fn fingerprint(method: Method, config: &TeamConfig) -> u32 {
    let grid = &config.grid;
    let kernel = config.prior.kernel;
    let model = [kernel.signal_variance, kernel.length_scale, kernel.time_scale.unwrap_or(0.0), config.prior.mean];
    let team_size = if method.about().uses_team_size { config.team_size } else { 0 };
    let counts = [grid.nx(), grid.ny(), kernel.spectral_freedom().unwrap_or(0), config.noises.len(), team_size];
    let shared = config.shared.iter().copied().filter(|_| method.about().uses_shared_points);
    let counts = counts.into_iter().chain(shared).map(|count| count as f64);
    let numbers = grid.domain.x.into_iter().chain(grid.domain.y).chain(model).chain(counts);
    // Adding zero turns −0 into 0.
    let bytes =
        method.to_string().into_bytes().into_iter().chain(numbers.flat_map(|number| (number + 0.0).to_le_bytes()));
    bytes.fold(0x811c_9dc5, |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
