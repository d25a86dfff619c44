//! Who talks to whom in an imported team.

use crate::{
    network::{Links, Network},
    world::{Point, grid::Domain, squared_distance},
};
use spade::{DelaunayTriangulation, Point2, Triangulation};
use std::collections::BTreeSet;

fn two_way(two_way: Vec<[usize; 2]>) -> Network {
    Network::Links { phases: vec![Links { two_way, one_way: Vec::new() }] }
}

/// A large ring gets chords too, or news would take longer than the run to go round.
pub fn ring(agents: usize) -> Network {
    let strides = [1].into_iter().chain((agents > 6).then(|| agents.isqrt()));
    let links = strides.flat_map(|stride| (0..agents).map(move |agent| [agent, (agent + stride) % agents]));
    two_way(links.take(if agents < 3 { agents - 1 } else { usize::MAX }).collect())
}

/// The edges of the Delaunay triangles, without those that pass close by a third station. They connect all.
pub fn neighbours(stations: &[Point]) -> Network {
    let extent = Domain::around(stations.iter().copied());
    let mut mesh = DelaunayTriangulation::<Point2<f64>>::new();
    let mut owners = Vec::new();
    let mut links = BTreeSet::new();
    for (station, [x, y]) in stations.iter().enumerate() {
        // On a lattice of whole numbers, every coordinate is one that the triangulation takes.
        let [x, y] = [x - extent.x[0], y - extent.y[0]].map(|part| (1e9 * part / extent.span()).round().max(0.0));
        match mesh.insert(Point2::new(x, y)).map_or(0, |vertex| vertex.index()) {
            vertex if vertex == owners.len() => owners.push(station),
            vertex => _ = links.insert([owners[vertex], station]),
        }
    }
    for edge in mesh.undirected_edges() {
        let [a, b] = edge.vertices().map(|vertex| owners[vertex.fix().index()]);
        // The angle at that station is over 135°.
        let is_between = |&third: &Point| {
            let [first, second] = [a, b].map(|end| squared_distance(stations[end], third));
            let whole = squared_distance(stations[a], stations[b]);
            first.min(second) > 1e-12 * whole && whole > first + second + (2.0 * first * second).sqrt()
        };
        if !stations.iter().any(is_between) {
            links.insert([a.min(b), a.max(b)]);
        }
    }
    two_way(links.into_iter().collect())
}

/// The most hops that news needs from one agent to another.
pub fn diameter(network: &Network, agents: usize) -> usize {
    let graph = network.graphs(agents).swap_remove(0);
    let farthest = |from: usize| {
        let mut reached = BTreeSet::from([from]);
        let mut front = vec![from];
        let mut hops = 0;
        loop {
            front =
                front.iter().flat_map(|&agent| graph.speakers(agent)).filter(|&next| reached.insert(next)).collect();
            if front.is_empty() {
                return hops;
            }
            hops += 1;
        }
    };
    (0..agents).map(farthest).max().unwrap_or(0)
}
