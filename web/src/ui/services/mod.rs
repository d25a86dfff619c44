//! Work that outlives a render: playing a run, keeping the user's work, and sharing a study among workers.

pub mod chosen_challenge;
pub mod earlier_work;
pub mod player;
pub mod worker_pool;
