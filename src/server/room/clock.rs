//! A class's thread, which takes its inputs in turn and keeps its time.

use super::{admission::Credential, client::Client, recording::Recording, state::Room, stepping::TICKS};
use crate::protocol::{lecturer::Command, limits, phone::FromPhone};
use std::{
    io,
    time::{Duration, Instant},
};
use tokio::{
    sync::{mpsc, oneshot},
    time::{MissedTickBehavior, interval},
};

pub enum Input {
    Enter(Client, Credential),
    /// These two come with the number of their connection.
    Phone(u64, FromPhone),
    Command(u64, Command),
    /// Asks for a landscape's recording. There is no reply if it has no steps.
    Copy(u32, oneshot::Sender<Recording>),
}

/// `rate` is in steps a second. The thread ends with the class.
pub fn spawn(room: Room, rate: f64) -> io::Result<mpsc::Sender<Input>> {
    let (sender, inputs) = mpsc::channel(limits::ROOM_QUEUE);
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    std::thread::Builder::new().name("class".into()).spawn(move || runtime.block_on(run(room, inputs, rate)))?;
    Ok(sender)
}

async fn run(mut room: Room, mut inputs: mpsc::Receiver<Input>, rate: f64) {
    let mut clock = interval(Duration::from_secs_f64(1.0 / (rate * TICKS as f64)));
    // Steps in a rush would leave no time to answer them.
    clock.set_missed_tick_behavior(MissedTickBehavior::Delay);
    let mut attended = Instant::now();
    while !room.ended && attended.elapsed() < limits::IDLE_ROOM {
        tokio::select! {
            input = inputs.recv() => match input {
                Some(input) => take(&mut room, input),
                None => return,
            },
            _ = clock.tick(), if room.is_attended() => {
                // Whatever has arrived counts, but a flood cannot put the tick off.
                (0..inputs.len()).map_while(|_| inputs.try_recv().ok()).for_each(|input| take(&mut room, input));
                attended = Instant::now();
                room.tick(attended);
            }
            () = tokio::time::sleep(Duration::from_secs(60)), if !room.is_attended() => {}
        }
    }
    room.close();
}

fn take(room: &mut Room, input: Input) {
    match input {
        Input::Enter(client, credential) => room.admit(client, credential),
        Input::Phone(connection, frame) => room.hear(connection, frame),
        Input::Command(connection, command) => room.obey(connection, command),
        Input::Copy(number, reply) => _ = room.copy(number).and_then(|recording| reply.send(recording).ok()),
    }
}
