//! Reads the files, imports them, and prints the scenario.

use super::{options::Options, remarks};
use crate::{
    cli::{
        input::{Outcome, read_file, read_scenario},
        output::{self, Destination, FileFormat},
        progress::Progress,
    },
    error::Error,
    files::{
        READ_BYTES,
        import::{Selection, Source},
    },
};
use std::{
    io::Write,
    path::{Path, PathBuf},
};

pub fn run(options: &Options, out: &mut impl Write) -> Outcome {
    let inputs: Vec<&Path> = options.files.iter().chain(&options.into).map(PathBuf::as_path).collect();
    let destination = Destination::check(options.output.as_deref(), FileFormat::JSON, &inputs)?;
    let progress = Progress::waiting("Reading and fitting");
    let mut stated = options.stated();
    stated.into = options.into.as_deref().map(read_scenario).transpose()?;
    let source = open(options, &stated.selection())?;
    let choices = stated.choices(&source).map_err(|error| match error {
        Error::Invalid { key, problem } => format!("--{key}: {problem}"),
        other => other.to_string(),
    })?;
    let (scenario, preview) =
        source.import(&choices, &stated.field()?).map_err(|error| remarks::refusal(&error, &source, &choices))?;
    drop(progress);
    // Remarks quote the file, whose control characters would drive the terminal.
    remarks::lines(&source, &choices, &preview, options)
        .iter()
        .for_each(|line| output::say(&line.replace(char::is_control, " ")));
    destination.write(scenario.to_json().as_bytes(), out)
}

fn open(options: &Options, selection: &Selection) -> Outcome<Source> {
    let encoding = options.encoding.as_ref().map(|label| {
        let known = encoding_rs::Encoding::for_label(label.as_bytes());
        known.ok_or_else(|| format!("--encoding: `{label}` is not known; try windows-1252"))
    });
    let encoding = encoding.transpose()?;
    let mut files = Vec::new();
    let mut total = 0;
    for path in &options.files {
        let mut bytes = read_file(path, READ_BYTES)?;
        // Workbooks, pictures and the like have zeros near their start, and no code page.
        let is_wide = |encoding: &'static encoding_rs::Encoding| !encoding.is_ascii_compatible();
        if let Some(encoding) =
            encoding.filter(|&known| is_wide(known) || !bytes.iter().take(32).any(|&byte| byte == 0))
        {
            bytes = encoding.decode(&bytes).0.into_owned().into_bytes();
        }
        total += bytes.len();
        files.push((Some(path.to_string_lossy()).filter(|name| name != "-").unwrap_or_default(), bytes));
        if total > READ_BYTES {
            break;
        }
    }
    let files: Vec<(&str, &[u8])> = files.iter().map(|(name, bytes)| (name.as_ref(), &bytes[..])).collect();
    Ok(Source::open(&files, selection)?)
}
