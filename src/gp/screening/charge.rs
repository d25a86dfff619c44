//! What a test holds against an author, and how much evidence that needs.

use super::verdict::Finding;

/// The rise in log likelihood that marks an author. Half of it keeps one marked.
pub const EVIDENCE: f64 = 9.0;
/// What a fault must explain besides, if it is said to begin within the record.
pub const LATE_ONSET: f64 = 3.0;

/// A finding that may be made, and the rise in log likelihood that it would give.
#[derive(Clone, Copy, Debug)]
pub struct Charge {
    pub author: u32,
    pub finding: Finding,
    pub evidence: f64,
}
