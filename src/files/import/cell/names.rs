//! What columns are usually called. In each list an earlier word is the better sign.

use crate::scenario::limits;

pub const LONGITUDE: &str = "longitude lon long lng longitud länge längengrad";
pub const LATITUDE: &str = "latitude lat latitud breite breitengrad";
const POSITIONS: [[&str; 2]; 4] = [
    ["x xcoord xpos posx px", "y ycoord ypos posy py"],
    ["easting eastings east rechtswert", "northing northings north hochwert"],
    [LONGITUDE, LATITUDE],
    ["e", "n"],
];
pub const AGENT: &str = "agent robot vehicle platform drone uav auv usv rover glider float buoy boat bot";
/// These name an agent in a file with times, where their values repeat.
pub const STATION: &str = "station stn site trajectory wmo wmoid mooring drifter monitor logger gauge well ship vessel \
                           mmsi sonde tracker individual animal estacion estación";
/// These name an agent only where their values repeat.
pub const PERHAPS_AGENT: &str = "id name sensor device node unit track tag who source";
pub const TIME: &str = "step datetime timestamp date datum time stamp t ts epoch unix elapsed seconds secs zeit tick";
/// A name with one of these words is a time if its values rise.
pub const PERHAPS_TIME: &str =
    "time timestamp stamp date datetime millis micros msec usec utc sec epoch juld clock uptime tow itow gms";
pub const VALUE: &str = "value val measurement reading observation obs wert temperature temp z concentration \
                         elevation elev height depth altitude";
/// The part of [`VALUE`] that leaves no doubt, and the part that may be a vehicle's own position.
pub const PLAIN_VALUE: &str = "value val measurement reading observation obs wert";
pub const VERTICAL: &str = "z elevation elev height depth altitude";
pub const QUANTITY: &str = "temperature temp atemp wtemp sst concentration";
/// These are never a position.
pub const MEASURED: &str = "humidity rh pressure wind speed rain salinity ph pm10 pm25 no2 o3 co2 rssi";
pub const DIRECTION: &str =
    "direction dir wd wdir winddir drct mwd heading bearing azimuth aspect course cog yaw windrichtung windrichting";
pub const ROW_NUMBER: &str = "row rownames rowid index idx unnamed fid objectid id no nr n";
/// Words that leave a name's meaning as it is.
const FILLERS: &str = "pos position coord coords coordinate pose point location loc gps utm local map field header \
                       wgs84 decimal dd deg degrees m km cm mm ft meters metres id number no nr name utc gmt unix \
                       iso s ms us ns sec secs seconds c degc measured sample e7 e6 rad";

/// A name that fits a scenario and cannot drive a terminal.
pub fn tidy(name: &str) -> String {
    name.trim().chars().map(|c| if c.is_control() { ' ' } else { c }).take(limits::NAME_LENGTH).collect()
}

/// The words of a name in lower case, without its unit in brackets. `gpsLat (°)` has `gps` and `lat`.
pub fn words(name: &str) -> Vec<String> {
    let mut words = Vec::<String>::new();
    let mut previous = ' ';
    for letter in name.chars().take_while(|letter| !"([".contains(*letter)) {
        if letter.is_alphanumeric() {
            match words.last_mut() {
                Some(word) if previous.is_alphanumeric() && !(previous.is_lowercase() && letter.is_uppercase()) => {
                    word.extend(letter.to_lowercase());
                }
                _ => words.push(letter.to_lowercase().collect()),
            }
        }
        previous = letter;
    }
    words
}

/// How well a name matches a list. Lower is better.
pub fn rank(name: &str, list: &str) -> Option<(usize, usize)> {
    let words = words(name);
    let place = |name: &str| list.split(' ').position(|word| word == name);
    let telling = || words.iter().filter(|word| !FILLERS.split(' ').any(|filler| filler == *word)).map(String::as_str);
    let found = place(&words.concat()).or_else(|| place(&telling().collect::<String>()));
    Some((found.or_else(|| place(words.concat().strip_suffix("id")?))?, words.len()))
}

pub fn is(name: &str, list: &str) -> bool {
    rank(name, list).is_some()
}

/// Whether a name says nothing, as `b`, `V2` and `col3` do.
pub fn is_placeholder(name: &str) -> bool {
    let stem = name.trim_end_matches(|letter: char| !letter.is_alphabetic());
    stem.chars().count() <= 1 || is(stem, "col column var field unnamed")
}

/// The allowed column whose name matches a list best.
pub fn best(names: &[String], list: &str, allowed: impl Fn(usize) -> bool) -> Option<usize> {
    let ranked = names.iter().enumerate().filter_map(|(column, name)| Some((rank(name, list)?, column)));
    ranked.filter(|&(_, column)| allowed(column)).min().map(|(_, column)| column)
}

/// Whether any word of a name is on a list.
pub fn mentions(name: &str, list: &str) -> bool {
    words(name).iter().any(|word| list.split(' ').any(|listed| listed == word))
}

/// The columns named as x and y. Failing such names, `ship_lon` and `ship_lat` will do.
pub fn position(names: &[String]) -> Option<[usize; 2]> {
    let mention = |list| names.iter().position(|name| words(name).len() <= 3 && mentions(name, list));
    let named = POSITIONS.iter().find_map(|[x, y]| Some([best(names, x, |_| true)?, best(names, y, |_| true)?]));
    let mentioned =
        || POSITIONS[..3].iter().find_map(|[x, y]| Some([mention(x)?, mention(y)?]).filter(|[x, y]| x != y));
    named.or_else(mentioned).or_else(|| (1..names.len()).find_map(|second| twins(names, second)))
}

/// Neighbours whose names differ only in one's x for the other's y, as `utmx` and `utmy` do, or in a final E for N.
fn twins(names: &[String], second: usize) -> Option<[usize; 2]> {
    [[second - 1, second], [second, second - 1]].into_iter().find(|pair| {
        let [x, y] = pair.map(|column| words(&names[column]).join(" "));
        let starts = x.strip_prefix('x').is_some_and(|rest| y.strip_prefix('y') == Some(rest));
        let ends =
            |[own, other]: [&str; 2]| x.strip_suffix(own).is_some_and(|rest| y.strip_suffix(other) == Some(rest));
        starts || [["x", "y"], [" e", " n"]].into_iter().any(ends)
    })
}
