//! A local model as text, such as `full` or `neighbours:count=12`.

use crate::{
    agent::checks::STEPS,
    error::{Error, count_within},
    gp::Local,
    methods::options::unknown,
};

/// The neighbours model's count, where nothing else gives one.
pub const NEIGHBOURS: usize = 8;

pub fn local_key(local: Local) -> &'static str {
    match local {
        Local::Nearest {} => "nearest",
        Local::Neighbours { .. } => "neighbours",
        Local::Full {} => "full",
    }
}

pub fn parse_local(text: &str) -> Result<Local, Error> {
    let kinds = [Local::Nearest {}, Local::Neighbours { count: NEIGHBOURS }, Local::Full {}];
    let (key, option) = text.split_once(':').map_or((text, None), |(key, option)| (key, Some(option)));
    let refuse = |problem: String| Error::invalid("local", problem);
    let local = kinds.into_iter().find(|&local| local_key(local) == key);
    match (local.ok_or_else(|| refuse(unknown("kind", key, kinds.into_iter().map(local_key))))?, option) {
        (local, None) => Ok(local),
        (Local::Neighbours { .. }, Some(option)) => {
            let count = option.strip_prefix("count=").and_then(|count| count.parse().ok());
            let count = count.ok_or_else(|| refuse(format!("`{option}` must be count= and a whole number")))?;
            count_within("local.count", count, [1, STEPS]).map(|()| Local::Neighbours { count })
        }
        (_, Some(option)) => Err(refuse(format!("{key} takes no option, and has `{option}`"))),
    }
}
