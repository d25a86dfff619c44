//! A scenario's x and y as longitude and latitude.

use crate::{
    scenario::{Scenario, geo::Projection},
    world::Point,
};
use libm::{asin, atan, atan2, cos, cosh, sin, sinh};

/// WGS 84's equatorial radius in metres, and its third flattening. Those of GRS 80 differ by 0.1 mm on the ground.
const EQUATOR: f64 = 6_378_137.0;
const N: f64 = 1.0 / (2.0 * 298.257_223_563 - 1.0);
const WEB_MERCATOR: u16 = 3_857;

/// The scenario's own key, or else what its labels say.
pub fn projection_of(scenario: &Scenario) -> Option<Projection> {
    scenario.projection.clone().or_else(|| Projection::of_labels([&scenario.labels.x, &scenario.labels.y]))
}

/// The zone, and whether it is southern, for UTM on WGS 84 and on the datums within two metres of it.
fn utm_zone(code: u16) -> Option<(u16, bool)> {
    match code {
        32_601..=32_660 | 25_828..=25_838 | 26_901..=26_923 => Some((code % 100, false)),
        32_701..=32_760 | 28_348..=28_358 | 7_846..=7_859 => Some((code % 100, true)),
        _ => None,
    }
}

/// `None` for a system whose formulas are not here.
pub fn of(projection: &Projection, [x, y]: Point) -> Option<Point> {
    let place = match *projection {
        Projection::Epsg { code: WEB_MERCATOR } => [x / EQUATOR, atan(sinh(y / EQUATOR))].map(f64::to_degrees),
        Projection::Epsg { code } => {
            let (zone, southern) = utm_zone(code)?;
            let [east, north] =
                transverse_mercator([x - 5e5, y - if southern { 1e7 } else { 0.0 }].map(|m| m / 0.9996));
            [(6.0 * f64::from(zone) - 3.0 + east).rem_euclid(360.0) - 180.0, north]
        }
        _ => projection.degrees([x, y])?,
    };
    // To a tenth of a millimetre.
    Some(place.map(|angle| (1e9 * angle).round() / 1e9))
}

/// Metres from the central meridian and the equator as degrees from them, by Krüger's series to the third order.
fn transverse_mercator([east, north]: Point) -> Point {
    let n2 = N * N;
    let n3 = N * N * N;
    let radius = EQUATOR / (1.0 + N) * (1.0 + n2 / 4.0 + n2 * n2 / 64.0);
    let betas = [N / 2.0 - 2.0 * n2 / 3.0 + 37.0 * n3 / 96.0, n2 / 48.0 + n3 / 15.0, 17.0 * n3 / 480.0];
    let deltas = [2.0 * N - 2.0 * n2 / 3.0 - 2.0 * n3, 7.0 * n2 / 3.0 - 8.0 * n3 / 5.0, 56.0 * n3 / 15.0];
    let series = |terms: [f64; 3], wave: &dyn Fn(f64) -> f64| -> f64 {
        terms.into_iter().zip([2.0, 4.0, 6.0]).map(|(term, k)| term * wave(k)).sum()
    };
    let xi = north / radius;
    let eta = east / radius;
    let along = xi - series(betas, &|k| sin(k * xi) * cosh(k * eta));
    let across = eta - series(betas, &|k| cos(k * xi) * sinh(k * eta));
    let conformal = asin(sin(along) / cosh(across));
    [atan2(sinh(across), cos(along)), conformal + series(deltas, &|k| sin(k * conformal))].map(f64::to_degrees)
}
