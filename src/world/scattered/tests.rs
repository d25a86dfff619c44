use super::*;

/// Uneven values at the nodes of a lattice that `keep` accepts.
fn lattice(columns: i32, rows: i32, keep: impl Fn(i32, i32) -> bool) -> Vec<[f64; 3]> {
    let nodes = (0..columns).flat_map(|x| (0..rows).map(move |y| (x, y))).filter(|&(x, y)| keep(x, y));
    nodes.map(|(x, y)| [x, y, (7 * x * x + 13 * y + 5 * x * y) % 17].map(f64::from)).collect()
}

#[test]
fn a_lattice_gives_one_field_however_its_ties_were_triangulated() {
    let on_a_circle = |x: i32, y: i32| (x - 8).pow(2) + (y - 8).pow(2) == 65;
    for points in [lattice(9, 7, |_, _| true), lattice(9, 9, |x, y| (x * y + x) % 5 != 1), lattice(17, 17, on_a_circle)]
    {
        let Layout::Plane(mesh) = Scattered::new(&points).layout else { panic!("the points span the plane") };
        let mut nodes: Vec<Node> = mesh.vertices().map(|vertex| *vertex.data()).collect();
        nodes.sort_by_key(|node| node.rank * 37 % 101);
        let mut other = Mesh::new();
        nodes.into_iter().for_each(|node| _ = other.insert(node));
        let mut split_otherwise = 0;
        for k in 0..2000 {
            let at = [0.754_877_666, 0.569_840_291].map(|stride| (0.3 + f64::from(k) * stride).fract());
            assert_eq!(interpolate(&mesh, at), interpolate(&other, at));
            let corners = |mesh: &Mesh| match mesh.locate(at.into()) {
                PositionInTriangulation::OnFace(face) => mesh.face(face).vertices().map(|v| v.data().rank).iter().sum(),
                _ => 0,
            };
            split_otherwise += usize::from(corners(&mesh) != corners(&other));
        }
        assert!(split_otherwise > 100, "the two meshes must differ for this to test anything");
    }
}

#[test]
fn a_cell_is_cut_along_the_diagonal_that_avoids_its_outermost_corner() {
    let mut points = lattice(3, 3, |_, _| true);
    points.iter_mut().for_each(|point| point[2] = if point[..2] == [1.0, 1.0] { 1.0 } else { 0.0 });
    let field = Scattered::new(&points);
    for (at, expected) in [([0.5, 0.5], 0.0), ([1.5, 0.5], 0.0), ([1.75, 1.75], 0.0), ([0.75, 1.25], 0.5)] {
        assert_eq!(field.value(at), Some(expected), "at {at:?}");
    }
}

#[test]
fn points_on_a_line_give_the_nearest_value() {
    let points: Vec<_> = (0..=1024).map(|k| [k, 1024 - k, k].map(f64::from)).collect();
    let field = Scattered::new(&points);
    for (at, expected) in [([-50.0, 2000.0], 0.0), ([3.0, 3.0], 512.0), ([7.5, 1016.5], 7.0), ([5e3, 0.0], 1024.0)] {
        assert_eq!(field.value(at), Some(expected), "at {at:?}");
    }
    assert_eq!(Scattered::new(&[[1.0, 2.0, 3.0]]).value([9.0, 9.0]), Some(3.0));
}

#[test]
fn a_long_line_and_one_more_point_give_a_plane() {
    let plane = |x: f64, y: f64| [x, y, 2.0 * x - y];
    let points: Vec<_> = (0..2000).map(|k| plane(f64::from(k), 0.0)).chain([plane(1000.0, 2000.0)]).collect();
    let field = Scattered::new(&points);
    assert!((field.value([700.25, 300.0]).unwrap() - 1100.5).abs() < 1e-9);
    assert_eq!(field.value([10.0, 300.0]), None);
}
