//! One agent's maps as a GeoTIFF. It is written here, as a TIFF library would bring its codecs into the page.

use super::degrees::projection_of;
use crate::{
    scenario::geo::{Projection, RADIUS},
    simulation::Simulation,
    world::{Point, grid::Grid},
};

/// A tag's values, by TIFF's types.
enum Values {
    Text(String),
    Shorts(Vec<u16>),
    Longs(Vec<u32>),
    Doubles(Vec<f64>),
}

impl Values {
    /// The type's number, the count of values, and their bytes.
    fn encode(&self) -> (u16, usize, Vec<u8>) {
        match self {
            Self::Text(text) => (2, text.len() + 1, text.bytes().chain([0]).collect()),
            Self::Shorts(all) => (3, all.len(), all.iter().flat_map(|value| value.to_le_bytes()).collect()),
            Self::Longs(all) => (4, all.len(), all.iter().flat_map(|value| value.to_le_bytes()).collect()),
            Self::Doubles(all) => (12, all.len(), all.iter().flat_map(|value| value.to_le_bytes()).collect()),
        }
    }
}

/// The bands are the fused mean and standard deviation, the same alone, and the true field if there is one.
pub fn geotiff(simulation: &mut Simulation, agent: usize) -> Vec<u8> {
    let context = simulation.context.clone();
    let truth = simulation.truth().map(<[f64]>::to_vec);
    let beliefs = simulation.agents[agent].predict();
    let mut bands = Vec::new();
    for (name, map) in [("fused", beliefs.fused), ("alone", beliefs.local)] {
        bands.push((format!("{name}_mean"), map.mean.clone()));
        bands.push((format!("{name}_deviation"), map.variance.iter().map(|variance| variance.sqrt()).collect()));
    }
    bands.extend(truth.map(|truth| ("truth".into(), truth)));
    write(context.grid(), projection_of(&context.scenario).as_ref(), &context.scenario.labels.value, &bands)
}

fn write(grid: &Grid, projection: Option<&Projection>, quantity: &str, bands: &[(String, Vec<f64>)]) -> Vec<u8> {
    let count = bands.len();
    let plane = 8 * grid.len();
    let mut file = b"II*\0".to_vec();
    file.extend((8 + (count * plane) as u32).to_le_bytes());
    for (_, values) in bands {
        file.extend(values.chunks(grid.nx()).rev().flatten().flat_map(|value| value.to_le_bytes()));
    }
    let items = bands.iter().enumerate().map(|(band, (name, _))| {
        format!("<Item name=\"DESCRIPTION\" sample=\"{band}\" role=\"description\">{name}</Item>")
    });
    let escaped = quantity.replace('&', "&amp;").replace('<', "&lt;").replace(char::is_control, " ");
    let named = (!quantity.is_empty()).then(|| format!("<Item name=\"quantity\">{escaped}</Item>"));
    let each = |value: u16| Values::Shorts(vec![value; count]);
    let mut tags = vec![
        (256, Values::Longs(vec![grid.nx() as u32])),
        (257, Values::Longs(vec![grid.ny() as u32])),
        (258, each(64)),
        // No compression, and zero is black.
        (259, Values::Shorts(vec![1])),
        (262, Values::Shorts(vec![1])),
        // One strip for each band: where it starts, and then its rows and its bytes.
        (273, Values::Longs((0..count).map(|band| 8 + (band * plane) as u32).collect())),
        (277, Values::Shorts(vec![count as u16])),
        (278, Values::Longs(vec![grid.ny() as u32])),
        (279, Values::Longs(vec![plane as u32; count])),
        (284, Values::Shorts(vec![2])),
        // The other bands are no colours, and all are floating point.
        (338, Values::Shorts(vec![0; count - 1])),
        (339, each(3)),
    ];
    tags.extend(placement(grid, projection));
    tags.push((
        42_112,
        Values::Text(format!("<GDALMetadata>{}</GDALMetadata>", items.chain(named).collect::<String>())),
    ));
    tags.push((42_113, Values::Text("nan".into())));

    let after = file.len() + 2 + 12 * tags.len() + 4;
    let mut long_values = Vec::new();
    file.extend((tags.len() as u16).to_le_bytes());
    for (tag, values) in tags {
        let (kind, count, mut bytes) = values.encode();
        file.extend([u16::to_le_bytes(tag), kind.to_le_bytes()].as_flattened());
        file.extend((count as u32).to_le_bytes());
        if bytes.len() > 4 {
            let offset = (after + long_values.len()) as u32;
            bytes.resize(bytes.len().next_multiple_of(2), 0);
            long_values.extend(std::mem::replace(&mut bytes, offset.to_le_bytes().into()));
        }
        bytes.resize(4, 0);
        file.extend(bytes);
    }
    [file, vec![0; 4], long_values].concat()
}

/// The cells' size, the top left corner, and the keys of the coordinate system. Test points are the cells' centres.
fn placement(grid: &Grid, projection: Option<&Projection>) -> Vec<(u16, Values)> {
    let mut origin: Point = [0.0; 2];
    let mut scale: Point = [1.0; 2];
    let mut numbers = Vec::new();
    let mut text = String::new();
    // A key, the tag that holds its values, their count, and their place there or else the value itself.
    let short = |key: u16, value: u16| [key, 0, 1, value];
    let double = |key: u16, place: u16| [key, 34_736, 1, place];
    let mut keys = match projection {
        None => Vec::new(),
        Some(&Projection::Epsg { code }) => vec![short(1_024, 1), short(3_072, code)],
        Some(&Projection::Equirectangular { centre, datum }) => {
            origin = centre;
            scale = Projection::degree_lengths(centre).map(f64::recip);
            vec![short(1_024, 2), short(2_048, datum.unwrap_or(4_326))]
        }
        Some(&Projection::AzimuthalEquidistant { centre }) => {
            scale = [1e3; 2];
            numbers = vec![1e3 * RADIUS, 0.0, centre[0], centre[1]];
            // The sphere, its datum and the projection are all defined by the user, in degrees and metres.
            let own = [2_048, 2_050, 2_056, 3_072, 3_074].map(|key| short(key, 32_767));
            let named = [short(1_024, 1), short(2_054, 9_102), short(3_075, 12), short(3_076, 9_001)];
            let sized = [(2_057, 0), (2_058, 0), (3_082, 1), (3_083, 1), (3_088, 2), (3_089, 3)];
            own.into_iter().chain(named).chain(sized.map(|(key, place)| double(key, place))).collect()
        }
        Some(Projection::GeoKeys { directory, numbers: own, text: words }) => {
            numbers = own.clone();
            text = words.clone();
            directory.as_chunks::<4>().0.iter().skip(1).filter(|key| key[0] != 1_025).copied().collect()
        }
    };
    let [across, down] = grid.pitch();
    let corner = [grid.domain.x[0] - across / 2.0, grid.domain.y[1] + down / 2.0];
    let [x, y] = [0, 1].map(|axis| origin[axis] + scale[axis] * corner[axis]);
    let mut tags = vec![
        (33_550, Values::Doubles(vec![scale[0] * across, scale[1] * down, 0.0])),
        (33_922, Values::Doubles(vec![0.0, 0.0, 0.0, x, y, 0.0])),
    ];
    if !keys.is_empty() {
        keys.push(short(1_025, 1));
        keys.sort_by_key(|key| key[0]);
        tags.push((34_735, Values::Shorts([&[1, 1, 0, keys.len() as u16], keys.as_flattened()].concat())));
    }
    tags.extend((!numbers.is_empty()).then_some((34_736, Values::Doubles(numbers))));
    tags.extend((!text.is_empty()).then_some((34_737, Values::Text(text))));
    tags
}
