//! Tables as people really have them give the same scenario as a clean one.

use super::*;
use crate::files::{is_scenario, open_scenario};

const HEADER: &str = "x,y,value\n";
const ROWS: &str = "0.5,10,-1.25\n3,10.5,2\n1,14,40.5\n2.5,12,7\n";

fn clean() -> String {
    format!("{HEADER}{ROWS}")
}

/// The rows, each rewritten from its number and its cells.
fn rows(write: impl Fn(usize, &str, &str, &str) -> String) -> String {
    let cells = ROWS.lines().map(|row| row.split(',').collect::<Vec<_>>());
    cells.zip(1..).map(|(cells, number)| write(number, cells[0], cells[1], cells[2]) + "\n").collect()
}

/// Only the labels may differ.
#[track_caller]
fn assert_clean<T: AsRef<[u8]>>(files: impl IntoIterator<Item = T>) {
    let unlabelled = |imported: Imported| imported.scenario.with(|spec| spec.labels = Default::default()).unwrap();
    let expected = unlabelled(import(clean()));
    for file in files {
        let imported = import(&file);
        let context = format!("{:?} {:?}", String::from_utf8_lossy(file.as_ref()), imported.notes);
        assert!(unlabelled(imported) == expected, "{context}");
    }
}

#[test]
fn a_clean_table_keeps_its_numbers() {
    let expected = [[0.5, 10.0, -1.25], [3.0, 10.5, 2.0], [1.0, 14.0, 40.5], [2.5, 12.0, 7.0]];
    assert_eq!(points(&import(clean())), expected);
}

fn encodings(text: &str) -> [Vec<u8>; 8] {
    let marked = format!("\u{feff}{text}");
    [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
        latin1(text),
        format!("{text}\u{1a}\0\0").into_bytes(),
    ]
}

#[test]
fn any_encoding() {
    let text = format!("x,y,Température (°C)\n{ROWS}");
    encodings(&text).iter().for_each(|file| assert_eq!(import(file).scenario, import(&text).scenario));
    assert_noted(&import(latin1(&text)), "row 1 has `Température (°C)`");
    assert_eq!(import([b"x,y,\x80 \x89\n", ROWS.as_bytes()].concat()).scenario.labels.value, "€ ‰");
}

#[test]
fn scenario_files_from_windows_editors() {
    let scenario = Scenario::preset("paper").unwrap().with(|spec| spec.name = "Zürich, 5 °C".into()).unwrap();
    for file in encodings(&scenario.to_json().replace('\n', "\r\n").replace("  ", "\t")) {
        assert!(is_scenario(&file));
        assert_eq!(open_scenario(&file).unwrap(), scenario);
    }
    assert!(!is_scenario(clean().as_bytes()));
    let shift_jis = open_scenario(b"{\"name\": \"\x95\x5c\x83\x4e\"}").unwrap_err().to_string();
    assert!(shift_jis.contains("save it as UTF-8"), "{shift_jis}");
}

#[test]
fn any_separator() {
    assert_clean([";", "\t", "|", " ", "    ", ", ", " ; ", " \t"].map(|mark| clean().replace(',', mark)));
    assert_clean([";", "\t", "  "].map(|mark| clean().replace(',', mark).replace('.', ",")));
    assert_clean([
        format!("sep=;\n{}", clean().replace(',', ";")),
        format!("     x     y  value\n{}", rows(|_, x, y, v| format!("{x:>6}{y:>6}{v:>7}  "))),
        format!("x\ty\tvalue\n{}", rows(|n, x, y, v| format!("{x}{}{y}\t{v}", "\t".repeat(1 + n % 2)))),
    ]);
}

#[test]
fn any_line_end() {
    assert_clean(["\r\n", "\r", "\r\r\n", "\n\n", ",\n", "\n,,\n", "\n \t\n"].map(|end| clean().replace('\n', end)));
    assert_clean([clean().trim_end().into(), clean().replacen('\n', "\r\n", 2)]);
}

#[test]
fn quotes() {
    assert_clean([
        format!("\"x\",\"y\",\"value\"\n{}", rows(|_, x, y, v| format!("\"{x}\",\"{y}\",\"{v}\""))),
        format!("'x','y','value'\n{}", rows(|_, x, y, v| format!("'{x}','{y}','{v}'"))),
        format!("{HEADER}{}", rows(|_, x, y, v| format!("\"{x}\",\"{y}\",\"{v}\"").replace('.', ","))),
        format!("note,{HEADER}{}", rows(|n, x, y, v| format!("\"a, \"\"b\"\"\n{n}\",{x},{y},{v}"))),
        format!("x,y,value,pipe\n{}", rows(|_, x, y, v| format!("{x},{y},{v},5\" wide"))),
        format!("\"x,y,value\"\n{}", rows(|_, x, y, v| format!("\"{x},{y},{v}\""))),
    ]);
}

#[test]
fn comments_titles_and_preambles() {
    let above = [
        "# by Ann, 2024, run 3\n",
        "Survey of the north lake\n\n",
        "Survey 12,,\n,,\n",
        "Instrument: CTD 19\nrate,10\norigin,5,6\n\n",
        "// x and y are in metres\n",
    ];
    assert_clean(above.map(|lines| format!("{lines}{}", clean())));
    assert_clean([
        format!("{HEADER}{}", rows(|_, x, y, v| format!("{x},{y},{v} # checked\n# 9,9,9"))),
        format!("{HEADER}m,m,K\n{ROWS}"),
        format!("{HEADER}-----\n{ROWS}"),
        format!("origin,5,6\n\na,b,c\n{ROWS}"),
        format!("{}Total,46.5,48.25\n", clean()),
        format!("{HEADER}{}", rows(|_, x, y, v| format!("\u{1b}[32m{x}\u{1b}[0m,{y}\0,{v}"))),
    ]);
}

#[test]
fn any_header_or_none() {
    let reversed = rows(|_, x, y, v| format!("{v},{y},{x}"));
    let headers =
        ["# value,y,x", "# value y x", "% Columns: value, y, x", "VALUE;Y;X", "zinc,Northing (m),Easting (m)"];
    assert_clean(headers.map(|header| format!("{header}\n{reversed}")));
    assert_clean(["", "Lake survey\n", "rate,10\n", "x,y\n", "x,y,value,note\n"].map(|top| format!("{top}{ROWS}")));
    assert_clean([format!("value y x note\n{}", reversed.replace(',', " "))]);
    assert_eq!(import(format!("rate,10\n{ROWS}")).scenario.labels.x, "");
    assert_noted(&import(format!("5,5\n{ROWS}")), "Row 1 has 2 numbers, not 3");
}

#[test]
fn row_numbers_and_extra_columns() {
    let numbered = rows(|n, x, y, v| format!("{n},{x},{y},{v}"));
    let headers = ["", HEADER, ",x,y,value\n", "#,x,y,value\n", "id,x,y,zinc\n", "Unnamed: 0,a,b,c\n"];
    assert_clean(headers.map(|header| format!("{header}{numbered}")));
    assert_clean([
        format!("site,y,qc,value,x\n{}", rows(|n, x, y, v| format!("S{n},{y},1,{v},{x}"))),
        format!("x,y,z,ph\n{}", rows(|_, x, y, v| format!("{x},{y},0,{v}"))),
    ]);
}

#[test]
fn the_preview_shows_columns_and_counts() {
    let source = Source::read("a.csv", format!("Title\nY,X,temp\n{ROWS}1,2,\n1,2,oops\n").as_bytes()).unwrap();
    let choices = source.guess();
    assert_eq!(source.columns(), ["Y", "X", "temp"]);
    assert_eq!(source.head()[0], ["0.5", "10", "-1.25"]);
    assert_eq!([choices.x, choices.y, choices.value], [1, 0, 2].map(Some));
    let preview = source.preview(&choices).unwrap();
    assert_eq!((preview.read, preview.skipped), (4, 2));
    assert!(preview.warnings[1].contains("row 8, column 3 (temp): `oops`"), "{:?}", preview.notes);
    let changed = source.preview(&Choices { value: None, role: Role::Logs, ..choices }).unwrap();
    assert_eq!((changed.read, changed.skipped), (6, 0));
}

#[test]
fn positions_by_their_usual_names() {
    let plain = ["pos_x,pos_y", "X [m],Y [m]", "pose.position.x,pose.position.y", "EASTING,NORTHING", "E,N"];
    let angles = ["lon,lat", "Long,Lat", "lng,lat", "decimalLongitude,decimalLatitude", "ship_lon,ship_lat"];
    for names in plain.into_iter().chain(angles) {
        let guess = Source::read("", format!("v,{names}\n{ROWS}").as_bytes()).unwrap().guess();
        assert_eq!((guess.x, guess.y, guess.degrees), (Some(1), Some(2), angles.contains(&names)), "{names}");
    }
}
