//! Matrices, ESRI grids, pictures, and what is masked.

use super::*;
use crate::simulation::metrics::Score;

const MATRIX: &str = "5,1,8,2.5\n7,3,NA,4\n6,9,0,3\n";
const GRID: &str = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -1\n1.5 2 3\n4 -1 6\n";

/// NaN is masked, and the lowest row comes first.
fn raster<const N: usize>(x: [f64; 2], y: [f64; 2], rows: &[[f64; N]]) -> Option<Field> {
    let rows = rows.iter().map(|row| row.iter().map(|&cell| (!cell.is_nan()).then_some(cell)).collect()).collect();
    Some(Field::Raster { x, y, rows })
}

fn labelled(header: &str, labels: [&str; 3]) -> String {
    MATRIX.lines().zip(labels).fold(format!("{header}\n"), |file, (row, label)| format!("{file}{label},{row}\n"))
}

#[test]
fn a_matrix_with_or_without_labels() {
    let cells = [[6.0, 9.0, 0.0, 3.0], [7.0, 3.0, f64::NAN, 4.0], [5.0, 1.0, 8.0, 2.5]];
    for file in [
        MATRIX.into(),
        MATRIX.replace("NA", ""),
        MATRIX.replace("NA", "-9999"),
        MATRIX.replace(',', "   "),
        MATRIX.replace(',', ";").replace('.', ","),
        format!("Heights in metres\n{}", MATRIX.replace('\n', ",\r\n")),
        format!("V1,V2,V3,V4\n{MATRIX}"),
        labelled("rownames,V1,V2,V3,V4", ["1", "2", "3"]),
        labelled("V1,V2,V3,V4", ["1", "2", "3"]),
        labelled(",0,1,2,3", ["0", "1", "2"]),
    ] {
        assert_eq!(import(&file).scenario.field, raster([0.0, 3.0], [0.0, 2.0], &cells), "{file}");
    }
    let placed = import(labelled(",10,20,30,40", ["7", "6", "5"]));
    assert_eq!(placed.scenario.field, raster([10.0, 40.0], [5.0, 7.0], &cells));
}

#[test]
fn a_faulty_matrix_is_refused_by_row() {
    assert_refused(format!("{MATRIX}1,2,3\n"), "4 columns, but row 4 has 3");
    assert_refused(MATRIX.replace("NA", "x"), "row 2, column 3: `x` is not a number");
}

#[test]
fn an_esri_grid_however_it_is_saved() {
    let expected = raster([105.0, 125.0], [205.0, 215.0], &[[4.0, f64::NAN, 6.0], [1.5, 2.0, 3.0]]);
    for file in [
        GRID.into(),
        GRID.to_uppercase().replace('\n', "\r\n"),
        GRID.replace(' ', "\t").replace('.', ","),
        GRID.replace(' ', ","),
        GRID.replace("3\n4", "3 4"),
        GRID.replace("corner 100", "center 105").replace("corner 200", "center 205"),
        GRID.replace("NODATA_value -1\n", "").replace("-1", "-9999"),
        GRID.replace("-1", "nan"),
        format!("# a gully\n\n{GRID}"),
    ] {
        assert_eq!(import(&file).scenario.field, expected, "{file}");
    }
    assert_eq!(import(utf16(GRID, u16::to_le_bytes)).scenario.field, expected);
    assert_noted(&import(GRID), "Masked 1 cell");
}

#[test]
fn a_faulty_grid_is_refused_by_name() {
    assert_refused(GRID.replace(" 6", ""), "has 5 cells, but ncols 3 and nrows 2 call for 6");
    assert_refused(GRID.replace(" 6", " six"), "row 8, column 3: `six`");
    assert_refused(GRID.replace("cellsize 10\n", ""), "no `cellsize`");
    assert_refused(GRID.replace("size 10", "size 0"), "`cellsize` cannot be 0");
    assert_refused(GRID.replace("1.5 2 3\n4 -1 6", "-1 -1 -1 -1 -1 -1"), "no data");
}

fn picture(width: usize, height: usize, rgba: &[u8]) -> Result<Imported> {
    let source = Source::picture("a.png", width, height, rgba)?;
    source.imported(&source.guess(), &Scenario::preset("paper")?)
}

#[test]
fn a_picture_gives_its_brightness() {
    let pixels = [[255, 255, 255, 255], [0, 0, 0, 255], [0, 100, 0, 255], [9, 9, 9, 0]].concat();
    let expected = raster([0.0, 1.0], [0.0, 1.0], &[[71.52, f64::NAN], [255.0, 0.0]]);
    assert_eq!(picture(2, 2, &pixels).unwrap().scenario.field, expected);
    assert!(picture(3, 2, &pixels).unwrap_err().to_string().contains("3 × 2"));
    assert_noted(&picture(1000, 600, &vec![200; 2_400_000]).unwrap(), "resampled to 500 by 300");
}

#[test]
fn only_points_that_crowd_along_lines_are_averaged() {
    let lanes = |count: usize| {
        let rows = (0..15_000).map(|n| format!("{},{},{}\n", n / count, n % count * 15_000 / count / count, n % count));
        import(format!("x,y,value\n{}", rows.collect::<String>()))
    };
    assert_eq!(points(&lanes(100)).len(), 15_000);
    let line: String = (0..2_001).map(|x| format!("{x},0,1\n")).collect();
    assert_noted(&import(line), "resampled to 512 points");
    let crowded = lanes(3);
    assert_noted(&crowded, "resampled to 1,536 points");
    assert!(points(&crowded).iter().all(|&[_, y, lane]| (y - lane * 5_000.0 / 3.0).abs() < 1.0));
}

#[test]
fn places_outside_the_hull_are_neither_sampled_nor_scored() {
    let scenario = import("x,y,value\n0,0,1\n1,0,2\n0,1,4\n").scenario;
    let mut simulation = Simulation::new(&scenario);
    let context = simulation.context.clone();
    for ([x, y], &truth) in context.grid().points().zip(simulation.truth().unwrap()) {
        assert!(if x + y > 1.0 + 1e-6 { truth.is_nan() } else { (truth - (1.0 + x + 3.0 * y)).abs() < 1e-6 });
    }
    let mut taken = 0;
    while simulation.advance() {
        assert!(simulation.samples.iter().all(|sample| sample.at[0] + sample.at[1] <= 1.0 + 1e-6));
        taken += simulation.samples.len();
    }
    assert!(taken > 3 * scenario.steps);
    assert!(Score::of(simulation.beliefs(0).unwrap().fused, &context, 0).error.is_finite());
}
