//! Cuts what the touched anchors serve into pieces of one vector's width, so that the scorer's loop has no branch.

use crate::{
    gp::changes::Span,
    methods::lidgpr::{
        anchors::Anchors,
        tables::{Tables, WIDTH},
    },
};

const ALL_LANES: u8 = (1 << WIDTH) - 1;

/// For each set of lanes, given as bits: a mask with every bit in those lanes.
pub const LANE_MASKS: [[u64; WIDTH]; 1 << WIDTH] = {
    let mut masks = [[0; WIDTH]; 1 << WIDTH];
    let mut k = 0;
    while k < WIDTH << WIDTH {
        masks[k / WIDTH][k % WIDTH] = ((k / WIDTH) as u64 >> (k % WIDTH) & 1).wrapping_neg();
        k += 1;
    }
    masks
};

/// [`WIDTH`] adjacent test points.
#[derive(Clone, Copy, Debug, Default)]
pub struct Piece {
    /// The first of them, and where the table has ρ from the anchor to it.
    pub point: u32,
    pub correlation: u32,
    /// A bit for each one that the anchor serves.
    pub lanes: u8,
}

/// The shared points whose sums are out of date.
#[derive(Debug, Default)]
pub struct Stale {
    pub anchors: Vec<u32>,
    /// The pieces of all of them, and where each one's end.
    pub pieces: Vec<Piece>,
    pub ends: Vec<u32>,
}

impl Stale {
    #[inline(never)]
    pub fn list(&mut self, anchors: &mut Anchors, tables: &Tables) {
        anchors.take_touched(&mut self.anchors);
        let nx = tables.grid.nx();
        let width = tables.correlations_width();
        let last = (tables.grid.len() - WIDTH) as u32;
        self.pieces.resize(self.pieces.len().max(tables.grid.len()), Piece::default());
        self.ends.clear();
        let pieces = &mut self.pieces[..];
        let mut count = 0;
        for &k in &self.anchors {
            let origin = tables.correlation_at(k as usize, [0, 0]);
            let first = count;
            anchors.visit_served(
                tables,
                k as usize,
                #[inline(always)]
                |Span { row, columns }| {
                    let point = row * nx + columns.start;
                    let correlation = origin + row * width + columns.start;
                    let mut piece = Piece { point: point as u32, correlation: correlation as u32, lanes: ALL_LANES };
                    let mut left = columns.end - columns.start;
                    while left > WIDTH {
                        pieces[count] = piece;
                        piece.point += WIDTH as u32;
                        piece.correlation += WIDTH as u32;
                        count += 1;
                        left -= WIDTH;
                    }
                    pieces[count] = Piece { lanes: ALL_LANES >> (WIDTH - left), ..piece };
                    count += 1;
                },
            );
            // At the end of the grid a piece starts early, so that it stays inside the maps.
            for piece in pieces[first..count].iter_mut().rev().take_while(|piece| piece.point > last) {
                let early = piece.point - last;
                *piece = Piece { point: last, correlation: piece.correlation - early, lanes: piece.lanes << early };
            }
            self.ends.push(count as u32);
        }
    }
}
