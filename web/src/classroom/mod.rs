//! The pages of a live class: the projector and the phone. They share the playground's painters.

mod canvas;
mod parts;
mod phone;
mod projector;
mod route;
mod socket;
mod tab_storage;

pub use route::start;
