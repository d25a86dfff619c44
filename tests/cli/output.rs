//! Files, closed and full streams, and progress.

use crate::*;
use std::{fs, path::Path};

/// A folder that holds only `paper.json`, on a coarse grid.
fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("paper.json"), paper(json!({"grid": [8, 8]}))).unwrap();
    folder
}

/// Runs a line of shell in which `$L` is the program. Gives whether it succeeded, and its standard error.
fn shell(folder: &Path, line: &str) -> (bool, String) {
    let mut command = Command::new("sh");
    let output =
        command.args(["-c", line]).env("L", env!("CARGO_BIN_EXE_lidgpr")).current_dir(folder).output().unwrap();
    (output.status.success(), String::from_utf8_lossy(&output.stderr).into())
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().to_string_lossy().into()).collect();
    names.sort();
    names
}

#[test]
fn an_input_is_never_overwritten_under_any_name() {
    let folder = folder();
    let before = fs::read(folder.path().join("paper.json")).unwrap();
    assert!(shell(folder.path(), "ln paper.json hard.csv && ln -s paper.json soft.svg").0);
    for line in [
        "$L export paper.json -o paper.json",
        "$L export paper.json -o ./hard.csv",
        "$L export - -o hard.csv < paper.json",
        "$L compare paper.json --svg paper.json",
        "$L compare paper.json --svg soft.svg",
    ] {
        let (succeeded, message) = shell(folder.path(), line);
        assert!(!succeeded && message.contains("this command's input"), "{line}: {message}");
        assert_eq!(fs::read(folder.path().join("paper.json")).unwrap(), before, "{line}");
    }
}

#[test]
fn a_bad_destination_is_refused_before_the_scenario_is_even_read() {
    let folder = folder();
    for (options, cause) in [
        ("export absent.json -o nowhere/a.csv", "cannot write nowhere/a.csv"),
        ("export absent.json -o .", "names a folder"),
        ("export absent.json -o new/", "names a folder"),
        ("export absent.json -o a.png", "should end in .csv"),
        ("export absent.json -o a.CSV --format geotiff", "should end in .tif"),
        ("export absent.json -o a.tif --samples", "written as CSV"),
        ("compare absent.json --svg a.pdf", "should end in .svg"),
    ] {
        let (succeeded, message) = shell(folder.path(), &format!("$L {options}"));
        assert!(!succeeded && message.contains(cause) && !message.contains(".lidgpr-"), "{options}: {message}");
    }
    assert_eq!(names(folder.path()), ["paper.json"]);
}

#[test]
fn a_failed_write_leaves_the_earlier_file_and_a_good_one_keeps_its_links_and_mode() {
    use std::os::unix::fs::PermissionsExt;
    let folder = folder();
    let saved = folder.path().join("maps.dat");
    assert!(shell(folder.path(), "echo earlier > maps.dat && chmod 640 maps.dat && ln -s maps.dat link").0);
    let (succeeded, message) = shell(folder.path(), "trap '' XFSZ; ulimit -f 1; $L export paper.json -o link");
    assert!(!succeeded && message.contains("cannot write"), "{message}");
    assert_eq!(fs::read_to_string(&saved).unwrap(), "earlier\n");
    assert!(shell(folder.path(), "$L export paper.json -o link && $L export paper.json -o /dev/null").0);
    assert!(fs::read_to_string(&saved).unwrap().starts_with("x,y,truth"));
    assert_eq!(fs::metadata(&saved).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(names(folder.path()), ["link", "maps.dat", "paper.json"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_stream_costs_no_result_and_causes_no_panic() {
    let folder = folder();
    fs::write(folder.path().join("logs.json"), stations("pool")).unwrap();
    for command in ["run logs.json", "export logs.json", "validate logs.json", "study logs.json", "compare logs.json"] {
        assert!(shell(folder.path(), &format!("$L {command} 2>/dev/full >out && test -s out")).0, "{command}");
        let (succeeded, message) = shell(folder.path(), &format!("$L {command} >/dev/full"));
        assert!(!succeeded && message.contains("error: ") && !message.contains("panicked"), "{command}: {message}");
    }
    assert!(shell(folder.path(), "$L run absent.json 2>/dev/full; test $? = 1").0);
}

/// `script` gives a command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn every_command_shows_its_progress_on_a_terminal() {
    let folder = folder();
    fs::write(folder.path().join("logs.json"), stations("pool")).unwrap();
    for (command, words) in [
        ("run paper.json", "/25 steps"),
        ("export paper.json", "/25 steps"),
        ("validate logs.json", "/3 folds"),
        ("study paper.json --fields 2 --repeats 1", "/2 runs"),
        ("compare paper.json --methods pool --seeds 2 --rows", "/50 rows"),
    ] {
        let (_, screen) = shell(folder.path(), &format!("TERM=xterm script -qec \"$L {command} >out\" /dev/null >&2"));
        assert!(screen.contains(words), "{command}: {screen}");
    }
}
