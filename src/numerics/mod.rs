//! Linear algebra, exp and log: the loops that are tuned for speed. Each is tested against its plain version.

pub mod exponential;
pub mod lanes;
pub mod linalg;
pub mod logarithm;
