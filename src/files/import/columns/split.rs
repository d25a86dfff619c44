//! Finds a column that holds whole positions, and splits it in two.

use crate::files::import::{
    cell::{
        names, number,
        pair::{self, Pair},
    },
    choices::Change,
    report::Preview,
    table::Table,
};

const GEOGRAPHIC: &str = "gps gnss geo geopoint latlon latlng latlong lonlat lnglat wgs84 lat latitude";
const PLAIN: &str = "position pos location loc coordinates coords coord point geometry geom wkt xy";

/// Does nothing where the position has columns of its own.
pub fn positions(table: &mut Table, preview: &mut Preview) {
    let holds_pairs = |&column: &usize| {
        2 * table.filled(column).take(200).filter(|cell| pair::split(cell).is_some()).count()
            > table.filled(column).take(200).count()
    };
    if table.declared.position.is_some() || names::position(&table.given).is_some() {
        return;
    }
    let is_numbers = |&column: &usize| table.filled(column).next().is_some_and(number::is_number);
    let needed = (0..table.width()).filter(is_numbers).count() < 3;
    let is_position = |&column: &usize| {
        let is_ordered = || table.filled(column).find_map(pair::split).is_some_and(|pair| pair.ordered);
        needed || is_ordered() || [GEOGRAPHIC, PLAIN].iter().any(|list| names::mentions(&table.given[column], list))
    };
    let Some(column) = (0..table.width().min(200)).filter(holds_pairs).find(is_position) else { return };
    let pairs: Vec<Pair> = table.filled(column).filter_map(pair::split).collect();
    let within = |part: usize, most: f64| {
        let is_beyond = |pair: &&Pair| number::read(pair.parts[part]).value(false).abs() > most;
        10 * pairs.iter().filter(is_beyond).count() <= pairs.len()
    };
    let name = table.given[column].to_lowercase();
    let ordered = pairs[0].ordered;
    let lettered = !number::is_number(pairs[0].parts[0]);
    let named = names::mentions(&table.given[column], GEOGRAPHIC);
    let precise = pairs.iter().any(|pair| pair.parts.iter().any(|part| pair::decimals(part) > 3));
    let in_range = within(0, 360.0) && within(1, 360.0) && (within(1, 90.0) || (!ordered && within(0, 90.0)));
    // Local coordinates start near the origin, where a survey on the globe seldom does.
    let off_origin = !(within(0, 1.0) && within(1, 1.0)) && is_tight(&pairs);
    let degrees = lettered || named || (in_range && name != "xy" && (off_origin || (ordered && precise)));
    let by_name = name.find("lat").zip(name.find("lon").or(name.find("lng"))).map(|(lat, lon)| lat < lon);
    let by_size = (within(0, 90.0) != within(1, 90.0)).then(|| within(0, 90.0));
    let y_first = if ordered || !degrees { Some(false) } else { by_name.or(by_size) };

    let whole = table.names[column].clone();
    let width = table.width();
    table.split_column(column, y_first.unwrap_or(true), if degrees { ["longitude", "latitude"] } else { ["x", "y"] });
    let order = match (degrees, y_first) {
        (false, _) => "x, then y",
        _ if lettered => "longitude and latitude, by their letters",
        (_, Some(false)) => "longitude, then latitude",
        _ => "latitude, then longitude",
    };
    let text = format!("`{whole}` is split into {order}.");
    if y_first.is_none() {
        preview.ask(text, "The longitude comes first", Change::Position([width + 1, width]));
    } else if degrees && !lettered && !named {
        preview.ask(text, "They are not degrees", Change::Degrees(false));
    } else {
        preview.reasons.push(text);
    }
}

/// Whether most positions lie much closer to each other than to the origin.
fn is_tight(pairs: &[Pair]) -> bool {
    let at = |pair: &Pair| pair.parts.map(|part| number::read(part).value(false));
    let [x, y] = at(&pairs[pairs.len() / 2]);
    let is_near = |pair: &&Pair| crate::world::distance(at(pair), [x, y]) < 0.2 * libm::hypot(x, y);
    4 * pairs.iter().filter(is_near).count() >= 3 * pairs.len()
}
