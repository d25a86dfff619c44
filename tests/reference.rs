//! The command line against an independent brute-force implementation.

use serde_json::Value;
use std::process::Command;

/// Returns how many numbers were compared. A null marks a value that depends on a tie.
fn compare(key: &str, expected: &Value, actual: &Value) -> usize {
    match expected {
        Value::Null => 0,
        Value::Object(entries) => {
            entries.iter().map(|(name, value)| compare(&format!("{key}.{name}"), value, &actual[name])).sum()
        }
        Value::Array(items) => {
            assert_eq!(Some(items.len()), actual.as_array().map(Vec::len), "the length of {key}");
            items.iter().enumerate().map(|(i, item)| compare(&format!("{key}[{i}]"), item, &actual[i])).sum()
        }
        _ => {
            let expected = expected.as_f64().unwrap();
            let actual = actual.as_f64().unwrap_or(f64::NAN);
            assert!((actual - expected).abs() <= 1e-8 + 1e-8 * expected.abs(), "{key} is {actual}, not {expected}");
            1
        }
    }
}

macro_rules! cases {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let stem = format!("{}/tests/reference/{}", env!("CARGO_MANIFEST_DIR"), stringify!($name).replace('_', "-"));
            let expected: Value = serde_json::from_slice(&std::fs::read(format!("{stem}.expected.json")).unwrap()).unwrap();
            let output = Command::new(env!("CARGO_BIN_EXE_lidgpr"))
                .args(["run", &format!("{stem}.scenario.json"), "--json", "--compare", "central_nearest,central_full"])
                .args(["--step", &expected["step"].to_string()])
                .output()
                .unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            assert!(compare("", &expected, &serde_json::from_slice(&output.stdout).unwrap()) > 5_000);
        }
    )*};
}

cases!(awkward_full awkward_nearest awkward_neighbours awkward_relay paper_full_gain paper_printed_gain unequal_printed_gain);
cases!(basis changing_nearest changing_relay committee_poe committee_rbcm);
