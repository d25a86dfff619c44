//! What a student hands in: a program whose first line has their name, or a scenario that is named after them.

use super::{Challenge, FILE_BYTES};
use crate::{
    error::{Error, Result},
    files,
    scenario::{Scenario, limits},
    words::{megabytes, shortened},
};

const NAME_LINE: &str = "# Name:";

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Program(String),
    Scenario(Scenario),
}

impl Answer {
    /// The extension and the text of the file to hand in.
    pub fn signed(&self, name: &str) -> Result<(&'static str, String)> {
        let name = tidy(name);
        Ok(match self {
            Self::Program(program) => ("py", format!("{NAME_LINE} {name}\n{}", split_name(program).1)),
            Self::Scenario(scenario) => ("json", scenario.with(|spec| spec.name = name)?.to_json()),
        })
    }

    /// Text that is equal for answers that differ only in their names and their spacing.
    #[cfg(feature = "page")]
    pub(super) fn essence(&self) -> String {
        self.signed("").map(|(_, text)| text.split_whitespace().collect()).unwrap_or_default()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Submission {
    pub file: String,
    /// The student's, if the file has one, and else the file's.
    pub name: String,
    /// Or why the file is no answer to the challenge.
    pub answer: Result<Answer>,
}

impl Submission {
    pub fn read(challenge: &Challenge, file: &str, bytes: &[u8]) -> Self {
        let answer = answer_in(challenge, file, bytes);
        let name = match &answer {
            Ok(Answer::Program(program)) => split_name(program).0,
            Ok(Answer::Scenario(scenario)) if scenario.name != challenge.scenario().name => &scenario.name,
            _ => "",
        };
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        let name = [name, stem, file].into_iter().map(tidy).find(|name| !name.is_empty()).unwrap_or_default();
        Self { file: file.into(), name, answer }
    }
}

/// The name in a program's first line, and the program without that line.
fn split_name(program: &str) -> (&str, &str) {
    let (first, rest) = program.split_once('\n').unwrap_or((program, ""));
    first.strip_prefix(NAME_LINE).map_or(("", program), |name| (name, rest))
}

/// On one line, without the marks that would turn the text around it backwards.
fn tidy(name: &str) -> String {
    let is_unseen = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    shortened(name.replace(is_unseen, " ").trim(), limits::NAME_LENGTH)
}

fn answer_in(challenge: &Challenge, file: &str, bytes: &[u8]) -> Result<Answer> {
    let refuse = |problem: &str| Err(Error::Unreadable(problem.into()));
    let takes_code = challenge.terms().takes_code();
    if bytes.starts_with(b"PK\x03\x04") {
        return refuse("The file is an archive or an office document. Unpack it, and give the answers inside");
    }
    if bytes.len() > FILE_BYTES {
        return refuse(&format!("The file is larger than the limit of {}", megabytes(FILE_BYTES as f64)));
    }
    let text = files::open_text(bytes, |text| Ok(text.replace("\r\n", "\n").replace('\r', "\n")))?;
    let start = text.trim_start();
    let is_link = start.contains("#s=") && !start.trim_end().contains(char::is_whitespace);
    match (takes_code, start.starts_with('{') || is_link) {
        _ if start.is_empty() => refuse("The file is empty"),
        _ if start.starts_with("%PDF") => refuse("The file is a PDF, which cannot be run"),
        _ if file.ends_with(".ipynb") => refuse("The file is a notebook. Its code must be handed in as a .py file"),
        (true, false) => Ok(Answer::Program(text)),
        (true, true) => refuse("The file is JSON or a link, and this challenge takes a program"),
        (false, false) => refuse("The file is no scenario, and this challenge takes an edited scenario"),
        (false, true) => {
            if is_link { Scenario::from_link(start) } else { Scenario::from_json(start) }.map(Answer::Scenario)
        }
    }
}
