//! A student's phone: one robot, with its own agent.

mod ballot;
mod join_form;
mod map;
mod page;
mod state;
mod steering;
mod view;

pub use page::Phone;
