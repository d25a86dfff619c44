//! Picks the kind of scenario that the data makes.

use super::{blank::Naming, field, logs::Logs, replay};
use crate::{
    error::Result,
    files::import::{
        choices::Choices,
        grid::raster::Raster,
        report::{Preview, counted},
    },
    scenario::{Labels, Scenario, geo::Projection},
    world::field::Field,
};

pub enum Data {
    Grid(Raster),
    Points(Vec<[f64; 3]>, Option<Projection>),
    Logs(Logs, Option<Projection>),
}

pub fn scenario(
    name: String,

    data: Data,
    choices: &Choices,
    current: &Scenario,
    preview: &mut Preview,
) -> Result<Scenario> {
    let [x, y, value] = preview.labels.clone();
    let naming = |projection| Naming { name, labels: Labels { x, y, value }, projection };
    match data {
        Data::Grid(raster) if raster.frames.len() > 1 && choices.changing != Some(false) => {
            field::of_frames(naming(raster.projection.clone()), raster, preview)
        }
        Data::Grid(mut raster) => {
            preview.warnings.extend((raster.frames.len() > 1).then(|| "Only the first time is kept.".into()));
            let [x, y] = raster.extent;
            let rows = raster.frames.swap_remove(0).into();
            field::of_field(naming(raster.projection), Field::Raster { x, y, rows }, preview)
        }
        Data::Points(points, projection) => {
            preview.summary = format!("A field of {}.", counted(points.len(), "point"));
            field::of_field(naming(projection), Field::Points { points: points.into() }, preview)
        }
        Data::Logs(logs, projection) if choices.value.is_some() => {
            replay::of_logs(naming(projection), logs, choices.changing, preview)
        }
        Data::Logs(logs, projection) => replay::of_tracks(naming(projection), logs, current, preview),
    }
}
