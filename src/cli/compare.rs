//! `lidgpr compare`

use super::{
    compare_json,
    input::{Changes, Outcome, read_scenario},
    output::{Destination, FileFormat, note},
    progress::{Progress, finish},
};
use crate::{
    error::{Result, count_within},
    experiment::{Experiment, MethodChoice, Row, Run, design::MOST_RUNS},
    files::export,
    parallel, plot,
    scenario::{Scenario, limits, presets::PRESETS},
    study::{
        Job, Report, Runner, Sampling, Steering, Variable,
        comparison::{ComparisonPlan, legend},
        explores,
    },
};
use std::{io::Write, path::PathBuf};

/// The presets whose keys start with this are the regimes.
const REGIME: &str = "regime-";
/// The long table is held in memory, with its text.
const MOST_ROWS: usize = 5_000_000;
const OUTPUT: &str = "Other output than the table";

#[derive(clap::Args)]
pub struct Options {
    /// A scenario file, a share link, or - for standard input
    #[arg(required_unless_present = "regimes")]
    file: Option<PathBuf>,
    /// The methods, each with its own local model if wanted: lidgpr,pool:records=30/full,relay/neighbours:count=8.
    /// `all` is every method with the scenario's local model, and each kind with the full one
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "all")]
    methods: Vec<String>,
    /// Compare at each value of a key, such as radio.loss=0,0.3,0.6 or team_size=4,8. Repeat it for every combination
    #[arg(long, value_name = "KEY=LIST", conflicts_with_all = ["svg", "regimes"])]
    vary: Vec<Variable>,
    /// Let a link carry at most this many numbers a step
    #[arg(long, value_name = "N")]
    budget: Option<usize>,
    /// Random fields to draw
    #[arg(long, default_value_t = 10)]
    fields: usize,
    /// Runs on each field, each with its own noise
    #[arg(long, default_value_t = 1)]
    repeats: usize,
    /// In place of drawn runs, those of `lidgpr run --seed` with the seeds 0 to N − 1, or with a list such as 3,7
    #[arg(long, value_name = "N|LIST", value_parser = parse_seeds, conflicts_with_all = ["fields", "repeats", "seed"])]
    seeds: Option<Sampling>,
    /// Who steers the explorers [default: scenario, and with --seeds each]
    #[arg(long, value_name = "WHO")]
    steer: Option<Steering>,

    /// Print the figures as JSON
    #[arg(long, groups = ["format", "numbers"], help_heading = OUTPUT)]
    json: bool,
    /// Print the figures as CSV
    #[arg(long, groups = ["format", "numbers"], help_heading = OUTPUT)]
    csv: bool,
    /// With --json or --csv: add the times, which differ from one call to the next
    #[arg(long, requires = "numbers", conflicts_with_all = ["svg", "regimes", "rows", "curves"], help_heading = OUTPUT)]
    times: bool,
    /// Print the figures at every step with their standard errors, as CSV or inside the JSON
    #[arg(long, conflicts_with_all = ["svg", "regimes", "rows"], help_heading = OUTPUT)]
    curves: bool,
    /// With --seeds: print a row of CSV for each method, setting, seed and step
    #[arg(long, group = "format", requires = "seeds", conflicts_with_all = ["steer", "fields", "repeats", "seed"], help_heading = OUTPUT)]
    rows: bool,
    /// Print a chart of error against numbers sent as SVG, or write it to FILE and print the table
    #[arg(long, value_name = "FILE", group = "format", num_args = 0..=1, default_missing_value = "-", help_heading = OUTPUT)]
    svg: Option<PathBuf>,
    /// Compare on each regime preset in place of a file, and print one Markdown table
    #[arg(long, group = "format", conflicts_with = "file", help_heading = OUTPUT)]
    regimes: bool,

    #[command(flatten)]
    changes: Changes,
}

fn parse_seeds(text: &str) -> Result<Sampling, String> {
    let whole = |part: &str| part.trim().parse::<u64>().map_err(|_| format!("`{part}` is not a whole number"));
    if text.contains(',') {
        return text.split_terminator(',').map(whole).collect::<Result<_, _>>().map(Sampling::Seeds);
    }
    let count = whole(text)?;
    count_within("N", count as usize, [1, MOST_RUNS]).map_err(|error| error.to_string())?;
    Ok(Sampling::Seeds((0..count).collect()))
}

impl Options {
    fn plan(&self) -> Outcome<ComparisonPlan> {
        let mut methods = Vec::new();
        for text in self.methods.iter().map(|text| text.trim()) {
            match text {
                "all" => methods.extend(MethodChoice::all()),
                _ => methods.push(text.parse().map_err(|error| format!("in --methods {text}, {error}"))?),
            }
        }
        Ok(ComparisonPlan {
            methods,
            variables: self.vary.clone(),
            sampling: self.seeds.clone().unwrap_or(Sampling::Fields { fields: self.fields, repeats: self.repeats }),
            steering: self.steer.unwrap_or(if self.seeds.is_some() { Steering::Each } else { Steering::Scenario }),
            curve_points: self.curves.then_some(usize::MAX),
        })
    }

    fn changed(&self, scenario: &Scenario) -> Outcome<Scenario> {
        self.budget.map_or(Ok(()), |numbers| count_within("--budget", numbers, [0, limits::BUDGET]))?;
        let scenario = self.changes.apply(scenario, None)?;
        Ok(scenario.with(|spec| spec.radio.budget = self.budget.or(spec.radio.budget))?)
    }

    fn compare(&self, scenario: &Scenario) -> Outcome<Report> {
        let plan = self.plan()?;
        let is_steered_for = explores(scenario) && plan.steering == Steering::Scenario;
        let report = finish(&mut Runner::new(scenario, &Job::Comparison(plan))?);
        if is_steered_for {
            note(
                "Shared samples hide a method that steers badly. With --steer each, every method steers its own explorers.",
            );
        }
        Ok(report)
    }
}

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    let Some(file) = &options.file else { return write_regimes(options, out) };
    let destination = Destination::check(options.svg.as_deref(), FileFormat::SVG, &[file])?;
    let scenario = options.changed(&read_scenario(file)?)?;
    if options.rows {
        return write_rows(&scenario, options.plan()?, out);
    }
    let report = options.compare(&scenario)?;
    let comparisons = &report.comparisons;
    let chart = || plot::comparison::svg(&comparisons[0], &scenario.name);
    match options {
        Options { json: true, .. } => writeln!(out, "{}", compare_json::report(&report, options.times))?,
        Options { curves: true, .. } => write!(out, "{}", export::comparison_curves(comparisons))?,
        Options { csv: true, .. } => write!(out, "{}", export::comparisons(comparisons, options.times))?,
        Options { svg: Some(path), .. } if path.as_os_str() == "-" => write!(out, "{}", chart())?,
        Options { svg, .. } => {
            // The file comes first, as nobody may be reading the table. The table is printed whatever becomes of it.
            let saved = svg.as_ref().map_or(Ok(()), |_| destination.write(chart().as_bytes(), out));
            note(&legend());
            let tables: Vec<String> = report.tables.iter().map(ToString::to_string).collect();
            let printed = write!(out, "{}", tables.join("\n"));
            saved?;
            printed?;
        }
    }
    Ok(())
}

fn write_rows(scenario: &Scenario, plan: ComparisonPlan, out: &mut impl Write) -> Outcome {
    let Sampling::Seeds(seeds) = plan.sampling else { return Err("--rows needs --seeds".into()) };
    let experiment = Experiment::new(scenario).methods(plan.methods).seeds(seeds);
    let vary = |experiment: Experiment, Variable { key, values }| experiment.vary(&key, values);
    let runs = plan.variables.into_iter().fold(experiment, vary).runs()?;
    let count = runs.iter().map(|run| Ok(run.resolve()?.steps)).sum::<Result<usize>>()?;
    count_within("--rows", count, [1, MOST_ROWS])?;
    let progress = Progress::counting(count, "rows");
    let play = |run: Run| -> Result<(Vec<Row>, Vec<String>)> {
        let mut rows = run.rows()?;
        let table = rows.by_ref().inspect(|_| progress.advance()).collect::<Result<_>>()?;
        Ok((table, rows.warnings()))
    };
    let played = parallel::map(runs, play).into_iter().collect::<Result<Vec<_>>>()?;
    drop(progress);
    for runs in played.chunk_by(|a, b| a.0[0].method == b.0[0].method) {
        if let Some(warning) = runs.iter().find_map(|(_, warnings)| warnings.first()) {
            note(&format!("In a run of “{}”: {warning}", runs[0].0[0].method.label()));
        }
    }
    let rows: Vec<Row> = played.into_iter().flat_map(|(rows, _)| rows).collect();
    Ok(write!(out, "{}", export::rows(&rows))?)
}

fn write_regimes(options: &Options, out: &mut impl Write) -> Outcome {
    let regimes = PRESETS.iter().filter_map(|preset| Some((preset.key, preset.key.strip_prefix(REGIME)?)));
    for (place, (key, name)) in regimes.enumerate() {
        let table = options.compare(&options.changed(&Scenario::preset(key)?)?)?.tables.remove(0);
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
