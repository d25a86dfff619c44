//! Remembers ρ between samples, since adjacent test points have mostly the same neighbours.

use super::{Sample, kernel::Kernel};

const SEATS: usize = 128;
const UNSEATED: u8 = u8::MAX;
const UNKNOWN: f64 = -1.0;

/// A table for the samples in recent use, each of which has a seat.
#[derive(Debug, Default)]
pub struct Pairs {
    /// By sample.
    seats: Vec<u8>,
    /// By seat.
    seated: Vec<u32>,
    table: Vec<[f64; SEATS]>,
}

/// It changes no result, so a copy starts empty.
impl Clone for Pairs {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Pairs {
    /// The seats of `members`, which hold until the next call. There may be no more members than seats.
    #[inline(always)]
    pub fn seat(&mut self, members: &[u32], seats: &mut [u8]) {
        let mut any = 0;
        for (&member, seat) in members.iter().zip(&mut *seats) {
            *seat = self.seats.get(member as usize).copied().unwrap_or(UNSEATED);
            any |= *seat;
        }
        if any == UNSEATED {
            self.admit(members, seats);
        }
    }

    pub fn clear(&mut self) {
        self.seated.drain(..).for_each(|sample| self.seats[sample as usize] = UNSEATED);
        self.table.clear();
    }

    #[inline(never)]
    fn admit(&mut self, members: &[u32], seats: &mut [u8]) {
        if self.seated.len() + members.len() > SEATS {
            self.clear();
        }
        for (&member, seat) in members.iter().zip(seats) {
            self.seats.resize(self.seats.len().max(member as usize + 1), UNSEATED);
            let known = &mut self.seats[member as usize];
            if *known == UNSEATED {
                *known = self.seated.len() as u8;
                self.seated.push(member);
                self.table.push([UNKNOWN; SEATS]);
            }
            *seat = *known;
        }
    }

    /// ρ between the sample in seat `a` and those in other seats, by [`place`]. Negative until [`Self::work_out`].
    #[inline]
    pub fn row(&self, a: u8) -> &[f64; SEATS] {
        &self.table[usize::from(a)]
    }

    /// Fills in every pair among `seats`.
    pub fn work_out(&mut self, kernel: &Kernel, samples: &[Sample], seats: &[u8]) {
        let sample = |seat: u8| &samples[self.seated[place(seat)] as usize];
        for (i, &a) in seats.iter().enumerate() {
            for &b in &seats[..i] {
                if self.table[place(a)][place(b)] == UNKNOWN {
                    let correlation = sample(a).correlation(sample(b), kernel);
                    self.table[place(a)][place(b)] = correlation;
                    self.table[place(b)][place(a)] = correlation;
                }
            }
        }
    }
}

/// A seat as an index that needs no bounds check.
#[inline]
pub fn place(seat: u8) -> usize {
    usize::from(seat) % SEATS
}
