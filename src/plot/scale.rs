//! Colour scales: from a value to a colour.

use super::colours::{Colour, hex};
use std::{cell::RefCell, rc::Rc};

/// The colours in a scale's table. A scale that favours small values needs more than 256.
pub const LEVELS: usize = 1024;
const KEPT_TABLES: usize = 12;

/// From deep water to sunlit hills. It grows lighter throughout, and has no grey that could pass for fog.
const LANDSCAPE: [u32; 8] = [0x1c2a66, 0x1f4f96, 0x217cab, 0x2ea5a6, 0x68c295, 0xb0d77f, 0xebdf6e, 0xffe98f];
/// From sure to unsure, which ends near the colour of fog.
const VARIANCE: [u32; 6] = [0x22104f, 0x52258f, 0x8a4bb5, 0xbd80c9, 0xdfb9dc, 0xf1ebf2];
/// From right to wrong.
const ERROR: [u32; 6] = [0xfff8ea, 0xfdd9a0, 0xf9a05c, 0xe65a3b, 0xad1d3c, 0x520a32];

#[derive(Clone, Copy, PartialEq)]
pub enum Ramp {
    /// The field, and every estimate of it.
    Landscape,
    Variance,
    Error,
    /// Purple below zero and green above.
    Improvement,
}

impl Ramp {
    fn colour(self, share: f64) -> Colour {
        let stops: &[u32] = match self {
            Self::Landscape => &LANDSCAPE,
            Self::Variance => &VARIANCE,
            Self::Error => &ERROR,
            Self::Improvement => return colorous::PURPLE_GREEN.eval_continuous(share).into_array(),
        };
        let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
        let below = (place as usize).min(stops.len() - 2);
        let [from, to] = [stops[below], stops[below + 1]].map(|stop| hex(stop).map(f64::from));
        [0, 1, 2].map(|part| (from[part] + (place - below as f64) * (to[part] - from[part])).round() as u8)
    }
}

/// Opaque pixels in the byte order of `ImageData`, for evenly spaced values from low to high.
pub type Table = [u32; LEVELS];

#[derive(Clone, Copy, PartialEq)]
pub struct Scale {
    pub ramp: Ramp,
    pub low: f64,
    pub high: f64,
    /// A value's share of the range is raised to this. Below 1, small values get more of the colours.
    pub power: f64,
}

impl Scale {
    pub fn linear(ramp: Ramp, [low, high]: [f64; 2]) -> Self {
        Self { ramp, low, high, power: 1.0 }
    }

    /// Where a value lies along the ramp, from 0 to 1.
    pub fn position(&self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0).powf(self.power)
    }

    /// The inverse of [`Self::position`].
    pub fn value(&self, position: f64) -> f64 {
        self.low + (self.high - self.low) * position.powf(1.0 / self.power)
    }

    pub fn colour(&self, value: f64) -> Colour {
        self.ramp.colour(self.position(value))
    }

    pub(super) fn table(&self) -> Rc<Table> {
        thread_local! {
            static KEPT: RefCell<Vec<(Scale, Rc<Table>)>> = const { RefCell::new(Vec::new()) };
        }
        let key = Self { low: 0.0, high: (LEVELS - 1) as f64, ..*self };
        KEPT.with_borrow_mut(|kept| {
            if let Some((_, table)) = kept.iter().find(|(scale, _)| *scale == key) {
                return table.clone();
            }
            let table = Rc::new(std::array::from_fn(|level| pixel(key.colour(level as f64))));
            kept.truncate(KEPT_TABLES);
            kept.insert(0, (key, table.clone()));
            table
        })
    }
}

pub fn pixel([red, green, blue]: Colour) -> u32 {
    u32::from_le_bytes([red, green, blue, 255])
}
