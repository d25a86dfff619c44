//! Small types and helpers that every layer may use.

pub mod chart;
pub mod error;
pub mod exponential;
pub mod json_tree;
pub mod lanes;
pub mod linalg;
pub mod logarithm;
pub mod parallel;
pub mod prefetch;
pub mod sort;
pub mod words;
