mod findings;
mod pacing;
mod pictures;
