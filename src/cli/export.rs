//! `lidgpr export`

use super::{
    input::{Changes, Outcome, read_scenario},
    output::{Destination, FileFormat, note},
    progress::Progress,
};
use crate::{
    error::count_within,
    files::export,
    methods::Method,
    scenario::Scenario,
    simulation::{Simulation, record::History},
};
use std::{
    io::{IsTerminal, Write, stdout},
    path::PathBuf,
};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// One agent's maps, placed on the Earth where the scenario says how
    Geotiff,
    /// Every agent's maps, the samples or the links, with longitude and latitude where they are known
    Csv,
}

#[derive(clap::Args)]
pub struct Options {
    /// A scenario file, a share link, or - for standard input
    file: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What to write [default: geotiff for an output that ends in .tif or .tiff, and else csv]
    #[arg(long)]
    format: Option<Format>,
    /// Whose maps a GeoTIFF holds, by name or position from 1 [default: the first]
    #[arg(long, value_name = "NAME")]
    agent: Option<String>,
    /// Stop at this step instead of the last
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// Write every sample as CSV, in place of the maps
    #[arg(long, group = "part", conflicts_with = "agent")]
    samples: bool,
    /// Write every link that delivered a message as CSV, in place of the maps
    #[arg(long, group = "part", conflicts_with = "agent")]
    links: bool,
    /// Use this method instead of the scenario's, such as pool or committee:rule=poe
    #[arg(long)]
    method: Option<Method>,
    #[command(flatten)]
    changes: Changes,
}

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    let is_tiff = options.output.as_deref().is_some_and(|path| FileFormat::GEOTIFF.is_named_by(path));
    let format = options.format.unwrap_or(if is_tiff { Format::Geotiff } else { Format::Csv });
    if format == Format::Csv && options.agent.is_some() {
        return Err("--agent is for a GeoTIFF, as the CSV has every agent's maps".into());
    }
    if format == Format::Geotiff && (options.samples || options.links) {
        return Err("--samples and --links are written as CSV, and a GeoTIFF holds only maps".into());
    }
    let file_format = if format == Format::Csv { FileFormat::CSV } else { FileFormat::GEOTIFF };
    let destination = Destination::check(options.output.as_deref(), file_format, &[&options.file])?;
    if format == Format::Geotiff && matches!(destination, Destination::StandardOutput) && stdout().is_terminal() {
        return Err("a GeoTIFF is not text; name a file with --output".into());
    }
    let scenario = options.changes.apply(&read_scenario(&options.file)?, options.method)?;
    let last = options.step.unwrap_or(scenario.steps);
    count_within("--step", last, [0, scenario.steps])?;
    let agent = options.agent.as_deref().map_or(Ok(0), |name| agent(&scenario, name))?;
    if export::projection_of(&scenario).is_none() && !options.links {
        note("The scenario does not say where it lies on the Earth, so the result has x and y alone.");
    }
    let mut simulation = Simulation::new(&scenario);
    let mut history = options.samples.then(|| History::new(&simulation.context));
    let mut links = options.links.then(|| export::Links::new(&scenario));
    history.iter_mut().for_each(|history| history.note(&simulation));
    let progress = Progress::counting(last, "steps");
    while simulation.step() < last && simulation.advance() {
        history.iter_mut().for_each(|history| history.note(&simulation));
        links.iter_mut().for_each(|links| links.note(&simulation));
        progress.advance();
    }
    drop(progress);
    let progress = Progress::waiting("Working out the result");
    let warnings = if options.samples || options.links { Vec::new() } else { simulation.warnings() };
    let bytes = match (history, links, format) {
        (Some(history), ..) => export::samples(&simulation.context, &history, last).into_bytes(),
        (_, Some(links), _) => links.finish().into_bytes(),
        (.., Format::Geotiff) => export::geotiff(&mut simulation, agent),
        (.., Format::Csv) => export::maps(&mut simulation).into_bytes(),
    };
    drop(progress);
    warnings.iter().for_each(|warning| note(warning));
    destination.write(&bytes, out)
}

fn agent(scenario: &Scenario, text: &str) -> Result<usize, String> {
    let count = scenario.agents.len();
    let position = text.parse::<usize>().ok().filter(|place| (1..=count).contains(place)).map(|place| place - 1);
    let found = (0..count).find(|&index| scenario.agent_name(index) == text).or(position);
    found.ok_or_else(|| format!("--agent: there is no agent `{text}` among the {count}"))
}
