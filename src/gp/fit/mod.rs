//! The prior and the noise that suit some data, and the sensors and readings that should have no say in them.
//!
//! `space` and `changing` find the most likely fits, `holdout` tests them on what they have not seen, `screening`
//! finds what is faulty, and `selection` puts the three together.

mod changing;
mod conditioning;
pub mod holdout;
pub mod neighbourhood;
pub mod screening;
mod search;
pub mod selection;
pub mod space;

pub use changing::Record;
