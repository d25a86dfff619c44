//! Cuts what the touched anchors serve into pieces of one vector's width, so that the scorer's loop has no branch.

use super::{
    anchors::Anchors,
    tables::{Tables, WIDTH},
};

/// For each set of lanes, given as bits: a mask with every bit in those lanes.
pub const LANE_MASKS: [[u64; WIDTH]; 1 << WIDTH] = {
    let (mut masks, mut k) = ([[0; WIDTH]; 1 << WIDTH], 0);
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
        let (nx, width, last) = (tables.grid.nx(), tables.correlations_width(), tables.grid.len() - WIDTH);
        self.pieces.resize(self.pieces.len().max(tables.grid.len()), Piece::default());
        self.ends.clear();
        let (pieces, mut count) = (&mut self.pieces[..], 0);
        for &k in &self.anchors {
            let origin = tables.correlation_at(k as usize, [0, 0]);
            anchors.visit_served(tables, k as usize, |span| {
                let (mut point, end) = (span.row * nx + span.columns.start, span.row * nx + span.columns.end);
                let to_table = origin + span.row * (width - nx);
                loop {
                    // The last piece of the grid starts early, so that it stays inside the maps.
                    let (first, served) = (point.min(last), (end - point).min(WIDTH));
                    let lanes = ((1u32 << served) - 1) << (point - first);
                    pieces[count] =
                        Piece { point: first as u32, correlation: (first + to_table) as u32, lanes: lanes as u8 };
                    (count, point) = (count + 1, point + WIDTH);
                    if point >= end {
                        break;
                    }
                }
            });
            self.ends.push(count as u32);
        }
    }
}
