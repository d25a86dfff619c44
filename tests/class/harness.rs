//! A server process, and a projector and phones for it. One thread drives them all, so a phone that a test does not
//! pump is a phone that has stalled. benches/class.rs uses this too.

use lidgpr::{
    Prediction,
    unstable::protocol::{
        arena::Position,
        hello::{Hello, Request},
        learner::Learner,
        lecturer::{ClassView, Command, Opened, Progress, ToProjector},
        phone::{FromPhone, PhoneView, Report, ToPhone},
        wire::{Frame, decode, encode},
    },
};
use serde::{Serialize, de::DeserializeOwned};
use std::{
    collections::BTreeMap,
    fs,
    io::{BufRead, BufReader, ErrorKind},
    net::TcpStream,
    path::PathBuf,
    process::{self, Child, Stdio},
    sync::atomic::{AtomicUsize, Ordering},
    time::{Duration, Instant},
};
use tungstenite::{Error, Message, WebSocket};

const PATIENCE: Duration = Duration::from_secs(60);

/// Calls `done` until it holds.
#[track_caller]
pub fn until(mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < PATIENCE, "waited too long");
        std::thread::sleep(Duration::from_millis(1));
    }
}

pub struct Server {
    pub process: Child,
    pub folder: PathBuf,
    pub port: u16,
    pub token: String,
    rate: u8,
}

impl Server {
    pub fn start(rate: u8) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("class-{}-{}", process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("index.html"), "<p>A stand-in for the page").unwrap();
        let (process, port, token) = launch(&folder, rate);
        Self { process, folder, port, token, rate }
    }

    pub fn kill(&mut self) {
        let _ = self.process.kill();
        self.process.wait().unwrap();
    }

    /// On another port, since a test beside this one may have taken the old one.
    pub fn start_again(&mut self) {
        (self.process, self.port, self.token) = launch(&self.folder, self.rate);
    }
}

fn launch(folder: &std::path::Path, rate: u8) -> (Child, u16, String) {
    let mut command = process::Command::new(env!("CARGO_BIN_EXE_lidgpr"));
    command.args(["serve", "--port", "0", "--rate", &rate.to_string(), "--page"]).arg(folder);
    let mut process =
        command.arg("--state").arg(folder.join("state")).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let (port, token) = line.strip_prefix("http://127.0.0.1:").unwrap().split_once("/#host=").unwrap();
    (process, port.parse().unwrap(), token.into())
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
        let _ = fs::remove_dir_all(&self.folder);
    }
}

pub struct Socket {
    pub stream: WebSocket<TcpStream>,
    pub refusals: Vec<String>,
    /// The reason, which is empty if the server gave none.
    pub closed: Option<String>,
    pub bytes: usize,
}

impl Socket {
    pub fn connect(port: u16) -> Self {
        let tcp = TcpStream::connect(("127.0.0.1", port)).unwrap();
        tcp.set_nodelay(true).unwrap();
        let (stream, _) = tungstenite::client(format!("ws://127.0.0.1:{port}/socket"), tcp).unwrap();
        stream.get_ref().set_nonblocking(true).unwrap();
        Self { stream, refusals: Vec::new(), closed: None, bytes: 0 }
    }

    pub fn call(port: u16, request: Request) -> Self {
        let mut socket = Self::connect(port);
        socket.send(&Hello::new(request));
        socket
    }

    pub fn send(&mut self, frame: &impl Serialize) {
        // A failure shows when the socket is next read.
        let _ = self.stream.send(Message::text(encode(frame)));
    }

    /// The next frame of the class, if one has come.
    pub fn next<T: DeserializeOwned>(&mut self) -> Option<T> {
        let _ = self.stream.flush();
        while self.closed.is_none() {
            match self.stream.read() {
                Ok(Message::Text(text)) => {
                    self.bytes += text.len();
                    match decode(&text).unwrap() {
                        Frame::Class(frame) => return Some(frame),
                        Frame::Heartbeat => {}
                        Frame::Refused(reason) => self.refusals.push(reason),
                        Frame::Closed { reason, .. } => self.closed = Some(reason),
                    }
                }
                Ok(_) => {}
                Err(Error::Io(error)) if error.kind() == ErrorKind::WouldBlock => break,
                Err(_) => self.closed = Some(String::new()),
            }
        }
        None
    }

    /// Waits for the server to close the connection.
    #[track_caller]
    pub fn farewell(&mut self) -> String {
        until(|| {
            while self.next::<serde_json::Value>().is_some() {}
            self.closed.is_some()
        });
        self.closed.clone().unwrap()
    }
}

pub struct Phone {
    pub socket: Socket,
    pub token: String,
    pub view: PhoneView,
    pub learner: Option<Learner>,
    pub index: usize,
    /// The fused map after each step, if they are being kept. A restart takes its step's map away, as it had two.
    pub maps: Option<BTreeMap<usize, Prediction>>,
    pub heard: usize,
    /// Gets each report, and returns those to send.
    pub meddle: Box<dyn FnMut(Report) -> Vec<Report> + Send>,
}

impl Phone {
    pub fn on(socket: Socket) -> Self {
        let token = String::new();
        let view = PhoneView::default();
        let maps = Some(BTreeMap::new());
        Self { socket, token, view, learner: None, index: 0, maps, heard: 0, meddle: Box::new(|report| vec![report]) }
    }

    /// As after a reload: the agent is gone.
    pub fn rejoin(&mut self, port: u16, code: &str) {
        self.socket = Socket::call(port, Request::Rejoin { code: code.into(), token: self.token.clone() });
        self.learner = None;
    }

    pub fn step(&self) -> usize {
        self.learner.as_ref().map_or(0, |learner| learner.step)
    }

    pub fn pump(&mut self) {
        while let Some(frame) = self.socket.next() {
            let report = match frame {
                ToPhone::Joined { token, .. } => {
                    self.token = token;
                    continue;
                }
                ToPhone::View(view) => {
                    self.view = view;
                    continue;
                }
                ToPhone::Restart(frame) => {
                    self.index = frame.index;
                    self.maps.as_mut().map(|maps| maps.split_off(&frame.step));
                    let (learner, report) = Learner::restart(*frame, self.learner.take()).unwrap();
                    self.learner = Some(learner);
                    report
                }
                ToPhone::Step(frame) => {
                    let learner = self.learner.as_mut().unwrap();
                    let report = learner.step(&frame).unwrap();
                    self.heard += frame.heard.len();
                    self.maps.as_mut().map(|maps| maps.insert(frame.step, learner.beliefs().fused.clone()));
                    report
                }
            };
            (self.meddle)(report).into_iter().for_each(|report| self.socket.send(&FromPhone::Report(report)));
        }
    }
}

pub struct Projector {
    pub socket: Socket,
    pub port: u16,
    pub class: Opened,
    pub view: Option<ClassView>,
    pub positions: BTreeMap<u32, Position>,
    pub steps: Vec<Progress>,
    saved: (String, bool),
}

impl Projector {
    pub fn call(port: u16, request: Request) -> Self {
        let (class, positions, steps, saved) = Default::default();
        let mut projector =
            Self { socket: Socket::call(port, request), port, class, view: None, positions, steps, saved };
        projector.run_until(&mut [], |projector, _| projector.view.is_some());
        projector
    }

    pub fn open(server: &Server) -> Self {
        Self::call(server.port, Request::Open { token: server.token.clone() })
    }

    pub fn join_request(&self, name: &str) -> Request {
        let Opened { code, key, .. } = self.class.clone();
        Request::Join { code, key: Some(key), name: name.into(), earlier: None }
    }

    /// A phone that has its agent.
    pub fn join(&self, name: &str) -> Phone {
        let mut phone = Phone::on(Socket::call(self.port, self.join_request(name)));
        until(|| {
            phone.pump();
            assert_eq!(phone.socket.closed, None);
            phone.learner.is_some() && !phone.view.name.is_empty()
        });
        phone
    }

    pub fn view(&self) -> &ClassView {
        self.view.as_ref().unwrap()
    }

    pub fn step(&self) -> usize {
        self.steps.last().map_or(self.view().step, |progress| progress.step)
    }

    pub fn command(&mut self, command: Command) {
        self.socket.send(&command);
    }

    pub fn pump(&mut self) {
        while let Some(frame) = self.socket.next() {
            match frame {
                ToProjector::Opened(class) => self.class = class,
                ToProjector::View(view) => self.view = Some(*view),
                ToProjector::Motion(positions) => self.positions = positions.into_iter().collect(),
                ToProjector::Step(progress) => self.steps.push(progress),
                ToProjector::Maps(_) => {}
                ToProjector::Saved { text, last, .. } => self.saved = (std::mem::take(&mut self.saved.0) + &text, last),
            }
        }
    }

    #[track_caller]
    pub fn run_until(&mut self, phones: &mut [Phone], mut done: impl FnMut(&Self, &[Phone]) -> bool) {
        until(|| {
            phones.iter_mut().for_each(Phone::pump);
            self.pump();
            assert_eq!(self.socket.closed, None);
            done(self, phones)
        });
    }

    /// Until each of these phones has taken a step that is `steps` from now.
    #[track_caller]
    pub fn run(&mut self, phones: &mut [Phone], steps: usize) {
        self.pump();
        let end = self.step() + steps;
        self.run_until(phones, |projector, phones| {
            projector.step() >= end && phones.iter().all(|phone| phone.step() >= end)
        });
    }

    pub fn save(&mut self, landscape: u32) -> String {
        self.command(Command::Save(landscape));
        self.run_until(&mut [], |projector, _| projector.saved.1);
        std::mem::take(&mut self.saved).0
    }
}

/// Replays a saved class, and compares every map that these phones had, bit for bit. Returns how many there were.
pub fn assert_replays(file: &str, phones: &[Phone]) -> usize {
    let mut simulation = lidgpr::Simulation::new(&lidgpr::Scenario::from_json(file).unwrap());
    let mut compared = 0;
    while simulation.advance() {
        let step = simulation.step();
        for (index, map) in phones.iter().filter_map(|phone| Some((phone.index, phone.maps.as_ref()?.get(&step)?))) {
            assert!(simulation.beliefs(index).unwrap().fused == map, "agent {index} differs at step {step}");
            compared += 1;
        }
    }
    compared
}

/// Makes a phone send each report only when it makes the next, so that every message comes a step late.
pub fn delay_reports(phone: &mut Phone) {
    let mut held = None;
    phone.meddle = Box::new(move |report| held.replace(report).into_iter().collect());
}
