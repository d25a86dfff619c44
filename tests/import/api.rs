//! `lidgpr::import`, as another crate uses it.

use crate::command::file;
use lidgpr::import::{self, Column, Grid, Imported, Options};
use serde_json::{Value, json};

fn json(imported: &Imported) -> Value {
    serde_json::from_str(&imported.scenario.to_json()).unwrap()
}

#[test]
fn a_file_gives_the_scenario_of_the_command_line() {
    let imported = import::files(&[("watts.csv", include_bytes!("ordinary/watts.csv"))], &Options::default()).unwrap();
    assert_eq!(json(&imported), file("ordinary/watts.csv").scenario);
}

#[test]
fn stated_roles_need_no_telling_names() {
    let columns = [
        ("third", Column::Numbers(&[1.234, 2.0, f64::NAN, 4.0])),
        ("fourth", Column::Numbers(&[9.5, 8.0, 7.25, 1.0])),
        ("first", Column::Numbers(&[0.0, 1.0, 5.0, 0.0])),
        ("second", Column::Text(&["0", "0", "5", "1"])),
    ];
    assert!(import::table(&columns, &Options::default()).unwrap_err().to_string().contains("positions"));
    let mut options = Options::default();
    [options.x, options.y, options.value] = ["first", "second", "third"].map(|name| Some(name.into()));
    let imported = import::table(&columns, &options).unwrap();
    assert_eq!(json(&imported)["field"]["points"], json!([[0.0, 0.0, 1.234], [1.0, 0.0, 2.0], [0.0, 1.0, 4.0]]));
    assert!(imported.warnings[0].starts_with("Skipped 1 row with a missing value"));
    let uneven = [columns[0], ("short", Column::Numbers(&[1.0]))];
    assert!(import::table(&uneven, &options).unwrap_err().to_string().contains("`short`: has 1 entries"));
}

#[test]
fn a_grid_keeps_its_coordinates_and_its_times() {
    let values = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 9.0];
    let plain = import::grid(&Grid::new(&values, [4, 2]), &Options::default()).unwrap();
    assert_eq!(json(&plain)["field"]["rows"], json!([[5.0, 6.0, 7.0, 9.0], [1.0, 2.0, 3.0, 4.0]]));

    let mut grid = Grid::new(&values, [2, 2]);
    assert!(import::grid(&grid, &Options::default()).unwrap_err().to_string().starts_with("values: has 8 entries"));
    grid.x = Some(&[30.0, 10.0]);
    grid.y = Some(&[5.0, 6.0]);
    grid.times = Some(&[0.0, 86_400.0]);
    grid.dated = true;
    let changing = json(&import::grid(&grid, &Options::default()).unwrap());
    assert_eq!(changing["field"]["frames"], json!([[[2.0, 1.0], [4.0, 3.0]], [[6.0, 5.0], [9.0, 7.0]]]));
    assert_eq!(changing["field"]["x"], json!([10.0, 30.0]));
    assert_eq!(changing["clock"]["start"], "1970-01-01T00:00:00Z");
}
