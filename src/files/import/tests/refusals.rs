//! What is ambiguous, unusable or too large is refused with its cause.

use super::*;
use crate::files::READ_BYTES;

#[test]
fn decimals_or_thousands_need_a_choice() {
    let file = "x;y;value\n0;0;1,234\n1;0;2,500\n";
    assert_refused(file, "row 2, column 3 (value): `1,234` could be decimals or thousands");
    let first = |comma| points(&import_with(file, |choices| choices.decimal_comma = Some(comma)).unwrap())[0][2];
    assert_eq!([first(true), first(false)], [1.234, 1234.0]);
    assert_eq!(points(&import(format!("{file}0;1;0,5\n")))[0][2], 1.234);
    assert_refused("x,y,value\n0,5,0,5,1,5\n1,5,0,5,2,5\n", "row 1 has 3 names, and the rows have 6 cells");
}

#[test]
fn a_column_with_both_decimal_marks_is_not_read_as_thousands_unasked() {
    let file = |[a, b, c]: [&str; 3]| format!("x;y;value\n0;0;{a}\n1;0;{b}\n0;1;{c}\n");
    let values = |imported: &Imported| points(imported).iter().map(|point| point[2]).collect::<Vec<_>>();
    let told = |cells, comma| import_with(file(cells), |choices| choices.decimal_comma = Some(comma)).unwrap();
    for (cells, comma) in [(["11,5", "12.345", "-13,25"], false), (["11.5", "12,345", "-13.25"], true)] {
        assert_refused(file(cells), &format!("`{}` could be decimals or thousands", cells[1]));
        assert_eq!(values(&told(cells, comma)), [11.5, 12.345, -13.25]);
        assert_noted(&told(cells, !comma), "is read as thousands: 12345");
    }
    assert_noted(&told(["11.234", "12,345", "13.456"], false), "`12,345` is read as thousands");
    assert_eq!(values(&import(file(["950.5", "1,200", "15,000"]))), [950.5, 1200.0, 15000.0]);
    assert_eq!(values(&import(file(["0,5", "1.200", "1.300,5"]))), [0.5, 1200.0, 1300.5]);
}

#[test]
fn files_without_data() {
    assert_refused(" \n\n", "empty");
    assert_refused("x,y,value\n", "no rows of data");
    assert_refused("x,y,value\n0,0,\n1,0,NA\n", "No row can be read");
    assert_refused("x,y,value\n0,0,low\n1,0,high\n0,1,4\n", "row 2, column 3 (value): `low`");
    assert_refused(b"PK\x03\x04rest", "workbook");
    assert_refused([1, 2, 3, 4, 5, 200, 7], "not text");
    assert_refused("{\"version\": 1}", "JSON");
}

#[test]
fn choices_that_make_no_sense() {
    let refusal = |change: fn(&mut Choices)| import_with("a,b,c\n0,0,1\n1,0,2\n", change).unwrap_err().to_string();
    assert_eq!(refusal(|choices| choices.y = Some(0)), "`a` is chosen for both x and y.");
    assert_eq!(refusal(|choices| choices.x = None), "Choose a column for x.");
    assert!(refusal(|choices| choices.value = Some(3)).contains("only 3 columns"));
    assert!(refusal(|choices| choices.value = None).contains("needs a column of values"));
}

#[test]
fn input_past_the_limits() {
    assert_refused(vec![0; READ_BYTES + 1], "the limit is 100 MB");
    assert_refused("1,2\n".repeat(1_100_001), "limit of 1,100,000 rows");
    assert_refused("1,".repeat(20_001), "limit of 20,000 columns");
    assert_refused("ncols 1e9\nnrows 1e9\nxllcorner 0\nyllcorner 0\ncellsize 1\n1\n", "1 to 25,000,000");
    let crowd: String = (0..257).map(|agent| format!("r{agent},0,0,1\n")).collect();
    assert_refused(format!("agent,x,y,value\n{crowd}"), "row 258, column 1 (agent): `r256` is one agent more");
}
