//! A class of 100 phones, each with a real agent, against the release server. It needs Linux, for /proc.
//!
//! - `cargo bench --bench class -- load [SECONDS]`: pace, delay of a steer, bytes to a phone, memory and processor time.
//! - `cargo bench --bench class -- soak [MINUTES]`: memory over that much class time, which it plays five times as fast.
//! - `cargo bench --bench class -- vote [QUESTIONS]`: the delays and bytes of asking the room, when all vote at once.
//! - `cargo bench --bench class -- crowd PORT CODE`: joins a running class, for benches/class.js.

#[allow(dead_code)]
#[path = "../tests/class/harness.rs"]
mod harness;

use harness::{Phone, Projector, Server, Socket, slide};
use lidgpr::unstable::protocol::{hello::Request, lecturer::Command, phone::FromPhone, poll::Phase};
use std::{
    sync::atomic::{AtomicBool, Ordering},
    thread,
    time::{Duration, Instant},
};

const PLAYERS: usize = 100;
const RATE: usize = 5;
const WARM_UP_STEPS: usize = 50;

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let number = |usual| words.get(1).map_or(usual, |word| word.parse().expect("a whole number"));
    match words.first().map(String::as_str) {
        Some("load") => load(number(60)),
        Some("soak") => soak(number(30)),
        Some("vote") => vote(number(50)),
        Some("crowd") => drive(&mut crowd(number(0) as u16, &words[2], PLAYERS - 1), &AtomicBool::new(false)),
        _ => {
            load(60);
            vote(50);
            soak(30);
        }
    }
}

fn crowd(port: u16, code: &str, count: usize) -> Vec<Phone> {
    let request = || Request::Join { code: code.into(), name: String::new(), key: None, earlier: None };
    (0..count).map(|_| Phone { maps: None, ..Phone::on(Socket::call(port, request())) }).collect()
}

/// Answers for every phone. Each also steers ten times a second, in a slow curve, as a thumb does.
fn drive(phones: &mut [Phone], stop: &AtomicBool) {
    let start = Instant::now();
    let mut steers = 0;
    while !stop.load(Ordering::Relaxed) {
        phones.iter_mut().for_each(Phone::pump);
        assert!(phones.iter().all(|phone| phone.socket.closed.is_none()), "the server dropped a phone");
        let due = (start.elapsed().as_secs_f64() * 10.0 * phones.len() as f64) as usize;
        for turn in steers.max(due.saturating_sub(phones.len()))..due {
            let place = turn % phones.len();
            let time = start.elapsed().as_secs_f64();
            let heading = place as f64 + 3.0 * (0.1 * time + place as f64).sin() + 0.15 * time;
            phones[place].socket.send(&FromPhone::Steer([heading.cos(), heading.sin()]));
        }
        steers = due;
        thread::sleep(Duration::from_millis(2));
    }
}

/// Runs `measure` while another thread drives the crowd, which is then returned.
fn with_crowd(projector: &mut Projector, count: usize, measure: impl FnOnce(&mut Projector)) -> Vec<Phone> {
    projector.command(Command::Talk(true));
    let mut phones = crowd(projector.port, &projector.class.code, count);
    let stop = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| drive(&mut phones, &stop));
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| measure(projector)));
        stop.store(true, Ordering::Relaxed);
        outcome.unwrap();
    });
    phones
}

fn megabytes(server: &Server, key: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.process.id())).unwrap();
    let line = status.lines().find(|line| line.starts_with(key)).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
}

fn processor_seconds(server: &Server) -> f64 {
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", server.process.id())).unwrap();
    stat.split_whitespace().skip(13).take(2).map(|ticks| ticks.parse::<f64>().unwrap() / 100.0).sum()
}

fn load(seconds: usize) {
    let server = Server::start(RATE as u8);
    let mut projector = Projector::open(&server);
    let mut probe = [Phone { maps: None, ..projector.join("Probe") }];
    with_crowd(&mut projector, PLAYERS - 1, |projector| {
        projector.run(&mut probe, WARM_UP_STEPS);
        projector.steps.clear();
        let start = Instant::now();
        let bytes = probe[0].socket.bytes;
        let busy = processor_seconds(&server);
        let id = probe[0].view.id;
        let mut delays = Vec::new();
        while start.elapsed().as_secs() < seconds as u64 {
            // An uneven rest, so that steers fall at every phase of the server's clock.
            let rest = Duration::from_millis(250 + 37 * delays.len() as u64 % 200);
            let rested = Instant::now();
            projector.run_until(&mut probe, |_, _| rested.elapsed() > rest);
            let before = projector.positions[&id];
            let sent = Instant::now();
            probe[0].socket.send(&FromPhone::Steer([if before.point()[0] < 5.0 { 1.0 } else { -1.0 }, 0.0]));
            projector.run_until(&mut probe, |projector, _| projector.positions[&id] != before);
            delays.push(sent.elapsed().as_millis());
            probe[0].socket.send(&FromPhone::Steer([0.0, 0.0]));
        }
        let elapsed = start.elapsed().as_secs_f64();
        let [delivered, lost] =
            projector.steps.iter().fold([0, 0], |[a, b], step| [a + step.delivered.len(), b + step.lost.len()]);
        let active = projector.view().robots.iter().filter(|robot| robot.active).count();
        println!("{active} players, {:.2} steps a second (target {RATE})", projector.steps.len() as f64 / elapsed);
        println!("steer to the projector's socket: {}", summary(delays));
        println!("to a phone: {:.1} kB/s (target 50)", (probe[0].socket.bytes - bytes) as f64 / elapsed / 1e3);
        println!("messages lost: {lost} of {}", delivered + lost);
        println!("server: {:.0} MB at most (target 200)", megabytes(&server, "VmHWM"));
        println!("server: {:.0}% of one core", 100.0 * (processor_seconds(&server) - busy) / elapsed);
    });
}

fn vote(questions: usize) {
    let server = Server::start(RATE as u8);
    let mut projector = Projector::open(&server);
    let mut phones = crowd(projector.port, &projector.class.code, PLAYERS);
    projector.present(slide(0, Phase::Revealed), &mut phones);
    projector.run_until(&mut phones, |_, phones| phones.iter().all(|phone| phone.learner.is_some()));
    let bytes = phones[0].socket.bytes;
    let mut delays = [const { Vec::new() }; 3];
    let mut counted = 0;
    for question in 1..=questions {
        // Uneven rests, so that each part falls at every phase of the server's clock.
        let mut time = |part: usize, work: &mut dyn FnMut()| {
            thread::sleep(Duration::from_millis(37 * question as u64 % 50));
            let start = Instant::now();
            work();
            delays[part].push(start.elapsed().as_millis());
        };
        time(0, &mut || projector.present(slide(question, Phase::Voting), &mut phones));
        time(1, &mut || {
            phones.iter_mut().enumerate().for_each(|(place, phone)| phone.vote(place % 3));
            projector.run_until(&mut phones, |projector, phones| {
                projector.view().tally.as_ref().is_some_and(|tally| tally.votes as usize == PLAYERS)
                    && phones.iter().all(|phone| phone.ballot().voted)
            });
        });
        projector.present(slide(question, Phase::Spread), &mut phones);
        time(2, &mut || projector.present(slide(question, Phase::Revealed), &mut phones));
        counted += projector.view().tally.iter().flat_map(|tally| tally.counts.iter().flatten()).sum::<u32>();
    }
    let parts =
        ["a question to the last phone", "all votes stored, counted and confirmed", "the answer to the last phone"];
    parts.into_iter().zip(delays).for_each(|(part, delays)| println!("{part}: {}", summary(delays)));
    println!("votes counted: {counted} of {}", PLAYERS * questions);
    println!("to a phone: {:.1} kB a question", (phones[0].socket.bytes - bytes) as f64 / questions as f64 / 1e3);
}

fn summary(mut delays: Vec<u128>) -> String {
    delays.sort_unstable();
    let [median, high] = [50, 95].map(|percent| delays[(delays.len() * percent).div_ceil(100) - 1]);
    format!("median {median} ms, 95th percentile {high} ms of {} (target 250)", delays.len())
}

fn soak(minutes: usize) {
    let server = Server::start(5 * RATE as u8);
    let mut projector = Projector::open(&server);
    let phones = with_crowd(&mut projector, PLAYERS, |projector| {
        for minute in 1..=minutes {
            projector.run_until(&mut [], |projector, _| projector.step() >= 60 * RATE * minute);
            projector.steps.drain(..projector.steps.len() - 1);
            if minute == 1 || minute % 5 == 0 || minute == minutes {
                println!("minute {minute}: server {:.1} MB", megabytes(&server, "VmRSS"));
            }
        }
    });
    let samples: usize = phones.iter().filter_map(|phone| Some(phone.learner.as_ref()?.samples.len())).sum();
    println!("samples taken: {samples} of {}", PLAYERS * projector.step());
    drop(phones);
    let file = projector.save(1);
    println!(
        "saved: {:.1} MB, with the server at {:.0} MB at most",
        file.len() as f64 / 1e6,
        megabytes(&server, "VmHWM")
    );
    println!("opens as a scenario of {} steps", lidgpr::Scenario::from_json(&file).unwrap().steps());
}
