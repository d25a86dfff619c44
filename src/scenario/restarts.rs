//! Agents that start again in the middle of a run, as the phones of a class do after a reload or a change of settings.

use crate::methods::Method;
use serde::{Deserialize, Serialize};

/// After `step`, an agent forgets all that it has heard and is rebuilt from its own samples. The picture up to `step`
/// stays as it was. New settings are only for a restart of everyone, and they stay in force.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a step")]
pub struct Restart {
    pub step: usize,
    /// Everyone, if left out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub agent: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub signal_variance: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub team_size: Option<usize>,
}
