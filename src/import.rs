//! Makes a scenario from data.
