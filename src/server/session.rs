//! One WebSocket. It reads, checks and meters a client's frames, so that its class sees only well-formed ones.

use super::{
    rate::TokenBucket,
    room::{Client, Credential, Input, export},
    rooms::Rooms,
};
use crate::protocol::{
    hello::Hello,
    lecturer::{Command, ToProjector},
    limits,
    wire::{Frame, decode, encode},
};
use axum::extract::ws::{Message, WebSocket};
use std::{
    net::IpAddr,
    sync::Arc,
    time::{Duration, Instant},
};
use tokio::{
    sync::{mpsc, oneshot},
    time::{MissedTickBehavior, interval, timeout},
};

const SAVED_PART: usize = 256 * 1024;
const FAREWELL_TIME: Duration = Duration::from_secs(2);

/// Why a connection ends.
enum End {
    /// The client has gone, or its class has said all that there is to say.
    Quietly,
    Refused(String),
    /// Connecting again may succeed.
    Dropped(String),
}

struct Session {
    socket: WebSocket,
    frames: TokenBucket,
    heard_at: Instant,
}

pub async fn run(socket: WebSocket, rooms: Arc<Rooms>, caller: IpAddr) {
    let now = Instant::now();
    let rate = limits::FRAME_RATE + rooms.site.rate;
    let mut session = Session { socket, frames: TokenBucket::new([rate, limits::FRAME_BURST], now), heard_at: now };
    let Err(end) = session.serve(&rooms, caller).await;
    // Closing with frames unread would reset the connection, and the client might never read the reason.
    let farewell = async {
        let retry = matches!(end, End::Dropped(_));
        if let End::Refused(reason) | End::Dropped(reason) = end {
            session.send(encode(&Frame::<()>::Closed { reason, retry })).await.ok()?;
        }
        session.socket.send(Message::Close(None)).await.ok()?;
        for _ in 0..limits::FRAME_BURST as usize {
            session.socket.recv().await?.ok()?;
        }
        Some(())
    };
    let _ = timeout(FAREWELL_TIME, farewell).await;
}

fn malformed(problem: String) -> End {
    End::Refused(format!("The server cannot read a frame: {problem}."))
}

impl Session {
    async fn serve(&mut self, rooms: &Rooms, caller: IpAddr) -> Result<std::convert::Infallible, End> {
        let hello = timeout(limits::HELLO_TIME, self.receive()).await.map_err(|_| End::Quietly)??;
        let request = Hello::read(&hello).map_err(malformed)?;
        let (room, credential) = rooms.find(request, caller).map_err(End::Refused)?;
        let lecturer = matches!(credential, Credential::Lecturer(_));
        let (client, mut outbox) = Client::new();
        let connection = client.connection;
        let tell = async |input| room.send(input).await.map_err(|_| End::Refused("The class has ended.".into()));
        tell(Input::Enter(client, credential)).await?;

        let mut heartbeat = interval(limits::HEARTBEAT);
        heartbeat.set_missed_tick_behavior(MissedTickBehavior::Delay);
        heartbeat.reset();
        loop {
            tokio::select! {
                frame = outbox.recv() => self.send(frame.ok_or(End::Quietly)?).await?,
                _ = heartbeat.tick() => self.beat().await?,
                text = self.receive() => match text? {
                    text if !lecturer => tell(Input::Phone(connection, decode(&text).map_err(malformed)?)).await?,
                    text => match decode(&text).map_err(malformed)? {
                        Command::Save(landscape) => self.save(&room, landscape).await?,
                        command => tell(Input::Command(connection, command)).await?,
                    },
                },
            }
        }
    }

    /// The next frame of text. It may be cancelled without losing one.
    async fn receive(&mut self) -> Result<String, End> {
        loop {
            let message = self.socket.recv().await.ok_or(End::Quietly)?.map_err(|_| {
                End::Dropped(format!("A frame was broken, or over the limit of {} bytes.", limits::FRAME_BYTES))
            })?;
            self.heard_at = Instant::now();
            if !self.frames.take(self.heard_at) {
                return Err(End::Dropped("Too many frames came too fast.".into()));
            }
            match message {
                Message::Text(text) => return Ok(text.as_str().into()),
                Message::Binary(_) => return Err(malformed("it is binary, and must be text".into())),
                Message::Close(_) => return Err(End::Quietly),
                Message::Ping(_) | Message::Pong(_) => {}
            }
        }
    }

    async fn send(&mut self, text: String) -> Result<(), End> {
        self.transmit(Message::text(text)).await
    }

    async fn transmit(&mut self, message: Message) -> Result<(), End> {
        timeout(limits::SILENCE, self.socket.send(message)).await.ok().and_then(Result::ok).ok_or(End::Quietly)
    }

    /// A browser answers a ping even while its page is frozen, but a page cannot see one, so it gets a frame as well.
    async fn beat(&mut self) -> Result<(), End> {
        if self.heard_at.elapsed() > limits::SILENCE {
            return Err(End::Quietly);
        }
        self.transmit(Message::Ping(Default::default())).await?;
        self.send(encode(&Frame::<()>::Heartbeat)).await
    }

    /// The file is written away from the class's thread, so that its clock keeps time.
    async fn save(&mut self, room: &mpsc::Sender<Input>, landscape: u32) -> Result<(), End> {
        let (reply, recording) = oneshot::channel();
        room.send(Input::Copy(landscape, reply)).await.map_err(|_| End::Quietly)?;
        let Ok(recording) = recording.await else {
            return self.send(encode(&Frame::<()>::Refused("There is nothing to save yet.".into()))).await;
        };
        let file = tokio::task::spawn_blocking(move || export::scenario(&recording)).await.map_err(|_| End::Quietly)?;
        let mut rest = file.as_str();
        while !rest.is_empty() {
            let text;
            (text, rest) = rest.split_at(rest.floor_char_boundary(SAVED_PART));
            let part = ToProjector::Saved { landscape, text: text.into(), last: rest.is_empty() };
            self.send(encode(&Frame::Class(part))).await?;
        }
        self.heard_at = Instant::now();
        Ok(())
    }
}
