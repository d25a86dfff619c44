//! Limits on how often something may happen.

use crate::protocol::limits;
use std::{collections::HashMap, net::IpAddr, time::Instant};

const TRACKED_ADDRESSES: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub struct TokenBucket {
    rate: f64,
    burst: f64,
    tokens: f64,
    filled: Instant,
}

impl TokenBucket {
    /// Allows `rate` a second, and `burst` at once.
    pub fn new([rate, burst]: [f64; 2], now: Instant) -> Self {
        Self { rate, burst, tokens: burst, filled: now }
    }

    fn level(&mut self, now: Instant) -> f64 {
        self.tokens = (self.tokens + self.rate * now.duration_since(self.filled).as_secs_f64()).min(self.burst);
        self.filled = self.filled.max(now);
        self.tokens
    }

    pub fn take(&mut self, now: Instant) -> bool {
        let allowed = self.level(now) >= 1.0;
        self.tokens -= f64::from(allowed);
        allowed
    }
}

/// Counts wrong codes. Past the limit even a right code is refused, or the guessing could go on.
pub struct GuessLimit {
    by_address: HashMap<IpAddr, TokenBucket>,
    all: TokenBucket,
}

impl GuessLimit {
    pub fn new(now: Instant) -> Self {
        Self { by_address: HashMap::new(), all: TokenBucket::new(limits::ALL_GUESSES, now) }
    }

    pub fn allows(&mut self, address: IpAddr, now: Instant) -> bool {
        self.all.level(now) >= 1.0 && self.by_address.get_mut(&address).is_none_or(|own| own.level(now) >= 1.0)
    }

    pub fn count_wrong(&mut self, address: IpAddr, now: Instant) {
        self.all.take(now);
        // The limit on all addresses keeps far fewer than this many buckets from being full.
        if self.by_address.len() >= TRACKED_ADDRESSES {
            self.by_address.retain(|_, bucket| bucket.level(now) < bucket.burst);
        }
        self.by_address.entry(address).or_insert_with(|| TokenBucket::new(limits::GUESSES, now)).take(now);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    #[test]
    fn a_guesser_waits_and_others_do_not() {
        let now = Instant::now();
        let guesser = IpAddr::from([10, 0, 0, 1]);
        let other = IpAddr::from([10, 0, 0, 2]);
        let mut limit = GuessLimit::new(now);
        (1..limits::ROBOTS).for_each(|_| limit.count_wrong(guesser, now));
        assert!(limit.allows(guesser, now), "a room behind one address may mistype");
        limit.count_wrong(guesser, now);
        assert!(!limit.allows(guesser, now) && limit.allows(other, now));
        assert!(limit.allows(guesser, now + Duration::from_secs(1)));
    }

    #[test]
    fn many_addresses_share_one_limit() {
        let now = Instant::now();
        let mut limit = GuessLimit::new(now);
        (0..240).for_each(|host| limit.count_wrong(IpAddr::from([10, 0, 0, host]), now));
        assert!(!limit.allows(IpAddr::from([10, 0, 1, 1]), now));
    }
}
