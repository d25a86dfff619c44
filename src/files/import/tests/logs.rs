//! Times to steps, agents, and files of positions alone.

use super::*;
use crate::{gp::Local, methods::relay::relay};

/// Each agent's values, with 0 for a step without a sample.
fn values(imported: &Imported) -> Vec<Vec<f64>> {
    let values = |log: Log| log.iter().map(|sample| sample.map_or(0.0, |sample| sample[2])).collect();
    logs(&imported.scenario).into_iter().map(values).collect()
}

/// One agent whose values count its rows from 1.
fn at_times(times: &[&str]) -> String {
    times.iter().zip(1..).fold("time;x;y;value\n".into(), |file, (time, n)| format!("{file}{time};{n};{};{n}\n", n * n))
}

#[test]
fn rows_in_any_order_and_at_unequal_rates() {
    let mut rows = ["r2,0,0,0,1", "r2,1,1,0,2", "r2,2,2,0,3", "r2,3,3,1,4", "r10,0.1,0,3,5", "r10,3.1,2,2,6"];
    let sorted = import(format!("agent,time,x,y,value\n{}", rows.join("\n")));
    assert_eq!(values(&sorted), [[1.0, 2.0, 3.0, 4.0], [5.0, 0.0, 0.0, 6.0]]);
    assert_eq!([0, 1].map(|agent| sorted.scenario.agent_name(agent)), ["r2", "r10"]);
    assert!(sorted.scenario.field.is_none());
    rows.reverse();
    assert_eq!(import(format!("agent,time,x,y,value\n{}", rows.join("\n"))), sorted);
    assert_eq!(logs(&import_logs(&rows.join("\n")).scenario), logs(&sorted.scenario));
}

#[test]
fn names_that_differ_only_in_case_accents_or_punctuation_are_pointed_out() {
    let with =
        |name: &str| import(format!("agent,time,x,y,value\nAda,0,0,0,1\nBo,0,1,0,2\nAda,1,0,1,3\n{name},2,1,1,4"));
    ["ADA", "Ada.", "Ad\u{e1}", "Ada\u{301}"]
        .into_iter()
        .for_each(|name| assert_noted(&with(name), "are taken as two agents"));
    assert!(!is_noted(&with("Adam"), "two agents"));
}

#[test]
fn equal_times_and_long_pauses_lose_nothing() {
    assert_eq!(values(&import(at_times(&["5", "5", "1e9", "5", "-2"]))), [[5.0, 1.0, 2.0, 4.0, 3.0]]);
}

#[test]
fn agent_and_time_are_optional() {
    assert_eq!(values(&import("robot,x,y,value\n1,0,0,1\n2,1,0,2\n1.0,0,1,3\n")), [vec![1.0, 3.0], vec![2.0]]);
    assert_eq!(values(&import_logs("x,y,value\n0,0,1\n1,0,2\n")), [[1.0, 2.0]]);
    assert_eq!(values(&import("agent,t,x,y,value\n,2,0,0,1\n,1,1,0,2\n")), [[2.0, 1.0]]);
    assert_eq!(values(&import_logs("a,1,0,0,1\nb,1,1,0,2\na,2,0,1,3\n")), [vec![1.0, 3.0], vec![2.0]]);
}

#[test]
fn a_robots_height_is_not_its_reading() {
    assert_eq!(values(&import("t,x,y,z,rssi\n1,0,0,7,-60\n2,1,0,8,-70\n")), [[-60.0, -70.0]]);
    assert_eq!(values(&import(",t,x,y,z\n0,1,0,0,7\n1,2,1,0,8\n")), [[7.0, 8.0]]);
}

#[test]
fn dates_sort_as_dates() {
    for times in [
        ["2024-02-01", "2023-12-31", "2024-01-13"],
        ["01/02/2024", "31/12/2023", "13/01/2024"],
        ["02/01/2024", "12/31/2023", "01/13/2024"],
        ["01/02/2024 11:00", "01/02/2024 09:00", "01/02/2024 10:00"],
        ["20240201", "20231231", "20240113"],
        ["10:00:00", "9:00:00", "9:30:00"],
        ["10,5", "2,25", "9"],
    ] {
        assert_eq!(values(&import(at_times(&times))), [[2.0, 3.0, 1.0]], "{times:?}");
    }
    for header in ["date time", "time"] {
        let file =
            format!("{header} x y value\n2024-01-02 10:00 0 0 1\n2024-01-02 09:00 1 0 2\n2024-01-01 11:00 1 1 3");
        assert_eq!(values(&import(file)), [[3.0, 2.0, 1.0]]);
    }
}

#[test]
fn a_clock_runs_through_midnight() {
    let imported = import(at_times(&["23:59:58", "23:59:59", "00:00:00"]));
    assert_eq!(values(&imported), [[1.0, 2.0, 3.0]]);
    assert_noted(&imported, "through midnight");
}

#[test]
fn ambiguous_dates_need_a_choice() {
    let file = at_times(&["01/02/2024", "02/01/2024"]);
    assert_refused(&file, "row 2, column 1 (time): `01/02/2024` could start with the day or the month");
    let read = |day_first| values(&import_with(&file, |choices| choices.day_first = Some(day_first)).unwrap());
    assert_eq!([read(true), read(false)], [[[2.0, 1.0]], [[1.0, 2.0]]]);
    assert_refused(at_times(&["01/13/2024", "14/01/2024"]), "has the month first, and at row 3, column 1");
}

#[test]
fn positions_alone_roam_the_current_field() {
    let paper = Scenario::preset("paper").unwrap();
    let imported = import("agent,x,y\na,1,2\nb,5,5\na,3,4\n");
    assert_eq!((&imported.scenario.field, imported.scenario.kernel), (&paper.field, paper.kernel));
    assert_eq!(
        imported.scenario.agents[0].path,
        Path::Track { positions: [Some([1.0, 2.0]), Some([3.0, 4.0])].into() }
    );
    assert_eq!(played(&imported.scenario).samples[0].at, [3.0, 4.0]);

    let far = import("x,y\n1000,2000\n1030,2040\n");
    assert_noted(&far, "moved and scaled");
    let end = played(&far.scenario).positions[0];
    assert_eq!(paper.domain.clamp(end), end);

    let source = Source::read("", b"x,y\n1,2\n3,4\n").unwrap();
    let refusal = source.imported(&source.guess(), &import(at_times(&["1", "2"])).scenario).unwrap_err();
    assert!(refusal.to_string().contains("no field to measure"));
}

#[test]
fn paths_in_degrees_share_the_fields_projection() {
    let field = import("lon,lat,value\n10,60,1\n12,60,2\n10,61,4\n");
    let source = Source::read("", b"lon,lat\n12,60\n10.5,60.2\n").unwrap();
    let roamed = source.imported(&source.guess(), &field.scenario).unwrap().scenario;
    assert_eq!(roamed.agents[0].path.start().unwrap(), points(&field)[1][..2]);
}

#[test]
fn the_method_suits_the_size_of_the_logs() {
    let team = |agents: usize, rows: usize| {
        let rows: String = (0..rows).map(|n| format!("r{},{},{},1\n", n % agents, n % 97, n % 89)).collect();
        let scenario = import(format!("agent,x,y,value\n{rows}")).scenario;
        (scenario.method == relay(), scenario.local == Local::Nearest {})
    };
    assert_eq!(team(2, 1_001), (false, true));
    assert_eq!([team(8, 40), team(9, 40), team(200, 400)], [(false, false), (true, false), (true, true)]);
}
