//! The classes in this process, and who may enter which.

use super::{
    addresses::{self, PublicUrl},
    rate::GuessLimit,
    resume,
    room::{self, Credential, Input, Room, Secrets},
    secret,
    store::Store,
};
use crate::protocol::{
    hello::{Request, tidy_code},
    lecturer::Opened,
    limits,
};
use std::{
    collections::HashMap,
    io,
    net::{IpAddr, SocketAddr},
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
    time::Instant,
};
use tokio::sync::mpsc::Sender;

/// Where the server is, and how fast its classes run.
pub struct Site {
    pub bound: SocketAddr,
    pub public: Option<PublicUrl>,
    /// Steps a second.
    pub rate: f64,
}

pub struct Rooms {
    pub site: Site,
    pub store: Arc<Store>,
    open: Mutex<HashMap<String, (Secrets, Sender<Input>)>>,
    guesses: Mutex<GuessLimit>,
}

impl Rooms {
    /// Resumes the classes in the folder. Also returns a note on each, and on whatever could not be read.
    pub fn resume(site: Site, folder: PathBuf) -> io::Result<(Self, Vec<String>)> {
        let store = Arc::new(Store::open(folder, secret::token())?);
        let (rooms, notes) = resume::classes(&store, site.rate);
        let mut open = HashMap::new();
        for room in rooms {
            let secrets = room.secrets().clone();
            open.insert(secrets.code.clone(), (secrets, room::spawn(room, site.rate)?));
        }
        let guesses = Mutex::new(GuessLimit::new(Instant::now()));
        Ok((Self { site, store, open: Mutex::new(open), guesses }, notes))
    }

    /// The class that a request is for, and what to show at its door. A refusal is in words for the caller.
    pub(super) fn find(&self, request: Request, caller: IpAddr) -> Result<(Sender<Input>, Credential), String> {
        let mut open = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        open.retain(|_, (_, room)| !room.is_closed());
        match request {
            Request::Open { token } if !secret::matches(&self.store.host_token, &token) => {
                Err("This address has the wrong token. Open the one that “lidgpr serve” printed.".into())
            }
            Request::Open { .. } if open.len() >= limits::ROOMS => {
                Err(format!("This server has {} classes, which is its limit. End one first.", limits::ROOMS))
            }
            Request::Open { .. } => {
                let code = std::iter::repeat_with(secret::code).find(|code| !open.contains_key(code));
                let secrets = Secrets { code: code.unwrap_or_default(), key: secret::key(), token: secret::token() };
                let room = Room::open(secrets.clone(), self.store.clone())?;
                let room = room::spawn(room, self.site.rate).map_err(|error| error.to_string())?;
                open.insert(secrets.code.clone(), (secrets.clone(), room.clone()));
                Ok((room, self.lecturer(&secrets)))
            }
            // A wrong code and a wrong token get the same answer, or this would be a way to test codes.
            Request::Lecture { code, token } => match open.get(&code) {
                Some((secrets, room)) if secret::matches(&secrets.token, &token) => {
                    Ok((room.clone(), self.lecturer(secrets)))
                }
                _ => Err("That class has ended, or its token is wrong.".into()),
            },
            Request::Rejoin { code, token } => {
                let (_, room) = open.get(&code).ok_or(room::UNKNOWN_PLAYER)?;
                Ok((room.clone(), Credential::Player(token)))
            }
            Request::Join { code, name, key, earlier } => {
                let found = open.get(&tidy_code(&code));
                let now = Instant::now();
                let has_key = found.zip(key).is_some_and(|((secrets, _), key)| secret::matches(&secrets.key, &key));
                let mut guesses = self.guesses.lock().unwrap_or_else(PoisonError::into_inner);
                if !has_key && !guesses.allows(caller, now) {
                    return Err("Too many wrong codes. Wait a few seconds, or scan the QR code.".into());
                }
                let Some((_, room)) = found else {
                    guesses.count_wrong(caller, now);
                    return Err("No class has that code. Check it on the projector.".into());
                };
                Ok((room.clone(), Credential::Newcomer { name, earlier }))
            }
        }
    }

    fn lecturer(&self, secrets: &Secrets) -> Credential {
        let Secrets { code, key, token } = secrets.clone();
        let Site { bound, public, rate } = &self.site;
        let addresses = addresses::for_phones(*bound, public.as_ref());
        Credential::Lecturer(Opened { code, key, token, addresses, rate: *rate })
    }
}
