mod pacing;
mod pictures;
