//! `lidgpr compare`

use super::{
    input::{Outcome, read_scenario},
    output::{Destination, FileFormat, note},
    progress::finish,
};
use crate::{
    error::count_within,
    plot,
    scenario::{Scenario, limits, presets::PRESETS},
    study::{
        Job, Runner,
        comparison::legend,
        comparison_result::{Comparison, Estimate, MethodResult},
        method_choice::MethodChoice,
    },
};
use serde_json::{Map, Value, json};
use std::{io::Write, path::PathBuf};

/// The presets whose keys start with this are the regimes.
const REGIME: &str = "regime-";

#[derive(clap::Args)]
pub struct Options {
    /// A scenario file, or - for standard input
    #[arg(required_unless_present = "regimes")]
    file: Option<PathBuf>,
    /// The methods, each with its own local model if wanted: lidgpr,pool:records=30/full,relay/neighbours:count=8.
    /// `all` is every method with the scenario's local model, and each kind with the full one
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "all")]
    methods: Vec<String>,
    /// Let a link carry at most this many numbers a step
    #[arg(long, value_name = "N")]
    budget: Option<usize>,
    /// Random fields to draw
    #[arg(long, default_value_t = 10)]
    fields: usize,
    /// Runs on each field, each with its own noise
    #[arg(long, default_value_t = 1)]
    repeats: usize,
    /// Print the figures as JSON
    #[arg(long, group = "format")]
    json: bool,
    /// With --json: add the times, which differ from one call to the next
    #[arg(long, requires = "json", conflicts_with_all = ["svg", "regimes"])]
    times: bool,
    /// Print a chart of error against numbers sent as SVG, or write it to FILE and print the table
    #[arg(long, value_name = "FILE", group = "format", num_args = 0..=1, default_missing_value = "-")]
    svg: Option<PathBuf>,
    /// Compare on each regime preset in place of a file, and print one Markdown table
    #[arg(long, group = "format", conflicts_with = "file")]
    regimes: bool,
}

impl Options {
    fn choices(&self) -> Outcome<Vec<MethodChoice>> {
        let mut choices = Vec::new();
        for text in self.methods.iter().map(|text| text.trim()) {
            match text {
                "all" => choices.extend(MethodChoice::all()),
                _ => choices.push(text.parse().map_err(|error| format!("in --methods {text}, {error}"))?),
            }
        }
        Ok(choices)
    }

    /// The figures, and the notes on them.
    fn compare(&self, scenario: &Scenario) -> Outcome<(Comparison, Vec<String>)> {
        self.budget.map_or(Ok(()), |numbers| count_within("--budget", numbers, [0, limits::BUDGET]))?;
        let scenario = scenario.with(|spec| spec.radio.budget = self.budget.or(spec.radio.budget))?;
        let job = Job::Comparison { methods: self.choices()?, fields: self.fields, repeats: self.repeats };
        let report = finish(&mut Runner::new(&scenario, &job)?);
        Ok((report.comparison.ok_or("the study gave no comparison")?, report.notes))
    }
}

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    let Some(file) = &options.file else { return write_regimes(options, out) };
    let destination = Destination::check(options.svg.as_deref(), FileFormat::SVG, &[file])?;
    let scenario = read_scenario(file)?;
    let (comparison, notes) = options.compare(&scenario)?;
    if options.json {
        return Ok(writeln!(out, "{}", as_json(&comparison, &notes, options.times))?);
    }
    let chart = || plot::comparison::svg(&comparison, &scenario.name);
    if options.svg.as_ref().is_some_and(|path| path.as_os_str() == "-") {
        return Ok(write!(out, "{}", chart())?);
    }
    note(&legend());
    write!(out, "{}", comparison.table())?;
    if options.svg.is_some() { destination.write(chart().as_bytes(), out) } else { Ok(()) }
}

fn as_json(comparison: &Comparison, notes: &[String], times: bool) -> Value {
    let figures = |estimates: &[(&str, Estimate)]| {
        let both = |&(key, estimate): &(&str, Estimate)| {
            [(key.to_string(), json!(estimate.mean)), (format!("{key}_standard_error"), json!(estimate.standard_error))]
        };
        estimates.iter().flat_map(both).collect::<Map<_, _>>()
    };
    let method = |result: &MethodResult| {
        let MethodResult { choice, error, gap_closed, coverage, numbers_sent, milliseconds } = *result;
        let mut estimates =
            vec![("error", error), ("gap_closed", gap_closed), ("coverage", coverage), ("numbers_sent", numbers_sent)];
        estimates.extend(times.then_some(("milliseconds_a_step", milliseconds)));
        let mut entry = Value::from(figures(&estimates));
        entry["name"] = choice.label().into();
        entry["overconfident"] = result.is_overconfident().into();
        entry["discloses_samples"] = result.discloses_samples().into();
        (choice.to_string(), entry)
    };
    json!({
        "runs": comparison.runs,
        "step": comparison.step,
        "budget": comparison.budget,
        "alone_nearest": figures(&[("error", comparison.alone)]),
        "flooding_limit": figures(&[("error", comparison.limit)]),
        "methods": comparison.methods.iter().map(method).collect::<Map<_, _>>(),
        "notes": notes,
    })
}

fn write_regimes(options: &Options, out: &mut impl Write) -> Outcome {
    let regimes = PRESETS.iter().filter_map(|preset| Some((preset.key, preset.key.strip_prefix(REGIME)?)));
    for (place, (key, name)) in regimes.enumerate() {
        let table = options.compare(&Scenario::preset(key)?)?.0.table();
        if place == 0 {
            writeln!(out, "| regime | {} |\n|---|{}", table.columns.join(" | "), "---|".repeat(table.columns.len()))?;
        }
        for (row, cells) in table.rows.iter().enumerate() {
            let name = if row == 0 { format!("**{name}**") } else { name.into() };
            writeln!(out, "| {name} | {} |", cells.join(" | "))?;
        }
        out.flush()?;
    }
    Ok(())
}
