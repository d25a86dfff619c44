//! Where a scenario's x and y lie on the Earth, so that results can go back to the user's own coordinates.

use crate::{
    error::{Result, count_within, within},
    world::Point,
};
use libm::{atan2, cos, hypot, sincos};
use serde::{Deserialize, Serialize};

/// The Earth's mean radius in kilometres.
pub const RADIUS: f64 = 6371.0088;
const PREFIXES: [&str; 2] = ["km east of ", "km north of "];
/// The most entries in each part of [`Projection::GeoKeys`].
const KEYS: usize = 4_000;
/// The range of EPSG codes.
const CODES: [usize; 2] = [1_024, 32_766];

/// A centre is longitude and latitude in degrees.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Projection {
    /// Kilometres on a sphere, true from the centre. It has no seam at 180° and no trouble at the poles.
    AzimuthalEquidistant { centre: Point },
    /// Kilometres in proportion to degrees, true along the centre's parallel. A grid in degrees stays a grid.
    Equirectangular {
        centre: Point,
        /// The EPSG code of the degrees, unless they are those of WGS 84.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        datum: Option<u16>,
    },
    /// x and y are those of a projected system in the EPSG register.
    Epsg { code: u16 },
    /// A system without such a code, as the three GeoTIFF tags that describe it.
    GeoKeys { directory: Vec<u16>, numbers: Vec<f64>, text: String },
}

/// To a hundredth of a degree, so that the axis labels give it exactly.
fn short(centre: Point) -> Point {
    centre.map(|angle| (100.0 * angle).round() / 100.0)
}

/// Into the range from −180° up to 180°.
fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 { longitude } else { (longitude + 180.0).rem_euclid(360.0) - 180.0 }
}

impl Projection {
    /// Azimuthal equidistant, centred on the mean direction of `places`.
    pub fn about(places: impl Iterator<Item = Point>) -> Self {
        let [x, y, z] = places.fold([0.0; 3], |[x, y, z], place| {
            let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = place.map(|angle| sincos(angle.to_radians()));
            [x + cos_lat * cos_lon, y + cos_lat * sin_lon, z + sin_lat]
        });
        Self::AzimuthalEquidistant { centre: short([atan2(y, x), atan2(z, hypot(x, y))].map(f64::to_degrees)) }
    }

    /// Equirectangular, about the middle of a grid.
    pub fn of_grid([longitude, latitude]: Point, datum: Option<u16>) -> Self {
        Self::Equirectangular { centre: short([wrapped(longitude), latitude.clamp(-89.0, 89.0)]), datum }
    }

    /// A scenario without the key may still name its centre in its labels.
    pub fn of_labels([x, y]: [&str; 2]) -> Option<Self> {
        let angle = |label: &str, axis: usize| {
            let (size, side) = label.strip_prefix(PREFIXES[axis])?.split_once('°')?;
            let size = size.parse::<f64>().ok().filter(|size| size.abs() <= [180.0, 90.0][axis])?;
            Some(if matches!(side, "W" | "S") { -size } else { size })
        };
        Some(Self::AzimuthalEquidistant { centre: [angle(x, 0)?, angle(y, 1)?] })
    }

    /// `None` unless x and y are kilometres from a centre.
    pub fn centre(&self) -> Option<Point> {
        match *self {
            Self::AzimuthalEquidistant { centre } | Self::Equirectangular { centre, .. } => Some(centre),
            _ => None,
        }
    }

    /// What to call x and y.
    pub fn labels(&self) -> Option<[String; 2]> {
        let centre = self.centre()?;
        Some([0, 1].map(|axis| {
            let side = [["E", "W"], ["N", "S"]][axis][usize::from(centre[axis] < 0.0)];
            format!("{}{}°{side}", PREFIXES[axis], centre[axis].abs())
        }))
    }

    /// Kilometres in a degree along x and y, in the equirectangular projection about `centre`.
    pub fn degree_lengths(centre: Point) -> Point {
        [cos(centre[1].to_radians()), 1.0].map(|share| share * RADIUS.to_radians())
    }

    /// Longitude and latitude as x and y, to the millimetre, which keeps the saved numbers short.
    pub fn kilometres(&self, [longitude, latitude]: Point) -> Option<Point> {
        let centre = self.centre()?;
        if let Self::Equirectangular { .. } = self {
            let [east, north] = Self::degree_lengths(centre);
            let at = [east * wrapped(longitude - centre[0]), north * (latitude - centre[1])];
            return Some(at.map(|length| (1e6 * length).round() / 1e6));
        }
        let (sin_lon, cos_lon) = sincos((longitude - centre[0]).to_radians());
        let [(sin_lat, cos_lat), (sin_0, cos_0)] = [latitude, centre[1]].map(|angle| sincos(angle.to_radians()));
        let east = cos_lat * sin_lon;
        let north = cos_0 * sin_lat - sin_0 * cos_lat * cos_lon;
        let arc = atan2(hypot(east, north), sin_0 * sin_lat + cos_0 * cos_lat * cos_lon);
        let (sine, cosine) = sincos(atan2(east, north));
        Some([sine, cosine].map(|share| (1e6 * RADIUS * arc * share).round() / 1e6))
    }

    /// The inverse of [`Self::kilometres`].
    pub fn degrees(&self, [x, y]: Point) -> Option<Point> {
        let centre = self.centre()?;
        if let Self::Equirectangular { .. } = self {
            let [east, north] = Self::degree_lengths(centre);
            return Some([wrapped(centre[0] + x / east), centre[1] + y / north]);
        }
        let [(sin_arc, cos_arc), (sine, cosine), (sin_0, cos_0)] =
            [hypot(x, y) / RADIUS, atan2(x, y), centre[1].to_radians()].map(sincos);
        let east = sin_arc * sine;
        let outward = cos_0 * cos_arc - sin_0 * sin_arc * cosine;
        let latitude = atan2(sin_0 * cos_arc + cos_0 * sin_arc * cosine, hypot(east, outward));
        Some([wrapped(centre[0] + atan2(east, outward).to_degrees()), latitude.to_degrees()])
    }

    pub fn check(&self) -> Result<()> {
        if let Self::Equirectangular { datum: Some(code), .. } = self {
            count_within("projection.datum", usize::from(*code), CODES)?;
        }
        match self {
            Self::AzimuthalEquidistant { centre } | Self::Equirectangular { centre, .. } => {
                let most = if let Self::Equirectangular { .. } = self { 89.0 } else { 90.0 };
                within("projection.centre[0]", centre[0], [-180.0, 180.0])?;
                within("projection.centre[1]", centre[1], [-most, most])
            }
            Self::Epsg { code } => count_within("projection.code", usize::from(*code), CODES),
            Self::GeoKeys { directory, numbers, text } => {
                count_within("projection.directory", directory.len(), [4, KEYS])?;
                count_within("projection.numbers", numbers.len(), [0, KEYS])?;
                count_within("projection.text", text.len(), [0, KEYS])?;
                numbers.iter().try_for_each(|&number| within("projection.numbers", number, [f64::MIN, f64::MAX]))
            }
        }
    }
}

#[test]
fn degrees_undo_kilometres() {
    for centre in [[-122.3, 47.6], [179.9, -33.0], [10.0, 88.0]] {
        for projection in [Projection::AzimuthalEquidistant { centre }, Projection::of_grid(centre, None)] {
            let place = [wrapped(centre[0] + 3.0), centre[1] - 2.0];
            let back = projection.degrees(projection.kilometres(place).unwrap()).unwrap();
            assert!(crate::world::distance(place, back) < 1e-6, "{projection:?}: {back:?}");
        }
    }
}
