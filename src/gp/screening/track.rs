//! The samples of one author.

use crate::gp::Sample;

/// Their places in a list, in order of step. There is at least one.
pub struct Track {
    pub author: u32,
    pub places: Vec<usize>,
}

impl Track {
    pub fn all(samples: &[Sample]) -> Vec<Self> {
        let mut order: Vec<usize> = (0..samples.len()).collect();
        order.sort_by_key(|&place| (samples[place].agent, samples[place].step));
        let tracks = order.chunk_by(|&a, &b| samples[a].agent == samples[b].agent);
        tracks.map(|places| Self { author: samples[places[0]].agent, places: places.into() }).collect()
    }

    /// The onset of a fault that shows from this place in the track. One that shows from the start may be older still.
    pub fn onset(&self, samples: &[Sample], first: usize) -> u32 {
        if first == 0 { 0 } else { samples[self.places[first]].step }
    }
}
