//! Settles which variables are the coordinates of the one that is read, and in which system.

use super::{
    dataset::Dataset,
    variable::{Axis, Variable},
};
use crate::{
    error::Result,
    files::import::{
        cell::names::{self, tidy},
        formats::system::{REPROJECT, System},
        report::refusal,
    },
};
use std::cmp::Reverse;

const ROTATED: &str = "rotated_latitude_longitude";

/// The metres in a unit of length.
fn metres(unit: &str) -> Option<f64> {
    Some(match unit.to_lowercase().replace([' ', '_'], "").trim_end_matches('s') {
        "m" | "meter" | "metre" => 1.0,
        "km" | "kilometer" | "kilometre" => 1e3,
        "ft" | "foot" | "feet" => 0.3048,
        "ussurveyfoot" | "ussurveyfeet" => 1200.0 / 3937.0,
        _ => return None,
    })
}

fn group(path: &str) -> &str {
    path.rfind('/').map_or("", |end| &path[..=end])
}

/// Orders the variables by how near they stand to `variable`, and makes their axes and units say what they are
/// to it. Gives the system of its x and y.
pub fn focus(dataset: &mut Dataset, variable: &Variable, warnings: &mut Vec<String>) -> Result<Option<System>> {
    let listed = variable.text("coordinates");
    let is_listed = |name: &str| listed.split_whitespace().any(|own| own.trim_start_matches(['.', '/']) == name);
    for other in &mut dataset.variables {
        let is_above = variable.path.starts_with(group(&other.path));
        let levels = if is_above { variable.path[group(&other.path).len()..].matches('/').count() } else { usize::MAX };
        let is_by_path = other.path.contains('/') && is_listed(&other.path);
        other.remoteness = if is_by_path { (false, 0) } else { (!is_listed(&other.stored.name), levels) };
    }
    dataset.variables.sort_by_key(|other| other.remoteness);
    let wanted = variable.text("grid_mapping");
    let is_mapping = |other: &&Variable| match wanted.split([':', ' ']).next().and_then(|path| path.rsplit('/').next())
    {
        None | Some("") => !other.text("crs_wkt").is_empty(),
        Some(name) => other.stored.name == name,
    };
    let mapping = dataset.variables.iter().find(is_mapping).cloned();
    let kind = mapping.as_ref().map(|mapping| mapping.text("grid_mapping_name")).unwrap_or_default();
    let is_own = |other: &Variable| other.dimensions().iter().all(|own| variable.dimensions().contains(own));
    let has = |test: &dyn Fn(&Variable) -> bool| dataset.variables.iter().any(|other| is_own(other) && test(other));
    let is_rotated = kind == ROTATED || has(&|other| other.text("standard_name") == "grid_longitude");
    let is_curved = has(&|other| other.axis == Some(Axis::Longitude) && other.dimensions().len() > 1);
    let is_length = |other: &Variable| {
        metres(&other.text("units")).is_some() || other.text("standard_name").starts_with("projection")
    };
    let is_projected = has(&|other| other.axis == Some(Axis::X) && (is_length(other) || mapping.is_some()))
        && kind != "latitude_longitude";
    if is_rotated && !is_curved {
        return refusal(format!(
            "The grid is about a rotated pole and has no true longitudes and latitudes, {REPROJECT}"
        ));
    }
    if is_rotated || (is_curved && !is_projected) {
        // The axes only number the rows and columns, or count degrees that are not the globe's.
        let is_axis = |other: &&mut Variable| other.dimensions().len() == 1 && other.axis != Some(Axis::Time);
        dataset.variables.iter_mut().filter(is_axis).for_each(|other| other.axis = None);
        return Ok(None);
    }
    moor(dataset, variable);
    let Some(mapping) = mapping else { return Ok(None) };
    let stated =
        ["crs_wkt", "spatial_ref", "epsg_code"].map(|key| mapping.text(key)).into_iter().find(|text| !text.is_empty());
    let system = match System::read(&stated.unwrap_or_default(), warnings)? {
        None if kind == "latitude_longitude" => Some(System::Degrees(None)),
        system => system,
    };
    if system.is_none() && is_projected {
        warnings.push(format!(
            "`{}` has neither well-known text nor an EPSG code, so exports will have no coordinate system.",
            tidy(&mapping.path)
        ));
    }
    for other in
        dataset.variables.iter_mut().filter(|other| matches!(other.axis, Some(Axis::X | Axis::Y)) && is_own(other))
    {
        let unit = other.text("units");
        match (&system, metres(&unit)) {
            (Some(System::Degrees(_)), None) => {
                other.axis = Some(if other.axis == Some(Axis::X) { Axis::Longitude } else { Axis::Latitude })
            }
            (Some(System::Projected(_, theirs)), Some(own)) if (own / theirs - 1.0).abs() > 1e-9 => {
                other.stretch = own / theirs
            }
            (Some(System::Projected(..)), None)
                if unit.starts_with("rad") || unit.starts_with(char::is_numeric) && unit.ends_with('m') =>
            {
                return refusal(format!("`{}` is in {}, {REPROJECT}", tidy(&other.path), tidy(&unit)));
            }
            _ => {}
        }
    }
    Ok(system)
}

/// OceanSITES gives longitude and latitude dimensions of their own, with one entry or with one for each time.
fn moor(dataset: &mut Dataset, variable: &Variable) {
    let time = variable.dimensions().iter().find(|dimension| dataset.is_time(dimension));
    let is_apart = |other: &&mut Variable| {
        matches!(other.axis, Some(Axis::Longitude | Axis::Latitude))
            && other.stored.is_coordinate_variable()
            && !variable.dimensions().contains(&other.dimensions()[0])
    };
    for other in dataset.variables.iter_mut().filter(is_apart) {
        match (other.dimensions()[0].size, time) {
            (1, Some(_)) => other.stored.dimensions.clear(),
            (size, Some(time)) if size == time.size => other.stored.dimensions = vec![time.clone()],
            _ => {}
        }
    }
}

/// The longitude and latitude among `candidates`, or else x and y. Two that are equally good are refused.
pub fn position<'a>(
    variable: &Variable,
    candidates: impl Iterator<Item = &'a Variable> + Clone,
) -> Result<[&'a Variable; 2]> {
    let best = |axis: Axis| {
        let rank = |other: &Variable| {
            let is_plain = [names::LONGITUDE, names::LATITUDE, "x y"]
                .iter()
                .any(|list| list.split(' ').any(|name| name.eq_ignore_ascii_case(&other.stored.name)));
            (other.remoteness, Reverse(other.dimensions().len()), !is_plain)
        };
        let along = || candidates.clone().filter(move |other| other.axis == Some(axis));
        let best = along().min_by_key(|other| rank(other))?;
        Some((best, along().find(|other| other.path != best.path && rank(other) == rank(best))))
    };
    let name = tidy(&variable.path);
    match best(Axis::Longitude).zip(best(Axis::Latitude)).or_else(|| best(Axis::X).zip(best(Axis::Y))) {
        Some(((x, None), (y, None))) => Ok([x, y]),
        Some(((one, Some(other)), _) | (_, (one, Some(other)))) => refusal(format!(
            "Either `{}` or `{}` could place `{name}`, whose `coordinates` attribute does not say which.",
            tidy(&one.path),
            tidy(&other.path)
        )),
        None => refusal(format!(
            "The variable `{name}` has neither longitudes and latitudes nor x and y. In Python, `Scenario.from_table` takes any layout."
        )),
    }
}
