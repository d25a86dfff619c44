//! Everything that runs in a browser. It is a package apart from the engine so that it can be optimised for size,
//! while the engine is optimised for speed.

pub mod classroom;
pub mod ui;
