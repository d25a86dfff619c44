//! Colour maps, the two themes, and each agent's colour and shape.

use crate::util::chart::Tone;
use std::sync::LazyLock;

pub type Colour = [u8; 3];

pub const WHITE: Colour = [255; 3];
pub const BLACK: Colour = [22, 25, 31];

/// These match static/style/base.css.
#[derive(Clone, Copy, PartialEq)]
pub struct Theme {
    pub dark: bool,
    pub paper: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub line: Colour,
}

impl Theme {
    pub const fn new(dark: bool) -> Self {
        if dark {
            Self { dark, paper: [25, 28, 35], ink: [230, 233, 239], muted: [160, 168, 182], line: [48, 53, 64] }
        } else {
            Self { dark, paper: WHITE, ink: BLACK, muted: [88, 96, 110], line: [226, 229, 234] }
        }
    }

    pub fn tone(&self, tone: Tone) -> Colour {
        let by_theme = |light, dark| if self.dark { dark } else { light };
        match tone {
            Tone::Alone => by_theme([134, 142, 155], [140, 148, 162]),
            Tone::LIDGPR => by_theme([29, 99, 216], [104, 164, 255]),
            Tone::Method(_) => by_theme([217, 95, 2], [255, 152, 72]),
            Tone::Central => self.ink,
            Tone::Reference => by_theme([142, 68, 173], [203, 150, 240]),
            Tone::Agent(id) => agent_colour(id),
        }
    }
}

pub fn css([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
pub fn agent_colour(id: u32) -> Colour {
    let palette: [u32; 8] = [0xe69f00, 0x009e73, 0xcc79a7, 0x0072b2, 0xd55e00, 0x56b4e9, 0xdccb1e, 0x777777];
    let [_, red, green, blue] = palette[id as usize % 8].to_be_bytes();
    [red, green, blue]
}

/// SVG paths of about unit radius.
pub const SHAPES: [&str; 8] = [
    "M-1 0A1 1 0 1 0 1 0A1 1 0 1 0-1 0Z",
    "M-.88-.88H.88V.88H-.88Z",
    "M0-1.2L1.2.9H-1.2Z",
    "M0-1.25L1.25 0 0 1.25-1.25 0Z",
    "M0 1.2L1.2-.9H-1.2Z",
    "M-.45-1.1H.45V-.45H1.1V.45H.45V1.1H-.45V.45H-1.1V-.45H-.45Z",
    "M0-1.12L1.1-.32.68.96H-.68L-1.1-.32Z",
    "M0-1.3L.42-.5 1.25-.36.66.26.78 1.12 0 .72-.78 1.12-.66.26-1.25-.36-.42-.5Z",
];

/// Shapes shift by one after each eight agents, so that 64 agents all differ.
pub fn agent_shape(id: u32) -> usize {
    (id as usize % 8 + id as usize / 8) % 8
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ramp {
    Viridis,
    Magma,
    Diverging,
    Improvement,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Scale {
    pub ramp: Ramp,
    pub low: f64,
    pub high: f64,
}

impl Scale {
    /// Gives a value's RGBA, which for NaN is clear.
    pub fn colouring(self) -> impl Fn(f64) -> [u8; 4] {
        // Adding this leaves the nearest whole number in the low bits, far sooner than WebAssembly can convert it.
        const ROUNDER: f64 = (1u64 << 52) as f64;
        let (table, levels) = (self.ramp.table(), 255.0 / (self.high - self.low));
        move |value| {
            let level = ((value - self.low) * levels).clamp(0.0, 255.0) + ROUNDER;
            if value.is_nan() { [0; 4] } else { table[usize::from(level.to_bits() as u8)] }
        }
    }
}

impl Ramp {
    /// RGBA, from low to high.
    pub fn table(self) -> &'static [[u8; 4]; 256] {
        static TABLES: LazyLock<[[[u8; 4]; 256]; 4]> = LazyLock::new(|| {
            use colorous::{MAGMA, PURPLE_GREEN, RED_BLUE, VIRIDIS};
            // The field's map stops short of its darkest ends, so that trails and links show on it.
            [(VIRIDIS, 0.0, 1.0), (MAGMA, 0.0, 1.0), (RED_BLUE, 0.92, 0.08), (PURPLE_GREEN, 0.0, 1.0)].map(
                |(ramp, from, to)| {
                    std::array::from_fn(|level| {
                        let colour = ramp.eval_continuous(from + (to - from) * level as f64 / 255.0);
                        [colour.r, colour.g, colour.b, 255]
                    })
                },
            )
        });
        &TABLES[self as usize]
    }
}
