//! `lidgpr import` and `lidgpr export`, as a user runs them.
#![cfg(feature = "cli")]

mod api;
mod command;
mod evidence;
mod exports;
mod flags;
mod formats;
mod grids;
mod limits;
mod ordinary;
mod siblings;
mod verdicts;
