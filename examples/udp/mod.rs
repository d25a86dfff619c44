//! A team whose agents are separate processes that talk over UDP on the loopback interface.
//!
//! robot.rs is the program that would go on a robot. team.rs stands in for the world: it starts the robots, and is their
//! clock and their sensors. It never sees a message.

pub mod robot;
pub mod team;
