//! Tables: a column takes a role on evidence, and no row is misread in silence.

use crate::command::{assert_refused, contents, lidgpr, ordinary, text};

#[test]
fn readings_without_positions_are_refused_with_the_flags() {
    for name in ["two_files.txt", "wide.csv"] {
        assert_refused(&format!("ordinary/{name}"), "", "--x and --y");
    }
    for header in
        ["station,date,pm10,no2,ozone", "date,Aach,Berg,Celle,Dorf", "lead,zinc,tin,iron,gold", "temp,humidity,wind,,"]
    {
        let cell = |row: usize, (column, name): (usize, &str)| match name {
            "date" => format!("2024-03-{}", 10 + row / 2),
            "station" => format!("S{}", row % 2),
            "" => String::new(),
            _ => format!("{}.5", (row * row + 3 * column) % 11),
        };
        let row = |row| Vec::from_iter(header.split(',').enumerate().map(|named| cell(row, named))).join(",") + "\n";
        assert_refused("-", format!("{header}\n{}", (0..24).map(row).collect::<String>()), "import both together");
    }
}

#[test]
fn other_evidence_than_the_usual_names_places_a_table() {
    let rows = "A,1,0,0,5\nB,1,9,3,6\nA,2,0,0,7\nB,2,9,3,9\n";
    for header in ["station,t,Ost,Nord,Regen", "robot,t,utmx,utmy,v"] {
        assert_eq!(text("", format!("{header}\n{rows}")).logs()[1], [[9.0, 3.0, 6.0], [9.0, 3.0, 9.0]]);
    }
    let soil = "Ost,Nord,Blei,Zink\n0,0,5,1\n1,0,6,2\n0,1,7,4\n";
    assert_eq!(text("--x Ost --y Nord", soil).scenario["field"]["points"][2], serde_json::json!([0.0, 1.0, 7.0]));
    ordinary("many_columns.csv").noted("x from `LONGITUDE`, y from `LATITUDE`");
}

#[test]
fn stations_are_joined_to_a_file_of_positions() {
    let motes = ordinary("two_files.txt ordinary/two_files.positions.txt");
    assert_eq!(motes.names().len(), 8);
    assert_eq!(motes.logs()[1][..2], [[20.6, 11.4, 18.87], [20.6, 11.4, 19.62]]);
    let wide = ordinary("wide.stations.csv ordinary/wide.csv").noted("8 stations over 12 steps of 1 day");
    assert_eq!(wide.values()[1][..3], [14.1, 15.0, 15.0]);
    // S1 and S2 could be units, under a title that is as wide as the table.
    let titled = text("ordinary/wide.stations.csv", format!("Report,,,,,,,,\n{}", contents("wide.csv")));
    assert_eq!(titled.logs(), wide.logs());
    let long = text(
        "ordinary/wide.stations.csv",
        "day,site,no2\n2024-03-01,s2,5\n2024-03-01,S1,6\n2024-03-02,s2,7\n2024-03-02,S1,4\n2024-03-02,S9,4\n2024-03-03,S1,3\n",
    );
    assert_eq!(long.warned("no position for 1 station: `S9`").values(), [vec![6.0, 4.0, 3.0], vec![5.0, 7.0]]);
    let numbered = text("ordinary/two_files.positions.txt", "date,2,1\n2024-03-01,5.5,6.5\n2024-03-02,7.5,4.5\n");
    assert_eq!(numbered.logs()[1], [[20.6, 11.4, 5.5], [20.6, 11.4, 7.5]]);
    assert_refused("ordinary/two_files.txt ordinary/wide.stations.csv", "", "names none of the stations");
}

#[test]
fn a_repeated_row_is_averaged_and_moves_nothing() {
    let sites = ordinary("repeat_shift.csv").warned("Averaged 6 repeated rows").noted("8 steps of 1 day");
    assert!(sites.values().iter().all(|own| own.len() == 8));
    assert!((sites.values()[0][0] - 10.15).abs() < 1e-9);
    // A few seconds apart, in a field that changes.
    let cycle = contents("common_cycle.csv") + "1,1.01,17,7,15.4\n";
    let near = text("", cycle).warned("Averaged 1 repeated row");
    assert_eq!(near.values()[0][1..], ordinary("common_cycle.csv").values()[0][1..]);
}

#[test]
fn clocks_that_were_not_set_or_pass_midnight() {
    ordinary("clock_reset.csv")
        .warned("Skipped 2 rows with a time years from the rest")
        .noted("16 steps of 10 minutes, from 2024-06-01");
    let reset = contents("clock_reset.csv").replace("1970-", "2000-");
    assert_eq!(text("", reset).number("/steps"), 16.0);
    let xs: Vec<f64> = ordinary("midnight.xlsx").logs()[0].iter().map(|sample| sample[0]).collect();
    assert_eq!(xs, Vec::from_iter((0..12).map(f64::from)));
}

#[test]
fn codes_and_marks_among_the_values() {
    ordinary("code_kept.csv").warned("Skipped 24 rows with a code");
    assert!(
        ordinary("rssi_100.csv").warned("Skipped 28 rows with a code").values().concat().iter().all(|&rssi| rssi < 0.0)
    );
    assert_eq!(ordinary("trace.csv").warned("trace amounts as 0").values().concat().len(), 80);
    assert_eq!(ordinary("mostly_missing.csv").warned("42 rows with a missing value").values().concat().len(), 38);
}

#[test]
fn the_value_is_a_full_column_of_measurements() {
    assert_eq!(ordinary("wrong_value.csv").scenario["labels"]["value"], "Daily Mean PM2.5 Concentration");
    let row = |k: usize| {
        format!("{},{},{},{}.5\n", k % 6, k / 6, if k < 2 { format!("{k}.25") } else { String::new() }, k * k % 7)
    };
    let rows: String = (0..30).map(row).collect();
    assert_eq!(text("", format!("x,y,temp,no2\n{rows}")).scenario["labels"]["value"], "no2");
}

#[test]
fn levels_at_one_place_are_not_pooled() {
    let first = ordinary("layers.csv").warned("`MAC = 02:00:00:00:00:03`. --level");
    assert_eq!(first.values()[0][..2], [-44.0, -47.0]);
    assert_eq!(ordinary("layers.csv --level 2").values()[0][..2], [-61.0, -59.0]);
    assert!(ordinary("profiles.nc").warned("`z = 100`").values().concat().iter().all(|&temp| temp > 15.0));
    assert!(ordinary("profiles.nc --level z=1000").values().concat().iter().all(|&temp| temp < 6.0));
    let casts = |depth: fn(usize, usize) -> f64| {
        let row =
            |k: usize| format!("{},{},{},{}\n", k / 9, k / 3 % 3, depth(k / 3, k % 3), 35 - k % 3 + k / 3 * (k / 3));
        text("", format!("x,y,depth,salinity\n{}", (0..18).map(row).collect::<String>())).values()
    };
    let surface = [[35.0, 36.0, 39.0, 44.0, 51.0, 60.0]];
    assert_eq!(casts(|_, level| 10.0 * level as f64), surface);
    assert_eq!(casts(|cast, level| 10.0 * level as f64 + cast as f64 / 8.0), surface);
}

#[test]
fn names_listed_one_to_a_line() {
    assert_eq!(ordinary("listed_names.dat").logs()[0][1], [400_025.0, 6_100_000.0, -1_302.5]);
    let gslib = text("", "Rain in May\n4\nID\nrain mm\nY\nX\n7 5.5 0 0\n3 6.5 0 1\n9 8.5 1 0\n");
    assert_eq!(gslib.logs(), [[[0.0, 0.0, 5.5], [1.0, 0.0, 6.5], [0.0, 1.0, 8.5]]]);
}

#[test]
fn warnings_come_first_and_reasons_on_request() {
    let said = |flags: &str| lidgpr(&format!("import ordinary/nofix.csv {flags}"), "").unwrap().1;
    assert!(said("").starts_with("warning: Skipped 2 rows") && !said("").contains("because"), "{}", said(""));
    assert!(said("--explain").contains("because of their names"));
}
