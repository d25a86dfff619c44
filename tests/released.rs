//! Programs written against earlier releases keep compiling, and keep getting the same answers.
//!
//! The files in tests/frozen are never edited: tests/frozen.sha256 holds their checksums. A later release adds its own.
#![cfg(not(target_arch = "wasm32"))]

#[rustfmt::skip]
#[allow(clippy::all, deprecated, reason = "a frozen program cannot follow later advice")]
#[path = "frozen/program-0.1.0.rs"]
mod release_0_1_0;

#[rustfmt::skip]
#[allow(clippy::all, deprecated, reason = "a frozen program cannot follow later advice")]
#[path = "frozen/program-a6e350c.rs"]
mod release_a6e350c;
