//! `lidgpr validate`

use super::{Outcome, output::note, read_scenario};
use crate::{
    error::{Result, count_within},
    methods::Method,
    simulation::validation::{self, Validation},
};
use std::{io::Write, path::PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// A scenario of logs, or - for standard input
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
}

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    count_within("--folds", options.folds, [2, crate::scenario::limits::AGENTS])?;
    let scenario = read_scenario(&options.file)?.with(|spec| spec.method = options.method.unwrap_or(spec.method))?;
    let mut validation = Validation::new(&scenario, options.folds)?;
    if options.all_maps {
        validation = validation.with_all_maps();
    }
    if validation.folds() < options.folds {
        note(&format!("There are only {} agents, so each is left out in turn.", validation.folds()));
    }
    let folds =
        rayon::scope(|_| (0..validation.folds()).map(|fold| validation.fold(fold)).collect::<Result<Vec<_>>>())?;
    let outcome = validation::Outcome::of(&folds);
    if options.json {
        writeln!(out, "{}", serde_json::to_string(&outcome)?)?;
    } else {
        write!(out, "{}", outcome.table())?;
    }
    Ok(())
}
