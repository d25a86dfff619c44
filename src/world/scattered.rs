//! Linear interpolation between scattered points, on their Delaunay triangulation.
//!
//! Four or more points on one circle, as in every cell of a lattice, can be triangulated in several ways. Which one
//! counts is settled here by a rule of our own, so that the field depends on the points alone and not on the library.

use super::{Point, between, grid::Domain, squared_distance};
use spade::{
    DelaunayTriangulation, HasPosition, HierarchyHintGenerator, Point2, PositionInTriangulation, Triangulation,
    handles::{FaceHandle, InnerTag},
    mitigate_underflow,
};

/// Loading in bulk takes quadratic time while all that it has loaded lies on one line.
const LONGEST_BULK_LINE: usize = 500;

#[derive(Clone, Copy)]
struct Node {
    at: Point,
    value: f64,
    /// Its place in the order of distance from the points' mean.
    rank: usize,
}

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.at.into()
    }
}

type Mesh = DelaunayTriangulation<Node, (), (), (), HierarchyHintGenerator<f64>>;

enum Layout {
    /// All on one line, in their order along it.
    Line(Vec<Node>),
    Plane(Box<Mesh>),
}

/// Positions are kept relative to a corner and in units of the extent, so map coordinates lose nothing.
pub struct Scattered {
    layout: Layout,
    origin: Point,
    scale: f64,
    centre: Point,
}

impl Scattered {
    /// Points at the same position are averaged.
    pub fn new(points: &[[f64; 3]]) -> Self {
        let extent = Domain::around(points.iter().map(|p| [p[0], p[1]]));
        let origin = [extent.x[0], extent.y[0]];
        let scale = if extent.span() > 0.0 { extent.span() } else { 1.0 };
        let mut sorted: Vec<(Point, f64)> =
            points.iter().map(|p| (in_range([0, 1].map(|axis| (p[axis] - origin[axis]) / scale)), p[2])).collect();
        sorted.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let mean = |same: &[(Point, f64)]| same.iter().map(|(_, value)| value).sum::<f64>() / same.len() as f64;
        let mut nodes: Vec<Node> =
            sorted.chunk_by(|a, b| a.0 == b.0).map(|same| Node { at: same[0].0, value: mean(same), rank: 0 }).collect();
        let share = 1.0 / nodes.len() as f64;
        let centre = [0, 1].map(|axis| nodes.iter().map(|node| node.at[axis]).sum::<f64>() * share);
        if line_length(&nodes) == nodes.len() {
            return Self { layout: Layout::Line(nodes), origin, scale, centre };
        }
        // Of equally far points, the one with the lower x, then y, ranks as the farther.
        nodes.reverse();
        nodes.sort_by(|a, b| squared_distance(a.at, centre).total_cmp(&squared_distance(b.at, centre)));
        nodes.iter_mut().enumerate().for_each(|(rank, node)| node.rank = rank);
        Self { layout: Layout::Plane(Box::new(triangulate(nodes))), origin, scale, centre }
    }

    /// `None` outside the hull. Points on one line have no hull, so there the nearest point's value holds everywhere.
    pub fn value(&self, at: Point) -> Option<f64> {
        let at = in_range([0, 1].map(|axis| ((at[axis] - self.origin[axis]) / self.scale).clamp(-1e9, 1e9)));
        match &self.layout {
            Layout::Line(nodes) => {
                // Along a line the distance falls and then rises.
                let farther = |k: usize| squared_distance(nodes[k].at, at) > squared_distance(nodes[k + 1].at, at);
                let mut low = 0;
                let mut high = nodes.len().checked_sub(1)?;
                while low < high {
                    let middle = low.midpoint(high);
                    if farther(middle) { low = middle + 1 } else { high = middle }
                }
                Some(nodes[low].value)
            }
            // Rounding can put a point of the hull's edge just outside it.
            Layout::Plane(mesh) => interpolate(mesh, at)
                .or_else(|| interpolate(mesh, in_range(between(at, self.centre, 1e-9))))
                .filter(|value| value.is_finite()),
        }
    }
}

/// Without the tiny numbers that the triangulation refuses, and without −0.
fn in_range(at: Point) -> Point {
    let Point2 { x, y } = mitigate_underflow(at.into());
    [x + 0.0, y + 0.0]
}

fn coordinates([x, y]: Point) -> robust::Coord<f64> {
    robust::Coord { x, y }
}

/// Twice the area of a triangle, positive if its corners run anticlockwise. The sign is exact.
fn area(a: Point, b: Point, c: Point) -> f64 {
    robust::orient2d(coordinates(a), coordinates(b), coordinates(c))
}

/// How many of the first nodes lie on one line.
fn line_length(nodes: &[Node]) -> usize {
    let [a, b, ..] = nodes else { return nodes.len() };
    nodes.iter().take_while(|node| area(a.at, b.at, node.at) == 0.0).count()
}

/// `nodes` are in order of rank, and not all on one line. Neither way can fail, as all coordinates lie in [0, 1].
fn triangulate(mut nodes: Vec<Node>) -> Mesh {
    let line = line_length(&nodes);
    if line <= LONGEST_BULK_LINE {
        return Mesh::bulk_load(nodes).unwrap_or_default();
    }
    // A true triangle first, and then the rest from coarse to fine.
    nodes.swap(2, line);
    nodes[3..].sort_by_key(|node| (node.rank as u32).reverse_bits());
    let mut mesh = Mesh::new();
    nodes.into_iter().for_each(|node| _ = mesh.insert(node));
    mesh
}

fn interpolate(mesh: &Mesh, at: Point) -> Option<f64> {
    let face = match mesh.locate(at.into()) {
        PositionInTriangulation::OnVertex(vertex) => return Some(mesh.vertex(vertex).data().value),
        PositionInTriangulation::OnFace(face) => mesh.face(face),
        PositionInTriangulation::OnEdge(edge) => {
            let edge = mesh.directed_edge(edge);
            edge.face().as_inner().or(edge.rev().face().as_inner())?
        }
        _ => return None,
    };
    let [a, b, c] = triangle_around(cell_of(face), at);
    let weights = [area(at, b.at, c.at), area(a.at, at, c.at), area(a.at, b.at, at)];
    let total: f64 = weights.iter().sum();
    Some(weights.iter().zip([a, b, c]).map(|(weight, node)| weight / total * node.value).sum())
}

/// Every node on the circle through the face's corners, anticlockwise. All Delaunay triangulations share this polygon.
fn cell_of(face: FaceHandle<'_, InnerTag, Node, (), (), ()>) -> Vec<Node> {
    let [a, b, c] = face.vertices().map(|vertex| coordinates(vertex.data().at));
    let mut sides = face.adjacent_edges().into_iter().rev().collect::<Vec<_>>();
    let mut cell = Vec::new();
    while let Some(side) = sides.pop() {
        match side.rev().opposite_vertex() {
            Some(beyond) if robust::incircle(a, b, c, coordinates(beyond.data().at)) == 0.0 => {
                sides.extend([side.rev().prev(), side.rev().next()]);
            }
            _ => cell.push(*side.from().data()),
        }
    }
    cell
}

/// The rule: the corner of the highest rank is cut off first, as a triangle with its two neighbours.
fn triangle_around(mut cell: Vec<Node>, at: Point) -> [Node; 3] {
    loop {
        let count = cell.len();
        let last = (0..cell.len()).max_by_key(|&k| cell[k].rank).unwrap_or(0);
        let [before, corner, after] = [count - 1, 0, 1].map(|offset| cell[(last + offset) % count]);
        if count == 3 || area(after.at, before.at, at) >= 0.0 {
            return [before, corner, after];
        }
        cell.remove(last);
    }
}

#[cfg(test)]
mod tests;
