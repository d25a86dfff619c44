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
        poll::{Ballot, Phase, Place, Question, Slide, Source, Vote},
        thumbnail::Thumbnail,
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
/// A server that is waiting for a late phone sends it no next step.
const LONGEST_HOLD: Duration = Duration::from_millis(200);

/// Calls `done` until it holds.
#[track_caller]
pub fn until(mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < PATIENCE, "waited too long");
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// A passage with three choices, of which the second is right.
pub fn slide(passage: usize, phase: Phase) -> Slide {
    let choices = ["Nowhere", "Near samples", "Everywhere"].map(String::from).into();
    let question = Question { text: "Where does it lift?".into(), choices, answer: Some(1) };
    let source = Source::Passage(Place { lesson: "fog".into(), passage });
    Slide { source, title: "Fog".into(), question: Some(question), phase }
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
        fs::write(folder.join("index.html"), "<body><p>A stand-in for the page").unwrap();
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

    /// What it has told the terminal, up to the last line of its greeting.
    pub fn notes(&self) -> String {
        let read = || fs::read_to_string(self.folder.join("notes")).unwrap();
        until(|| read().contains("stops") && read().ends_with('\n'));
        read()
    }

    pub fn journal(&self, code: &str, landscape: u32) -> PathBuf {
        self.folder.join(format!("state/{code}-{landscape}.journal"))
    }

    pub fn votes(&self, code: &str) -> PathBuf {
        self.folder.join(format!("state/{code}-votes.json"))
    }
}

fn launch(folder: &std::path::Path, rate: u8) -> (Child, u16, String) {
    let mut command = process::Command::new(env!("CARGO_BIN_EXE_lidgpr"));
    command.args(["serve", "--port", "0", "--rate", &rate.to_string(), "--page"]).arg(folder);
    command.arg("--state").arg(folder.join("state")).stderr(fs::File::create(folder.join("notes")).unwrap());
    let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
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
    /// The map that the latest restart told it to show.
    pub last_map: Option<Thumbnail>,
    pub heard: usize,
    /// Changes each report before it is sent.
    pub meddle: Box<dyn Fn(&mut Report) + Send>,
    /// Whether it sends each report only when it makes the next, so that its messages come a step late.
    pub is_late: bool,
    pub held: Option<(Report, Instant)>,
}

impl Phone {
    pub fn on(socket: Socket) -> Self {
        Self {
            socket,
            token: String::new(),
            view: PhoneView::default(),
            learner: None,
            index: 0,
            maps: Some(BTreeMap::new()),
            last_map: None,
            heard: 0,
            meddle: Box::new(|_| {}),
            is_late: false,
            held: None,
        }
    }

    /// As after a reload: the agent is gone.
    pub fn rejoin(&mut self, port: u16, code: &str) {
        self.socket = Socket::call(port, Request::Rejoin { code: code.into(), token: self.token.clone() });
        self.learner = None;
    }

    pub fn step(&self) -> usize {
        self.learner.as_ref().map_or(0, |learner| learner.step)
    }

    #[track_caller]
    pub fn ballot(&self) -> &Ballot {
        self.view.slide.as_ref().and_then(|slide| slide.ballot.as_ref()).unwrap()
    }

    pub fn vote(&mut self, choice: usize) {
        let poll = self.ballot().poll;
        self.socket.send(&FromPhone::Vote(Vote { poll, choice }));
    }

    pub fn pump(&mut self) {
        while let Some(frame) = self.socket.next() {
            let mut report = match frame {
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
                    self.last_map = frame.last_map.clone();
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
            (self.meddle)(&mut report);
            let due = if self.is_late {
                self.held.replace((report, Instant::now())).map(|held| held.0)
            } else {
                Some(report)
            };
            due.into_iter().for_each(|report| self.socket.send(&FromPhone::Report(report)));
        }
        if let Some((report, _)) = self.held.take_if(|(_, since)| since.elapsed() > LONGEST_HOLD) {
            self.socket.send(&FromPhone::Report(report));
        }
    }
}

pub struct Projector {
    pub socket: Socket,
    pub port: u16,
    pub class: Opened,
    pub view: Option<ClassView>,
    pub positions: BTreeMap<u32, Position>,
    pub maps: BTreeMap<u32, Thumbnail>,
    pub steps: Vec<Progress>,
    saved: (String, bool),
    votes: Option<String>,
}

impl Projector {
    pub fn call(port: u16, request: Request) -> Self {
        let mut projector = Self {
            socket: Socket::call(port, request),
            port,
            class: Opened::default(),
            view: None,
            positions: BTreeMap::new(),
            maps: BTreeMap::new(),
            steps: Vec::new(),
            saved: Default::default(),
            votes: None,
        };
        projector.run_until(&mut [], |projector, _| projector.view.is_some());
        projector
    }

    pub fn open(server: &Server) -> Self {
        Self::call(server.port, Request::Open { token: server.token.clone() })
    }

    /// As after a reload.
    pub fn back_to(class: &Opened, server: &Server) -> Self {
        Self::call(server.port, Request::Lecture { code: class.code.clone(), token: class.token.clone() })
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
                ToProjector::Maps(maps) => self.maps.extend(maps),
                ToProjector::Saved { text, last, .. } => self.saved = (std::mem::take(&mut self.saved.0) + &text, last),
                ToProjector::Votes(csv) => self.votes = Some(csv),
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

    /// Sends a command, and waits until the view shows it.
    #[track_caller]
    pub fn order(&mut self, command: Command, phones: &mut [Phone], shows: impl Fn(&ClassView) -> bool) {
        self.command(command);
        self.run_until(phones, |projector, _| shows(projector.view()));
    }

    /// Shows a slide, and waits until the projector and these phones have it.
    #[track_caller]
    pub fn present(&mut self, slide: Slide, phones: &mut [Phone]) {
        self.order(Command::Present(Some(slide.clone())), phones, |view| view.slide.as_ref() == Some(&slide));
        let open = self.view().tally.as_ref().map(|tally| tally.open);
        let answer = slide.question.and_then(|question| question.answer).filter(|_| slide.phase == Phase::Revealed);
        let has_it = |phone: &Phone| {
            let ballot = phone.view.slide.as_ref().map(|slide| slide.ballot.as_ref());
            ballot.is_some_and(|ballot| {
                ballot.map(|ballot| (ballot.open, ballot.question.answer)) == open.zip(Some(answer))
            })
        };
        self.run_until(phones, |_, phones| phones.iter().all(has_it));
    }

    /// Simulated robots for a test that is not about their maps. LiDGPR's take the least time to work out.
    pub fn add_quick_robots(&mut self, count: usize) {
        self.command(Command::Method("lidgpr".parse().unwrap()));
        self.command(Command::Simulated(count));
    }

    /// Draws a new landscape, and takes a step on it.
    pub fn renew(&mut self, phones: &mut [Phone]) {
        let before = self.view().landscapes.last().cloned();
        self.order(Command::NewLandscape, phones, |view| view.landscapes.last() != before.as_ref());
        self.steps.clear();
        self.run_until(phones, |projector, _| !projector.steps.is_empty());
    }

    pub fn save(&mut self, landscape: u32) -> String {
        self.command(Command::Save(landscape));
        self.run_until(&mut [], |projector, _| projector.saved.1);
        std::mem::take(&mut self.saved).0
    }

    pub fn save_votes(&mut self) -> String {
        self.command(Command::SaveVotes);
        self.run_until(&mut [], |projector, _| projector.votes.is_some());
        self.votes.take().unwrap()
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
