//! Places labels beside points, so that they cover neither each other nor anything else.

use crate::world::{Point, distance};

/// The low corner and the high one.
pub type Rectangle = [Point; 2];

/// How far from its point a label stands when nothing is in the way.
pub const NEAR: f64 = 11.0;
/// In order of preference: right, left, above, below, and then the diagonals.
const DIRECTIONS: [Point; 8] =
    [[1.0, 0.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 1.0], [0.7, -0.7], [-0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]];

pub struct Label {
    pub point: Point,
    pub size: [f64; 2],
}

pub fn around([x, y]: Point, [width, height]: [f64; 2]) -> Rectangle {
    [[x - width / 2.0, y - height / 2.0], [x + width / 2.0, y + height / 2.0]]
}

/// The area that both cover.
pub fn overlap(a: &Rectangle, b: &Rectangle) -> f64 {
    (0..2).map(|axis| (a[1][axis].min(b[1][axis]) - a[0][axis].max(b[0][axis])).max(0.0)).product()
}

/// The place in a rectangle that is nearest to `point`.
pub fn nearest([low, high]: &Rectangle, point: Point) -> Point {
    [0, 1].map(|axis| point[axis].max(low[axis]).min(high[axis]))
}

impl Label {
    /// Rings of places around its point, and then a column of them for when the rings are full.
    fn candidates(&self, [low, high]: Rectangle) -> impl Iterator<Item = Rectangle> {
        let point = self.point;
        let size = self.size;
        let rings = (0..6).flat_map(move |ring| {
            DIRECTIONS.map(|direction| {
                let side = |axis: usize| if direction[axis] == 0.0 { 0.0 } else { direction[axis].signum() };
                let reach = NEAR + 13.0 * f64::from(ring);
                [0, 1].map(|axis| point[axis] + reach * direction[axis] + side(axis) * size[axis] / 2.0)
            })
        });
        let rows = (0..((high[1] - low[1]) / size[1]) as usize).map(move |row| low[1] + (row as f64 + 0.5) * size[1]);
        let columns =
            rows.flat_map(move |y| [-1.5, -0.5, 0.5, 1.5].map(|side| [point[0] + side * (size[0] + NEAR), y]));
        let inside = move |centre: Point| {
            [0, 1].map(|axis| centre[axis].min(high[axis] - size[axis] / 2.0).max(low[axis] + size[axis] / 2.0))
        };
        rings.chain(columns).map(move |centre| around(inside(centre), size))
    }
}

/// Whether the line from `point` to its label runs through `other`.
fn leader_crosses(point: Point, label: &Rectangle, other: &Rectangle) -> bool {
    let end = nearest(label, point);
    let [enter, leave] = (0..2).fold([0.0, 1.0], |[enter, leave]: [f64; 2], axis| {
        let [a, b] = other.map(|corner| (corner[axis] - point[axis]) / (end[axis] - point[axis]));
        [enter.max(a.min(b)), leave.min(a.max(b))]
    });
    enter < leave
}

/// A rectangle inside `bounds` for each label. Each in turn takes its best place given the others, a few times over.
pub fn place(labels: &[Label], obstacles: &[Rectangle], bounds: Rectangle) -> Vec<Rectangle> {
    let mut placed: Vec<Option<Rectangle>> = vec![None; labels.len()];
    for (index, label) in (0..3).flat_map(|_| labels.iter().enumerate()) {
        placed[index] = None;
        let cost = |rank: usize, spot: &Rectangle| {
            let others = || placed.iter().zip(labels).filter_map(|(spot, label)| Some((spot.as_ref()?, label.point)));
            let covered: f64 = others().map(|other| other.0).chain(obstacles).map(|other| overlap(spot, other)).sum();
            let crossed = |&(other, point): &(&Rectangle, Point)| {
                leader_crosses(label.point, spot, other) || leader_crosses(point, other, spot)
            };
            let reach = |point: Point| distance(point, nearest(spot, point));
            // A label that is as near to another point as to its own would be taken for that one's.
            let rivals = labels.iter().filter(|other| other.point != label.point && reach(other.point) < NEAR + 3.0);
            let blocked = if covered > 0.0 { 1e4 + 10.0 * covered } else { 0.0 };
            let untidy = 60.0 * others().filter(crossed).count() as f64 + 25.0 * rivals.count() as f64;
            blocked + untidy + reach(label.point) + 0.6 * rank.min(48) as f64
        };
        let costed = label.candidates(bounds).enumerate().map(|(rank, spot)| (cost(rank, &spot), spot));
        placed[index] = costed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, spot)| spot);
    }
    placed.into_iter().flatten().collect()
}

#[test]
fn crowded_labels_stay_apart_and_inside() {
    let bounds = [[0.0, 0.0], [560.0, 320.0]];
    for (centre, spread) in [([280.0, 160.0], 0.0), ([555.0, 5.0], 0.3), ([10.0, 310.0], 0.5), ([400.0, 100.0], 6.0)] {
        let point = |k: f64| [centre[0] + spread * (k % 4.0), centre[1] + spread * k];
        let labels: Vec<Label> = (0..16).map(|k| Label { point: point(k.into()), size: [130.0, 15.0] }).collect();
        let markers: Vec<Rectangle> = labels.iter().map(|label| around(label.point, [14.0; 2])).collect();
        let placed = place(&labels, &markers, bounds);
        assert_eq!(placed.len(), labels.len());
        for (index, spot) in placed.iter().enumerate() {
            assert!((overlap(spot, &bounds) - 130.0 * 15.0).abs() < 1e-6, "{centre:?}");
            assert!(placed[..index].iter().chain(&markers).all(|other| overlap(spot, other) == 0.0), "{centre:?}");
        }
    }
}
