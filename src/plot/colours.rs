//! The two themes, and each agent's colour and shape.

use crate::chart::Tone;

pub type Colour = [u8; 3];

pub const WHITE: Colour = [255; 3];
pub const BLACK: Colour = [20, 24, 33];

/// A colour for each method in the registry, in the light theme and the dark.
const METHODS: [[u32; 2]; 8] = [
    [0x1a5fd0, 0x7db0ff],
    [0xc85500, 0xff9848],
    [0x0b8457, 0x4fd39b],
    [0xc2307f, 0xff8ac2],
    [0x8f7400, 0xe3c94a],
    [0x00819b, 0x55d3e8],
    [0x6b4fd6, 0xb3a1ff],
    [0x8a5a3c, 0xd2a686],
];

pub const fn hex(code: u32) -> Colour {
    let [_, red, green, blue] = code.to_be_bytes();
    [red, green, blue]
}

pub fn css([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// These match static/style/base.css.
#[derive(Clone, Copy, PartialEq)]
pub struct Theme {
    pub dark: bool,
    pub paper: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub line: Colour,
    /// What a learned map fades into where its agent is unsure.
    pub fog: Colour,
}

impl Theme {
    pub const fn new(dark: bool) -> Self {
        let [paper, ink, muted, line, fog] = if dark {
            [0x12151c, 0xe8ebf1, 0xa2aab8, 0x2b303b, 0x2e333e]
        } else {
            [0xffffff, 0x141821, 0x596171, 0xe3e6eb, 0xe6e8ed]
        };
        Self { dark, paper: hex(paper), ink: hex(ink), muted: hex(muted), line: hex(line), fog: hex(fog) }
    }

    pub fn tone(&self, tone: Tone) -> Colour {
        let by_theme = |light, dark| hex(if self.dark { dark } else { light });
        match tone {
            Tone::Alone => by_theme(0x737b89, 0x929aa8),
            Tone::Method(place) => by_theme(METHODS[place % METHODS.len()][0], METHODS[place % METHODS.len()][1]),
            Tone::Central => self.ink,
            Tone::Reference => by_theme(0x8e44ad, 0xcb96f0),
            Tone::Agent(id) => agent_colour(id),
        }
    }
}

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
pub fn agent_colour(id: u32) -> Colour {
    hex([0xe69f00, 0x009e73, 0xcc79a7, 0x0072b2, 0xd55e00, 0x56b4e9, 0xdccb1e, 0x777777][id as usize % 8])
}

/// SVG paths of about unit radius.
pub const SHAPES: [&str; 8] = [
    "M-1 0A1 1 0 1 0 1 0A1 1 0 1 0-1 0Z",
    "M-.88-.88H.88V.88H-.88Z",
    "M0-1.35L1.25.82H-1.25Z",
    "M0-1.25L1.25 0 0 1.25-1.25 0Z",
    "M0 1.35L1.25-.82H-1.25Z",
    "M-.45-1.1H.45V-.45H1.1V.45H.45V1.1H-.45V.45H-1.1V-.45H-.45Z",
    "M0-1.12L1.1-.32.68.96H-.68L-1.1-.32Z",
    "M0-1.3L.42-.5 1.25-.36.66.26.78 1.12 0 .72-.78 1.12-.66.26-1.25-.36-.42-.5Z",
];

/// Shapes shift by one after each eight agents, so that 64 agents all differ.
pub fn agent_shape(id: u32) -> usize {
    (id as usize % 8 + id as usize / 8) % 8
}
