//! `lidgpr import` and `lidgpr export`, as a user runs them.
#![cfg(feature = "cli")]

mod command;
mod exports;
mod flags;
mod formats;
mod limits;
mod ordinary;
mod siblings;
