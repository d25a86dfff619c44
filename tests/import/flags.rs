//! The flags, and what the command prints.

use crate::command::{FOLDER, import, lidgpr};
use serde_json::json;

const SOIL: &str = "x,y,lead,zinc\n0,0,5,1\n1,0,6,2\n0,1,7,4\n";

#[test]
fn what_is_imported_is_ready_to_run() {
    for role in ["field", "logs"] {
        let (scenario, notes) = lidgpr(&format!("import - --as {role}"), format!("{SOIL}2,2,NA,1\n")).unwrap();
        assert!(notes.contains("value from `lead`") && notes.contains("Skipped 1 row"), "{notes}");
        assert!(lidgpr("run -", scenario).unwrap().0.contains("fused"));
    }
}

#[test]
fn columns_by_name_or_position() {
    for options in ["--value zinc", "--value ZINC", "--x 1 --y 2 --value 4"] {
        assert_eq!(import(options, SOIL)["field"]["points"][1], json!([1.0, 0.0, 2.0]));
    }
    assert_eq!(import("--x y", SOIL)["field"]["points"][1], json!([0.0, 1.0, 6.0]));
    assert_eq!(import("--as logs --value none", SOIL)["agents"][0]["path"]["kind"], "track");
    assert_eq!(import("--matrix", "1,2\n3,4\n")["field"]["rows"], json!([[3.0, 4.0], [1.0, 2.0]]));
}

#[test]
fn a_refusal_says_what_to_do() {
    for (options, file, words) in [
        ("--value tin", SOIL, "no column `tin`; the file has x, y, lead, zinc"),
        ("--as field --time 3", SOIL, "are for logs"),
        ("--encoding klingon", SOIL, "`klingon` is not known"),
        ("", "x;y;v\n0;0;1,234\n", "Add --decimal-comma"),
        ("", "t,x,y,v\n01/02/2024,0,0,1\n02/01/2024,1,0,2\n", "Add --day-first"),
    ] {
        let message = lidgpr(&format!("import - {options}"), file).unwrap_err();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_code_page_can_be_named() {
    let file = b"x,y,\xf6\xe8\xed\xea\n0,0,1\n1,0,2\n";
    assert!(lidgpr("import -", file).unwrap().1.contains("--encoding"));
    assert_eq!(import("--encoding windows-1251", file)["labels"]["value"], "цинк");
}

#[test]
fn a_png_gives_its_brightness_and_a_damaged_picture_is_refused() {
    let mut file = std::io::Cursor::new(Vec::new());
    let picture = image::GrayAlphaImage::from_raw(2, 2, vec![10, 255, 20, 255, 30, 255, 40, 0]).unwrap();
    picture.write_to(&mut file, image::ImageFormat::Png).unwrap();
    let file = file.into_inner();
    assert_eq!(import("", &file)["field"]["rows"], json!([[30.0, null], [10.0, 20.0]]));
    for damaged in [&file[..8], &file[..20], &file[..45], b"\xff\xd8\xff\xe0\0\x10JFIF"] {
        assert!(lidgpr("import -", damaged).unwrap_err().contains("The picture cannot be read"));
    }
}

#[test]
fn a_jpeg_gives_its_brightness() {
    // One grey block of 8 × 8, whose only codes say "no change from mid-grey" and "end of block".
    let huffman = |class: u8| [&[0xff, 0xc4, 0, 20, class, 1][..], &[0; 16]].concat();
    let file = [
        &[0xff, 0xd8, 0xff, 0xdb, 0, 67, 0][..],
        &[1; 64],
        &[0xff, 0xc0, 0, 11, 8, 0, 8, 0, 8, 1, 1, 0x11, 0],
        &huffman(0x00),
        &huffman(0x10),
        &[0xff, 0xda, 0, 8, 1, 1, 0, 0, 63, 0, 0x3f, 0xff, 0xd9],
    ];
    assert_eq!(import("", file.concat())["field"]["rows"], json!(vec![[128.0; 8]; 8]));
}

#[test]
fn the_scenario_can_be_saved_but_never_over_its_input() {
    let saved = concat!(env!("CARGO_TARGET_TMPDIR"), "/soil.json");
    assert_eq!(lidgpr(&format!("import - -o {saved}"), SOIL).unwrap().0, "");
    assert_eq!(std::fs::read_to_string(saved).unwrap(), lidgpr("import -", SOIL).unwrap().0);
    assert!(lidgpr(&format!("import {saved} -o {saved}"), "").unwrap_err().contains("input"));
    assert!(lidgpr("import -", "").unwrap_err().contains("empty"));
}

#[test]
fn a_closed_standard_error_does_not_cost_the_scenario() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_lidgpr"));
    let output = command.args(["import", "ordinary/nofix.csv"]).current_dir(FOLDER).stderr(writer).output().unwrap();
    assert!(output.status.success() && output.stdout.starts_with(b"{"));
}
