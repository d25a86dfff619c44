//! `lidgpr serve`, driven over loopback by clients that speak its protocol.
#![cfg(feature = "cli")]

mod dropouts;
mod harness;
mod hosting;
mod replay;
mod safety;
