//! The figures that the theory job keeps.

use crate::study::tally::{Figure, Key};

/// The chance, by Chebyshev's inequality, with which the error bound may fail at a point. It fixes ε.
pub const RISK: f64 = 0.05;

/// Each has a row for every agent. Those of a map are over the scored test points.
#[derive(Clone, Copy)]
pub enum Line {
    Dispersion,
    VarianceFloor,
    VarianceCeiling,
    MeanVariance,
    LargestVariance,
    ErrorCeiling,
    RootMeanError,
    LargestError,
    /// Local minus fused, at gain 1 and at the printed gain.
    VarianceDrop,
    PrintedVarianceDrop,
    ErrorDrop,
    PrintedErrorDrop,
    /// 1 if talking left the error higher than alone.
    ErrorRose,
    PrintedErrorRose,
    /// What part II of each theorem puts inside its O(·).
    VarianceOrder,
    ErrorOrder,
    /// The shares of test points at which each statement is true.
    WithinVariance,
    WithinError,
    NoLessSure,
    /// Against the exact product of experts, at the shared points.
    MeanGap,
    PrecisionGap,
    Drift,
    Usable,
    Noise,
    PrintedGain,
    /// 1 if the agent's steady-state variance, or its noise, is above the team's mean.
    AboveInVariance,
    AboveInNoise,
}

pub const LINES: usize = Line::AboveInNoise as usize + 1;

pub fn key(line: Line, agent: Option<usize>) -> Key {
    (Figure::Theory, line as usize, agent)
}
