//! One agent. It sees its own samples and the messages delivered to it, and nothing else.

mod api;
pub mod checks;
mod config;
mod explore;
mod kernel;
mod maps;
pub mod review;
pub mod signal;
mod stamps;
mod state;

pub use config::AgentConfig;
pub use kernel::AgentKernel;
pub use maps::Beliefs;
pub use state::Agent;
