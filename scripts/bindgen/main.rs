//! The part of the `wasm-bindgen` program that Trunk calls, for machines that cannot download the real one.
//!
//! The work is done by the same library. What is left out is the test runner, whose web server and TLS take most of
//! the time that the real program needs to compile.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let (mut bindgen, mut folder) = (Bindgen::new(), String::from("."));
    bindgen.typescript(true).omit_default_module_path(false);
    for argument in std::env::args().skip(1) {
        match argument.split_once('=').unwrap_or((&argument, "")) {
            ("--version", _) => {
                println!("wasm-bindgen {}", env!("CARGO_PKG_VERSION"));
                return Ok(());
            }
            ("--out-dir", path) => folder = path.into(),
            ("--out-name", name) => _ = bindgen.out_name(name),
            ("--target", "web") => _ = bindgen.web(true)?,
            ("--target", "no-modules") => _ = bindgen.no_modules(true)?,
            ("--no-typescript", _) => _ = bindgen.typescript(false),
            ("--keep-debug", _) => _ = bindgen.keep_debug(true),
            _ if argument.starts_with('-') => return Err(format!("{argument} needs the full wasm-bindgen").into()),
            _ => _ = bindgen.input_path(&argument),
        }
    }
    Ok(bindgen.generate(folder)?)
}
