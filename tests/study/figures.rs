//! The Monte Carlo study and the sweeps.

use crate::*;

#[test]
fn the_papers_set_up_gives_the_reference_figures() {
    // Relative error and variance / σ_f² at step 25, from an independent implementation.
    let reference = [
        ("alone_nearest", 0.880, 0.905),
        ("alone_full", 0.859, 0.889),
        ("lidgpr_nearest", 0.689, 0.806),
        ("lidgpr_full", 0.614, 0.765),
        ("relay_nearest", 0.566, 0.642),
        ("central_nearest", 0.551, 0.627),
        ("relay_neighbours", 0.480, 0.580),
        ("central_full", 0.459, 0.560),
    ];
    let result = study(&preset("paper", json!({})), "--fields 100 --repeats 1");
    assert_eq!(result["runs"], 100);
    for (name, error, variance) in reference {
        let method = &result["methods"][name];
        assert_eq!(["error", "relative_error", "variance"].map(|key| items(&method[key]).len()), [25; 3]);
        let measured = [last(&method["relative_error"]), last(&method["variance"]) / 1.1];
        assert!((measured[0] - error).abs() <= 0.03 && (measured[1] - variance).abs() <= 0.03, "{name}: {measured:?}");
    }
}

#[test]
fn relay_is_calibrated_on_fields_from_the_prior() {
    let result = study(&preset("calibration", json!({})), "--fields 30 --repeats 1");
    for name in ["relay_nearest", "relay_neighbours"] {
        let coverage = result["methods"][name]["coverage"].as_f64().unwrap();
        assert!((0.93..=0.97).contains(&coverage), "{name}: {coverage}");
    }
}

#[test]
fn the_thread_count_changes_nothing() {
    for job in ["", "--theory", "--sweep shared", "--loss 0.3 --one-way"] {
        let options = format!("{job} --fields 5 --repeats 4 --steps 8 --json");
        let [one, three] = [1, 3].map(|threads| on_threads(threads, &small(json!({})), &options).stdout);
        assert!(one.starts_with(b"{") && one == three, "{job}");
    }
}

#[test]
fn talking_is_worth_nothing_without_links_or_with_the_printed_gain() {
    let printed_gain = small(json!({"method": {"kind": "lidgpr", "gain": "paper"}}));
    for (scenario, change) in [(small(json!({})), "--no-links"), (small(json!({})), "--loss 1"), (printed_gain, "")] {
        let methods = &study(&scenario, &format!("--fields 2 --repeats 1 {change}"))["methods"];
        assert_eq!(methods["lidgpr_nearest"]["error"], methods["alone_nearest"]["error"], "{change}");
        assert_eq!(methods["relay_nearest"]["error"] == methods["alone_nearest"]["error"], !change.is_empty());
    }
}

#[test]
fn explorers_that_talk_divide_the_area() {
    let visited = |change| {
        let shares = &study(&preset("explorers", json!({})), &format!("--fields 3 --repeats 1 {change}"))["visited"];
        <[f64; 2]>::try_from(numbers(shares)).unwrap()
    };
    let [seen, twice] = visited("");
    let [seen_apart, twice_apart] = visited("--no-links");
    let [seen_by_chance, _] = visited("--random-walks");
    assert!(seen > 0.1 + seen_apart.max(seen_by_chance), "{seen}, {seen_apart}, {seen_by_chance}");
    assert!(twice < twice_apart / 2.0, "{twice}, {twice_apart}");
}

#[test]
fn more_shared_points_cost_more_and_err_less() {
    let report = study(&small(json!({"grid": [20, 20]})), "--sweep shared --fields 3 --repeats 1");
    let [count, sent, radius, error] = ["shared points", "LiDGPR: numbers sent", "covering radius", "LiDGPR"]
        .map(|heading| parsed(column(&report, "Relative error", heading)));
    // 13 steps with 8 messages and 12 with 4, each of 3 numbers a shared point.
    assert!(count.iter().zip(&sent).all(|(count, &sent)| sent == 152.0 * 3.0 * count), "{sent:?}");
    assert!(radius.is_sorted_by(|a, b| a >= b) && radius.last() == Some(&0.0), "{radius:?}");
    assert!(error[error.len() - 1] < error[0] - 0.1, "{error:?}");
}

#[test]
fn a_sweep_meets_the_study_at_the_scenarios_own_setting() {
    let scenario = small(json!({}));
    let runs = "--fields 2 --repeats 2";
    let expected = last(&study(&scenario, runs)["methods"]["lidgpr_nearest"]["relative_error"]);
    for (over, place) in [("signal_variance", 4), ("neighbours", 0)] {
        let report = study(&scenario, &format!("--sweep {over} {runs}"));
        let errors = curve(&report, "Error against", None, "LiDGPR");
        assert!((errors[place] - expected).abs() < 1e-9 && errors[place + 1] != errors[place], "{over}: {errors:?}");
        assert_eq!(items(&report["offers"]).len(), 1);
    }
}

#[test]
fn the_csv_holds_the_same_curves() {
    let scenario = small(json!({}));
    let runs = "--fields 2 --repeats 1";
    let text = printed(&scenario, &format!("{runs} --csv"));
    let rows: Vec<_> = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 2 * 5 * 8 * 25, "charts × (agents and their mean) × methods × steps");
    let wanted = rows.iter().filter(|row| row.iter().take(3).eq(["Error", "", "Central, full"]));
    let expected = numbers(&study(&scenario, runs)["methods"]["central_full"]["relative_error"]);
    assert_eq!(parsed(wanted.map(|row| &row[4]).collect()), expected);
}
