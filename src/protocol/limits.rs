//! The limits of a live class. docs/protocol.md lists them.

use std::time::Duration;

/// Classes in one process.
pub const ROOMS: usize = 16;
/// Robots in a class at once, simulated ones included.
pub const ROBOTS: usize = 120;
/// Robots in one landscape's recording, where those that were removed keep their place. Many more, and a
/// saved class would need more memory than a scenario may.
pub const SEATS: usize = 130;
pub const SIMULATED: usize = 32;
pub const PROJECTORS: usize = 4;
pub const NAME_LENGTH: usize = 20;
/// The neighbours that a robot hears in one step. It bounds what a phone downloads, however large the class.
pub const NEIGHBOURS: usize = 4;

/// One frame from a client.
pub const FRAME_BYTES: usize = 64 * 1024;
/// One agent's message.
pub const MESSAGE_BYTES: usize = 32 * 1024;
/// Frames a second from one client, besides one report a step, and how many may come at once.
pub const FRAME_RATE: f64 = 40.0;
pub const FRAME_BURST: f64 = 120.0;
/// Frames that wait for one client, and for one class.
pub const CLIENT_QUEUE: usize = 64;
pub const ROOM_QUEUE: usize = 256;
/// Steps that a phone may leave unanswered before its robot waits for it.
pub const UNANSWERED_STEPS: usize = 10;
pub const CONNECTIONS: usize = 1000;

pub const HELLO_TIME: Duration = Duration::from_secs(10);
/// A connection that is silent for this long is closed.
pub const SILENCE: Duration = Duration::from_secs(30);
/// The server says something at least this often, so that a client can tell a dead connection.
pub const HEARTBEAT: Duration = Duration::from_secs(2);
/// A class that nobody is connected to is deleted after this long.
pub const IDLE_ROOM: Duration = Duration::from_secs(24 * 3600);

/// Wrong codes from one address, and from all together: how many a second, and how many at once. A whole room may share
/// one address, so that has a slip for every seat.
pub const GUESSES: [f64; 2] = [1.0, ROBOTS as f64];
pub const ALL_GUESSES: [f64; 2] = [2.0, 2.0 * ROBOTS as f64];
/// The same for one robot's restarts, each of which is an event in the recording.
pub const RESTARTS: [f64; 2] = [0.1, 30.0];

/// Steps in one landscape.
pub const STEPS: usize = 18_000;
/// Landscapes that a class keeps, the present one included. Only the lecturer deletes one.
pub const LANDSCAPES: usize = 20;

/// Characters in a slide's title, in its question, and in each choice.
pub const TITLE_LENGTH: usize = 120;
pub const QUESTION_LENGTH: usize = 400;
pub const CHOICE_LENGTH: usize = 120;
pub const CHOICES: usize = 6;
/// Polls with votes, in one class.
pub const POLLS: usize = 200;

pub const RANGE: [f64; 2] = [0.0, 15.0];
pub const SIGNAL_VARIANCE: [f64; 2] = [0.01, 100.0];
