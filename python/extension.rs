//! The library again, for scripts/test-python. Cargo.toml says why.

#[path = "src/lib.rs"]
mod extension;
