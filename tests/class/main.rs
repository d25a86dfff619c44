//! `lidgpr serve`, driven over loopback by clients that speak its protocol.
#![cfg(feature = "cli")]

mod controls;
mod dropouts;
mod frozen;
mod harness;
mod hosting;
mod polls;
mod recovery;
mod replay;
mod safety;
