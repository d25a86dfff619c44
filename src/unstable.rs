//! What the page and this repository's own programs need beyond the documented API. It may change in any release.

pub mod agent {
    pub use crate::agent::*;
}

pub mod chart {
    pub use crate::chart::*;
}

#[cfg(feature = "cli")]
pub mod cli {
    pub use crate::cli::*;
}

pub mod error {
    pub use crate::error::*;
}

pub mod files {
    pub use crate::files::*;
}

pub mod gp {
    pub use crate::gp::*;
}

pub mod methods {
    pub use crate::methods::*;
}

pub mod network {
    pub use crate::network::*;
}

pub mod parallel {
    pub use crate::parallel::*;
}

#[cfg(any(feature = "cli", feature = "page"))]
pub mod plot {
    pub use crate::plot::*;
}

#[cfg(any(feature = "cli", feature = "page"))]
pub mod protocol {
    pub use crate::protocol::*;
}

pub mod scenario {
    pub use crate::scenario::*;
}

pub mod simulation {
    pub use crate::simulation::*;
}

pub mod study {
    pub use crate::study::*;
}

pub mod words {
    pub use crate::words::*;
}

pub mod world {
    pub use crate::world::*;
}
