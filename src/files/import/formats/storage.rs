//! How a binary format stores one number.

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy)]
pub struct Storage {
    pub kind: Kind,
    pub bits: usize,
    is_big_endian: bool,
}

impl Storage {
    /// `None` for a size that is not read.
    pub fn new(kind: Kind, bits: usize, is_big_endian: bool) -> Option<Self> {
        let is_read = matches!((kind, bits), (_, 16 | 32 | 64) | (Kind::Signed, 8) | (Kind::Unsigned, 1..16));
        is_read.then_some(Self { kind, bits, is_big_endian })
    }

    /// The bits of one of the numbers in `bytes`. Those that fill no whole bytes are packed from the highest bit down.
    pub fn raw(self, bytes: &[u8], index: usize) -> u64 {
        let push = |raw: u64, byte: &u8| raw << 8 | u64::from(*byte);
        if !self.bits.is_multiple_of(8) {
            let bit = |place: usize| u64::from(bytes[place / 8] >> (7 - place % 8) & 1);
            return (index * self.bits..(index + 1) * self.bits).fold(0, |raw, place| raw << 1 | bit(place));
        }
        let own = bytes[index * (self.bits / 8)..][..self.bits / 8].iter();
        if self.is_big_endian { own.fold(0, push) } else { own.rev().fold(0, push) }
    }

    /// Bits beyond the number's own do not count.
    pub fn value(self, raw: u64) -> f64 {
        let spare = 64 - self.bits;
        match (self.kind, self.bits) {
            (Kind::Unsigned, _) => (raw << spare >> spare) as f64,
            (Kind::Signed, _) => ((raw << spare) as i64 >> spare) as f64,
            (Kind::Float, 16) => half::f16::from_bits(raw as u16).to_f64(),
            (Kind::Float, 32) => f32::from_bits(raw as u32).into(),
            (Kind::Float, _) => f64::from_bits(raw),
        }
    }

    pub fn is_single(self) -> bool {
        self.kind == Kind::Float && self.bits == 32
    }
}
