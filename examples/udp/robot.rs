//! One agent and its socket. Orders come on standard input and answers go to standard output, a line of JSON each.

use lidgpr::{Agent, AgentConfig, Message};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};
use std::{
    io::{self, ErrorKind},
    net::{Ipv4Addr, SocketAddr, UdpSocket},
    time::Duration,
};

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// What a robot is told once, before it starts.
#[derive(Serialize, Deserialize)]
pub struct Setup {
    pub config: AgentConfig,
    pub index: usize,
    pub neighbours: Vec<SocketAddr>,
    /// The consensus weight of each neighbour.
    pub weight: f64,
    /// The chance that a packet is dropped instead of sent.
    pub loss: f64,
    /// How long to wait for a packet before going on without it.
    pub patience: Duration,
}

#[derive(Serialize, Deserialize)]
pub enum Order {
    Send,
    Step { at: [f64; 2], value: f64 },
}

/// Its last answer.
#[derive(Serialize, Deserialize)]
pub struct Report {
    pub heard: usize,
    pub local_mean: Vec<f64>,
    pub fused_mean: Vec<f64>,
    pub fused_variance: Vec<f64>,
}

fn answer(value: impl Serialize) -> Outcome {
    println!("{}", serde_json::to_string(&value)?);
    Ok(())
}

pub fn run() -> Outcome {
    let socket = UdpSocket::bind((Ipv4Addr::LOCALHOST, 0))?;
    answer(socket.local_addr()?)?;
    let mut lines = io::stdin().lines();
    let setup: Setup = serde_json::from_str(&lines.next().ok_or("no setup came")??)?;
    socket.set_read_timeout(Some(setup.patience))?;

    let mut agent = Agent::new(&setup.config, setup.index)?;
    let mut chance = ChaCha8Rng::seed_from_u64(setup.index as u64);
    let mut heard = 0;
    for line in lines {
        match serde_json::from_str(&line?)? {
            Order::Send => {
                let packet = agent.message().to_bytes();
                for neighbour in setup.neighbours.iter().filter(|_| !chance.random_bool(setup.loss)) {
                    socket.send_to(&packet, neighbour)?;
                }
            }
            Order::Step { at, value } => {
                heard += listen(&socket, &mut agent, &setup)?;
                agent.observe(at, value)?;
                agent.finish_step();
            }
        }
        answer(())?;
    }

    let maps = agent.predict();
    let local = maps.local.clone();
    let fused = maps.fused.clone();
    answer(Report { heard, local_mean: local.mean, fused_mean: fused.mean, fused_variance: fused.variance })
}

/// Takes messages until every neighbour has been heard or the patience runs out. Returns how many it took.
fn listen(socket: &UdpSocket, agent: &mut Agent, setup: &Setup) -> Outcome<usize> {
    let mut packet = vec![0; 65_536];
    let mut heard = 0;
    while heard < setup.neighbours.len() {
        let length = match socket.recv(&mut packet) {
            Ok(length) => length,
            // The agent keeps the weight of a neighbour that it has not heard.
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => break,
            Err(error) => return Err(error.into()),
        };
        // A damaged, late, repeated or foreign packet is refused and changes nothing, so it is as good as lost.
        match Message::from_bytes(&packet[..length]).and_then(|message| agent.receive(&message, setup.weight)) {
            Ok(()) => heard += 1,
            Err(refusal) => eprintln!("agent {} dropped a packet: {refusal}", setup.index),
        }
    }
    Ok(heard)
}
