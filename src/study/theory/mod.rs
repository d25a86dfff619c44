//! Theory beside practice: Theorems IV.3 and IV.8, Corollary IV.4, and consensus against the exact product of experts.

mod assumptions;
mod charts;
mod lines;
mod measure;
mod run;
mod tables;

pub use run::Theory;
