//! Longitude and latitude to kilometres.

use super::number;
use crate::{scenario::Labels, world::Point};
use libm::{atan2, hypot, sincos};

/// The Earth's mean radius in kilometres.
const RADIUS: f64 = 6371.0088;
const PREFIXES: [&str; 2] = ["km east of ", "km north of "];

/// The azimuthal equidistant projection of a sphere, which has no seam at 180° and no trouble at the poles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    /// Longitude and latitude, to a hundredth of a degree so that the axis labels give it exactly.
    centre: Point,
}

impl Projection {
    /// Centred on the mean direction of `places`.
    pub fn about(places: impl Iterator<Item = Point>) -> Self {
        let [x, y, z] = places.fold([0.0; 3], |[x, y, z], place| {
            let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = place.map(|angle| sincos(angle.to_radians()));
            [x + cos_lat * cos_lon, y + cos_lat * sin_lon, z + sin_lat]
        });
        Self { centre: [atan2(y, x), atan2(z, hypot(x, y))].map(|angle| (100.0 * angle.to_degrees()).round() / 100.0) }
    }

    pub fn labels(&self) -> [String; 2] {
        [0, 1].map(|axis| {
            let side = [["E", "W"], ["N", "S"]][axis][usize::from(self.centre[axis] < 0.0)];
            format!("{}{}°{side}", PREFIXES[axis], self.centre[axis].abs())
        })
    }

    /// The inverse of [`Self::labels`].
    pub fn of_labels(labels: &Labels) -> Option<Self> {
        let angle = |label: &str, prefix| {
            Some(number::read(label.strip_prefix(prefix)?).value(false)).filter(|angle| angle.abs() <= 180.0)
        };
        Some(Self { centre: [angle(&labels.x, PREFIXES[0])?, angle(&labels.y, PREFIXES[1])?] })
    }

    /// To the millimetre, which keeps the saved numbers short.
    pub fn kilometres(&self, [longitude, latitude]: Point) -> Point {
        let (sin_lon, cos_lon) = sincos((longitude - self.centre[0]).to_radians());
        let [(sin_lat, cos_lat), (sin_0, cos_0)] = [latitude, self.centre[1]].map(|angle| sincos(angle.to_radians()));
        let (east, north) = (cos_lat * sin_lon, cos_0 * sin_lat - sin_0 * cos_lat * cos_lon);
        let arc = atan2(hypot(east, north), sin_0 * sin_lat + cos_0 * cos_lat * cos_lon);
        let (sine, cosine) = sincos(atan2(east, north));
        [sine, cosine].map(|share| (1e6 * RADIUS * arc * share).round() / 1e6)
    }
}
