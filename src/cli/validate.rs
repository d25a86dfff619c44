//! `lidgpr validate`

use super::{
    input::{Changes, Outcome, read_scenario},
    output::note,
    progress::Progress,
};
use crate::{
    error::{Result, count_within},
    methods::Method,
    simulation::validation::{self, Validation},
};
use std::{io::Write, path::PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// A scenario of logs, as a file, a share link, or - for standard input
    file: PathBuf,
    /// Fold k leaves out the agents at places k, k + N, and so on
    #[arg(long, value_name = "N", default_value_t = 5)]
    folds: usize,
    /// Use this method instead of the scenario's, such as pool or committee:rule=poe
    #[arg(long)]
    method: Option<Method>,
    /// Score every map at every step. By default, a team of more than 32 takes turns
    #[arg(long)]
    all_maps: bool,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    changes: Changes,
}

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    count_within("--folds", options.folds, [2, crate::scenario::limits::AGENTS])?;
    let scenario = options.changes.apply(&read_scenario(&options.file)?, options.method)?;
    let mut validation = Validation::new(&scenario, options.folds)?;
    if options.all_maps {
        validation = validation.with_all_maps();
    }
    if validation.folds() < options.folds {
        note(&format!("There are only {} agents, so each is left out in turn.", validation.folds()));
    }
    let progress = Progress::counting(validation.folds(), "folds");
    let folds = (0..validation.folds()).map(|fold| validation.fold(fold)).inspect(|_| progress.advance());
    let folds = rayon::scope(|_| folds.collect::<Result<Vec<_>>>())?;
    drop(progress);
    let outcome = validation::Outcome::of(&folds);
    if options.json {
        writeln!(out, "{}", serde_json::to_string(&outcome)?)?;
    } else {
        write!(out, "{}", outcome.table())?;
    }
    Ok(())
}
