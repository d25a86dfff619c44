//! Linear interpolation between scattered points, on their Delaunay triangulation.

use super::{Point, between, grid::Domain};
use spade::{
    DelaunayTriangulation, FloatTriangulation, HasPosition, HierarchyHintGenerator, Point2, Triangulation,
    mitigate_underflow,
};

struct Node(Point2<f64>, f64);

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.0
    }
}

/// Positions are kept relative to a corner and in units of the extent, so map coordinates lose nothing.
pub struct Scattered {
    /// Searches start from a hierarchy. Starting from the last one would let earlier queries settle ties.
    mesh: DelaunayTriangulation<Node, (), (), (), HierarchyHintGenerator<f64>>,
    origin: Point,
    scale: f64,
    centre: Point,
}

impl Scattered {
    /// Points at the same position are averaged.
    pub fn new(points: &[[f64; 3]]) -> Self {
        let extent = Domain::around(points.iter().map(|p| [p[0], p[1]]));
        let (origin, scale) = ([extent.x[0], extent.y[0]], if extent.span() > 0.0 { extent.span() } else { 1.0 });
        let mut sorted: Vec<[f64; 3]> =
            points.iter().map(|p| [(p[0] - origin[0]) / scale + 0.0, (p[1] - origin[1]) / scale + 0.0, p[2]]).collect();
        sorted.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let nodes: Vec<Node> = sorted
            .chunk_by(|a, b| a[..2] == b[..2])
            .map(|same| {
                let mean = same.iter().map(|p| p[2]).sum::<f64>() / same.len() as f64;
                Node(mitigate_underflow(Point2::new(same[0][0], same[0][1])), mean)
            })
            .collect();
        let centre = [0, 1].map(|axis| sorted.iter().map(|p| p[axis]).sum::<f64>() / sorted.len() as f64);
        // Loading fails only for coordinates out of range, and these lie in [0, 1].
        Self { mesh: DelaunayTriangulation::bulk_load(nodes).unwrap_or_default(), origin, scale, centre }
    }

    /// `None` outside the hull. Points on one line have no hull, so there the nearest point's value holds everywhere.
    pub fn value(&self, at: Point) -> Option<f64> {
        let local = [0, 1].map(|axis| ((at[axis] - self.origin[axis]) / self.scale).clamp(-1e9, 1e9));
        let place = |[x, y]: Point| mitigate_underflow(Point2::new(x, y));
        if self.mesh.all_vertices_on_line() {
            return self.mesh.nearest_neighbor(place(local)).map(|vertex| vertex.data().1);
        }
        let interpolate = |at| self.mesh.barycentric().interpolate(|vertex| vertex.data().1, place(at));
        // Rounding can put a point of the hull's edge just outside it.
        interpolate(local).or_else(|| interpolate(between(local, self.centre, 1e-9))).filter(|value| value.is_finite())
    }
}
