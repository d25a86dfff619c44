//! The pages of a live class: the projector and the phone. They share the playground's painters.

mod canvas;
mod parts;
mod phone;
mod projector;
mod retry;
mod route;
mod socket;
mod wake_lock;

pub use route::{start_phone, start_projector};
