//! The ways of talking. Each is a plug-in: a [`kind::MethodKind`] describes it, and a [`fuser::Fuser`] runs it for one
//! agent. docs/adding-a-method.md shows how to add one.

pub mod config;
pub mod explain;
pub mod fuser;
pub mod kind;
pub mod local;
mod lookup;
pub mod message;
mod method;
pub mod options;
pub mod tracker;

pub use method::Method;

macro_rules! register {
    ($($module:ident,)*) => {
        $(pub mod $module;)*

        /// Every way of talking, the default first. The scenario reader, the limits, the page, the studies, the command
        /// line and the conformance tests all read this list.
        pub static REGISTRY: &[&dyn kind::MethodKind] = &[$(&$module::Kind),*];
    };
}

register! {
    lidgpr,
    relay,
    pool,
    committee,
    basis,
}
