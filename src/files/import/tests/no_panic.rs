//! Seeded property tests: whatever a reader is given, it refuses it or makes a scenario that runs.

use super::*;
use crate::files::{
    import::cell::{date, number},
    is_scenario, open_scenario,
};
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed},
};

const FILES: [&str; 14] = [
    "site,year,month,day,lat,N/S,lon,E/W,t\n,,,,deg,,deg,,K\n#1,24,5,1,4736.5,N,812.5,W,3 K\n#1,24,5,2,4737.5,N,813.5,W,5 K\n",
    "date,gps,v\n24-03-31,\"51d50'N, 10d10'W\",1\n24-04-01,POINT (8 47),-9999\n24-04-02,47.5 8.5,3\n",
    "s.sec,s.nanosec,lat,lon,v\n1714557600,0,476000000,85000000,1\n1714557600,5,0,0,2\n1714557609,7,476001000,85001000,4\n",
    "day,station,x,y,v\n1,a,0,0,1\n1,b,1,0,2\n1,c,0,1,2\n1,d,1,1,3\n2,a,0,0,9\n2,b,1,0,8\n5,c,0,1,7\n5,d,1,1,9\n",
    "<gpx><trk><name>a</name><trkpt lat='1' lon='2'><ele>3</ele></trkpt><trkpt lat='2' lon='2'><ele>5</ele></trkpt></trk></gpx>",
    r#"{"features":[{"type":"Feature","properties":{"v":[1,2]},"geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]}}]}"#,
    r#"{"type":"Feature","properties":{"a":{"v":1}},"geometry":{"type":"MultiPoint","coordinates":[[1,2,3],[3,4]]}}"#,
    "x,y,value\n0,0,1\n1,0,2.5\n0,1,4\n",
    "Title\nagent;time;lon;lat;temp\na;01/02/2024 10:00;10,5;60;1\n\"b\";13/02/2024 11:00;11;61,5;2\n",
    "step,agent,x,y,value\n1,a,0,0,1\n3,a,1,1,2\n3,b,,,\n",
    "# date time x y\n2024-01-02 10:00 1 2\n2024-01-02 10:01 3 4\n",
    ",10,20,30,40\n1,5,1,8,2\n2,7,3,,4\n3,6,9,0,3\n",
    "1\t5\t1\t8\t2\n2\t7\t3\t1\t4\n",
    "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 5\ncellsize 1\nnodata_value 0\n1 2\n0 4\n",
];
const PIECES: &str = ",~;~\t~ ~\n~\r~\"~'~#~|~-~+~.~:~/~0~1~20~1e12~-1e12~1e15~1e308~1e-300~-9999~NaN~x~y~lat~é~°~年~İ~½~\
                      \u{feff}~\0~\u{1b}[~20240131~T~pm~Mar~ days ~1,234~(~[~{~ncols ~99999999999~N~W~d~<~>~]~}~&~ since ~lon~POINT ";

fn pieces() -> impl Strategy<Value = &'static str> {
    select(PIECES.split('~').collect::<Vec<_>>())
}

/// One of `files`, with a few stretches replaced.
fn damaged(files: Vec<String>) -> impl Strategy<Value = Vec<u8>> {
    (select(files), vec((any::<Index>(), 0..4usize, pieces()), 0..5)).prop_map(|(file, edits)| {
        edits.into_iter().fold(file.into_bytes(), |bytes, (place, cut, piece)| {
            let from = place.index(bytes.len());
            [&bytes[..from], piece.as_bytes(), &bytes[(from + cut).min(bytes.len())..]].concat()
        })
    })
}

fn runs(scenario: &Scenario) {
    assert_eq!(&Scenario::from_json(&scenario.to_json()).unwrap(), scenario);
    let mut simulation = Simulation::new(scenario);
    assert!(simulation.advance());
    assert!(simulation.beliefs(0).unwrap().fused.mean.iter().all(|mean| mean.is_finite()));
}

fn try_import(source: &Source, choices: &Choices) {
    let preview = source.preview(choices);
    if let Ok(imported) = source.imported(choices, &Scenario::preset("paper").unwrap()) {
        assert!(preview.unwrap().read > 0);
        runs(&imported.scenario);
    }
}

fn try_file(bytes: &[u8]) {
    let Ok(source) = Source::read("a", bytes) else { return };
    assert!(!is_scenario(bytes));
    assert!(source.head().iter().all(|row| row.len() == source.columns().len()));
    [None, Some(Role::Logs)].into_iter().for_each(|role| try_import(&source, &source.guess_for(role, None)));
}

/// `PROPTEST_CASES` lengthens the search.
fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_bytes(bytes in vec(any::<u8>(), 0..200)) {
        try_file(&bytes);
        prop_assert!(open_scenario(&bytes).is_err());
    }

    #[test]
    fn any_text(text in vec(pieces(), 0..60)) {
        try_file(text.concat().as_bytes());
    }

    #[test]
    fn any_cells(cells in vec(vec(pieces(), 0..8), 50)) {
        for cell in cells.iter().map(|cell| cell.concat()) {
            prop_assert!(!number::read(&cell).value(true).is_infinite());
            prop_assert!(date::read(&cell).is_none_or(|moment| moment.seconds != [None; 2] || moment.year_first.is_some()));
        }
    }

    #[test]
    fn damaged_files(bytes in damaged(FILES.map(String::from).into())) {
        try_file(&bytes);
    }

    #[test]
    fn damaged_binary_files(file in any::<Index>(), edits in vec((any::<Index>(), select(vec![0, 1, 2, 64, 127, 128, 255u8])), 1..4)) {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/import/formats")).unwrap();
        let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        let mut bytes = std::fs::read(file.get(&paths)).unwrap();
        edits.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        try_file(&bytes);
    }

    #[test]
    fn damaged_files_together(files in vec(damaged(FILES.map(String::from).into()), 2), same in any::<bool>()) {
        let files = [("a", &files[0][..]), ("a", &files[usize::from(!same)][..])];
        if let Ok(source) = Source::open(&files, &Default::default()) {
            try_import(&source, &source.guess());
        }
    }

    #[test]
    fn any_choices(
        bytes in damaged(FILES.map(String::from).into()),
        columns in Just(vec![Some(0), Some(1), Some(2), Some(3), Some(4), None, None]).prop_shuffle(),
        (logs, matrix, degrees, day_first, decimal_comma) in any::<(bool, bool, bool, Option<bool>, Option<bool>)>(),
    ) {
        let role = if logs { Role::Logs } else { Role::Field };
        let [x, y, value, agent, time] = std::array::from_fn(|place| columns[place]);
        if let Ok(source) = Source::read("a", &bytes) {
            try_import(&source, &Choices { role, matrix, x, y, value, agent, time, degrees, day_first, decimal_comma, ..Choices::default() });
        }
    }

    #[test]
    fn extreme_numbers_are_never_refused(
        cells in vec(select(vec!["0", "1", "-3.5", "1e-300", "1e-9", "1e12", "-1e12", "999999999999.9"]), 3..18),
    ) {
        let rows: String = cells.chunks_exact(3).map(|row| row.join(",") + "\n").collect();
        let file = format!("x,y,value\n{rows}");
        [import(&file), import_logs(&file)].iter().for_each(|imported| runs(&imported.scenario));
    }

    #[test]
    fn any_picture(width in 0..5usize, height in 0..5usize, pixels in vec(any::<u8>(), 64)) {
        match Source::picture("a", width, height, &pixels[..4 * width * height]) {
            Ok(source) => try_import(&source, &source.guess()),
            Err(_) => prop_assert_eq!(width * height, 0),
        }
    }

    #[test]
    fn damaged_scenarios(bytes in damaged(vec![Scenario::preset("paper").unwrap().to_json()])) {
        if let Ok(scenario) = open_scenario(&bytes) {
            prop_assert_eq!(open_scenario(scenario.to_json().as_bytes()).unwrap(), scenario);
        }
    }

    #[test]
    fn no_sample_is_dropped_or_reordered(rows in vec((0..4usize, 0..40u32), 1..30)) {
        let lines = rows.iter().enumerate().map(|(n, (agent, time))| format!("r{agent},{time},{n},0,{time}\n"));
        let scenario = import(format!("agent,time,x,y,value\n{}", lines.collect::<String>())).scenario;
        let logs = logs(&scenario);
        let played: Vec<Vec<f64>> = (0..scenario.steps)
            .map(|step| logs.iter().filter_map(|log| Some((*log.get(step)?)?[2])).collect())
            .collect();
        prop_assert_eq!(played.concat().len(), rows.len());
        prop_assert!(played.windows(2).all(|pair| pair[0].iter().all(|a| pair[1].iter().all(|b| a <= b))));
    }
}
