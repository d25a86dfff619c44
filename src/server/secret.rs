//! Tokens, codes and seeds, from the operating system's generator.

use crate::protocol::hello::{CODE_LENGTH, CODE_LETTERS};

fn random() -> u64 {
    getrandom::u64().expect("the operating system gives random numbers")
}

/// 128 bits.
pub fn token() -> String {
    key() + &key()
}

/// 64 bits, which keeps the QR code coarse enough to scan from the back of a room.
pub fn key() -> String {
    format!("{:016x}", random())
}

pub fn code() -> String {
    (0..CODE_LENGTH).map(|_| char::from(CODE_LETTERS[(random() % CODE_LETTERS.len() as u64) as usize])).collect()
}

/// 53 bits, as a scenario holds.
pub fn seed() -> u64 {
    random() >> 11
}

/// Takes as long wherever the two differ.
pub fn matches(secret: &str, given: &str) -> bool {
    let difference = secret.bytes().zip(given.bytes()).fold(0, |sum, (a, b)| std::hint::black_box(sum | (a ^ b)));
    secret.len() == given.len() && difference == 0
}
