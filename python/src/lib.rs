//! `lidgpr._native`: the library's API as plain data. Arrays cross as bytes, and settings as JSON.
//!
//! Nothing here calls Python back. What users see is written in Python, in ../lidgpr.
// Its tests are in Python, and a test program would have to link to an interpreter.
#![cfg(not(any(test, target_arch = "wasm32")))]

mod agent;
mod challenge;
mod convert;
mod import;
mod scenario;
mod simulation;
mod threads;

use pyo3::prelude::*;
use std::{ffi::OsString, process::ExitCode};

/// Runs the `lidgpr` command, and returns whether it succeeded.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> bool {
    py.detach(|| lidgpr::unstable::cli::run(arguments) == ExitCode::SUCCESS)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<agent::Agent>()?;
    module.add_class::<challenge::Challenge>()?;
    module.add_class::<challenge::Judge>()?;
    module.add_class::<scenario::Rows>()?;
    module.add_class::<scenario::Scenario>()?;
    module.add_class::<simulation::Simulation>()?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(import::fit, module)?)?;
    module.add_function(wrap_pyfunction!(import::import_files, module)?)?;
    module.add_function(wrap_pyfunction!(import::import_grid, module)?)?;
    module.add_function(wrap_pyfunction!(import::import_table, module)?)
}
