//! Why an input was refused.

/// A refusal. Its message names the key, row or column at fault.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The value under a key is malformed or makes no sense.
    #[error("{key}: {problem}")]
    Invalid {
        /// The path to the value, such as `agents[2].path.speed`.
        key: String,
        /// What is wrong with it.
        problem: String,
    },
    /// A number lies outside its range.
    #[error("{key}: {} is outside the range {} to {}", plain(*value), plain(*min), plain(*max))]
    OutOfRange {
        /// The path to the number.
        key: String,
        /// The number given.
        value: f64,
        /// The least allowed.
        min: f64,
        /// The most allowed.
        max: f64,
    },
    /// The work would pass a limit on memory or time.
    #[error("{what} needs {needs}, and the limit is {limit}")]
    TooLarge {
        /// The work asked for, with the sizes that matter.
        what: String,
        /// Its estimated cost.
        needs: String,
        /// The limit it passes.
        limit: String,
    },
    /// A data file or a link cannot be read.
    #[error("{0}")]
    Unreadable(String),
    /// A well-formed message came at the wrong time, or from an agent that is no teammate.
    #[error("message: the one from agent {from} {fault}")]
    Message {
        /// The sender's place in its team.
        from: usize,
        /// What is wrong with it.
        fault: MessageFault,
    },
    /// A hook of a [`CustomMethod`](crate::CustomMethod) failed, or returned something unsound.
    #[error("{method} failed for agent {agent} at step {step}, in {problem}")]
    Method {
        /// The method's name.
        method: String,
        /// The agent's place in its team.
        agent: usize,
        /// The step that the agent's maps were for.
        step: usize,
        /// The hook, and what went wrong in it.
        problem: String,
    },
}

/// Why an [`Agent`](crate::Agent) would not take a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MessageFault {
    /// The same message has been taken already.
    #[error("has been received already")]
    Repeated,
    /// A later one from the same sender has been taken, or the method runs consensus and this exchange is over.
    #[error("is stale")]
    Stale,
    /// The sender is ahead. Keep the message until this agent has finished the same step.
    #[error("is from a later step")]
    Early,
    /// The sender has another configuration, is not in the team, or is this agent itself.
    #[error("does not come from a teammate with the same configuration")]
    Mismatched,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    #[doc(hidden)]
    pub fn invalid(key: impl Into<String>, problem: impl Into<String>) -> Self {
        Self::Invalid { key: key.into(), problem: problem.into() }
    }

    /// The same refusal for someone who used a control, and has never seen the file's keys.
    #[doc(hidden)]
    pub fn for_controls(mut self) -> Self {
        if let Self::Invalid { key, .. } | Self::OutOfRange { key, .. } = &mut self {
            let last = key.rsplit('.').next().unwrap_or_default();
            let mut words = last.split('[').next().unwrap_or_default().replace('_', " ");
            words.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
            *key = words;
        }
        self
    }

    /// The same refusal, for a value that sits under `parent`.
    pub(crate) fn under(mut self, parent: &str) -> Self {
        if let Self::Invalid { key, .. } | Self::OutOfRange { key, .. } = &mut self {
            let dot = if key.is_empty() || key.starts_with('[') { "" } else { "." };
            *key = format!("{parent}{dot}{key}");
        }
        self
    }
}

/// Refuses `value` by name unless it lies in `[min, max]`. NaN never does.
pub(crate) fn within(key: &str, value: f64, [min, max]: [f64; 2]) -> Result<()> {
    if (min..=max).contains(&value) { Ok(()) } else { Err(Error::OutOfRange { key: key.into(), value, min, max }) }
}

/// [`within`] for whole numbers.
pub(crate) fn count_within(key: &str, value: usize, [min, max]: [usize; 2]) -> Result<()> {
    within(key, value as f64, [min as f64, max as f64])
}

/// Checks each item of the list under `key`, and names the one at fault.
pub(crate) fn each<T>(key: &str, items: &[T], mut check: impl FnMut(&T) -> Result<()>) -> Result<()> {
    items.iter().enumerate().try_for_each(|(i, item)| check(item).map_err(|error| error.under(&format!("{key}[{i}]"))))
}

pub(crate) fn length(key: &str, length: usize, [min, max]: [usize; 2]) -> Result<()> {
    let needed = if min == max { min.to_string() } else { format!("{min} to {max}") };
    if (min..=max).contains(&length) {
        Ok(())
    } else {
        Err(Error::invalid(key, format!("has {length} entries, and must have {needed}")))
    }
}

fn plain(value: f64) -> String {
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}
