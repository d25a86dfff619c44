//! Experiments: methods × settings × seeds, giving one long table.
