//! Seeded random streams that are the same on every platform.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::TAU;

/// What a stream is for. Streams of different purposes are independent. Stored scenarios rely on these numbers.
#[derive(Clone, Copy)]
pub enum Purpose {
    Field = 1,
    Noise = 2,
    Motion = 3,
    Loss = 4,
    Study = 5,
    Fault = 6,
}

#[derive(Clone, Debug)]
pub struct Stream(ChaCha8Rng);

impl Stream {
    /// The stream for one purpose and one owner, such as an agent's id or a link at a step.
    pub fn new(seed: u64, purpose: Purpose, owner: [u64; 2]) -> Self {
        let mut key = [0; 32];
        for (bytes, word) in key.chunks_exact_mut(8).zip([seed, purpose as u64, owner[0], owner[1]]) {
            bytes.copy_from_slice(&word.to_le_bytes());
        }
        Self(ChaCha8Rng::from_seed(key))
    }

    /// 53 random bits: a seed that JSON readers hold exactly.
    pub fn seed(&mut self) -> u64 {
        self.0.next_u64() >> 11
    }

    /// Uniform on [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.seed() as f64 / (1u64 << 53) as f64
    }

    /// Standard normal, by Box–Muller through `libm`, because the platform's `ln` and `cos` differ in the last bit.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * libm::log(1.0 - self.uniform())).sqrt() * libm::cos(TAU * self.uniform())
    }
}
