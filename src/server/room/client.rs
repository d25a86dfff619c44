//! A class's end of one connection.

use crate::protocol::{
    limits,
    wire::{Frame, encode},
};
use serde::Serialize;
use std::sync::atomic::{AtomicU64, Ordering};
use tokio::sync::mpsc::{Receiver, Sender, channel};

/// Dropping it closes the connection, once the frames that wait have gone out.
pub struct Client {
    /// Tells this connection from an earlier one of the same player.
    pub connection: u64,
    outbox: Sender<String>,
}

impl Client {
    pub fn new() -> (Self, Receiver<String>) {
        static CONNECTIONS: AtomicU64 = AtomicU64::new(0);
        let (outbox, frames) = channel(limits::CLIENT_QUEUE);
        (Self { connection: CONNECTIONS.fetch_add(1, Ordering::Relaxed), outbox }, frames)
    }

    /// Never waits. Returns `false` if the queue is full or the client has gone.
    pub fn send(&self, frame: &impl Serialize) -> bool {
        self.outbox.try_reserve().map(|place| place.send(encode(&Frame::Class(frame)))).is_ok()
    }

    /// Only if there is room to spare, so that a complaint never takes the place of a step.
    pub fn refuse(&self, reason: String) {
        if self.outbox.capacity() > limits::CLIENT_QUEUE / 2 {
            let _ = self.outbox.try_send(encode(&Frame::<()>::Refused(reason)));
        }
    }

    /// Ends the connection, and tells the client not to return by itself.
    pub fn dismiss(self, reason: &str) {
        let _ = self.outbox.try_send(encode(&Frame::<()>::Closed { reason: reason.into(), retry: false }));
    }

    pub fn is_gone(&self) -> bool {
        self.outbox.is_closed()
    }
}
