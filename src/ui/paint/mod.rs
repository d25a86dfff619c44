//! Painters. Each draws one picture of the page's state, on screen or for a file.

pub mod axes;
pub mod chart;
pub mod colours;
pub mod heat;
mod layer;
pub mod map;
mod marker;
pub mod pen;
pub mod slide;
mod team;
pub mod world;

use super::{
    curves,
    frames::Stale,
    maps::{Map, Quantity},
    state::Page,
};
use crate::util::chart::Chart;
use pen::Pen;

#[derive(Clone, Copy, PartialEq)]
pub enum Picture {
    World,
    Map(Map),
    /// The colour bar of maps like this one.
    Bar(Map),
    Curves(Quantity),
    Slice,
    /// One of the chosen study's charts.
    Study(usize),
}

impl Picture {
    pub fn goes_stale_at(self) -> Stale {
        match self {
            Self::World => Stale::World,
            Self::Map(_) => Stale::Maps,
            Self::Curves(_) | Self::Slice => Stale::Figures,
            Self::Bar(_) | Self::Study(_) => Stale::Everything,
        }
    }

    pub fn chart(self, page: &mut Page) -> Option<Chart> {
        match self {
            Self::Curves(quantity) => Some(curves::learning(page, quantity)),
            Self::Slice => curves::slice(page),
            Self::Study(index) => page.experiment.chart(index).cloned(),
            Self::World | Self::Map(_) | Self::Bar(_) => None,
        }
    }

    pub fn title(self, page: &mut Page) -> Option<String> {
        match self {
            Self::World => Some(format!("The world: {}", world::background_name(page.scenario()))),
            Self::Map(map) => Some(map.title(page.scenario())),
            _ => Some(self.chart(page)?.title),
        }
    }
}

/// `None` if what it shows is not there yet.
pub fn picture(pen: &Pen, page: &mut Page, picture: Picture) -> Option<()> {
    match picture {
        Picture::World => world::paint(pen, page),
        Picture::Map(map) => map::paint(pen, page, map, &axes::Frame::filling(pen.size, page.scenario().domain)),
        Picture::Bar(map) => heat::bar(pen, page.run.scales.of_map(map), [0.0, 0.0], pen.size[1]),
        Picture::Curves(_) => chart::on_canvas(pen, &picture.chart(page)?, Some(page.scenario().steps as f64), false),
        Picture::Slice | Picture::Study(_) => chart::on_canvas(pen, &picture.chart(page)?, None, false),
    }
}
