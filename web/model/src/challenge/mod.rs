//! What the page adds to challenges: the form in which a teacher sets one, and the seeds that a teacher types.

pub mod form;
pub mod seeds;
#[cfg(test)]
mod tests;
