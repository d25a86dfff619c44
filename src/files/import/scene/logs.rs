//! Sorts samples into agents and steps. An agent takes at most one a step.

use super::{daylight_saving, places, repeats, restart};
use crate::{
    error::Result,
    files::{
        export::GUARDED,
        import::{
            cell::names, choices::Choices, columns::time::SINCE_1970, report::refusal, rows::records::Records,
            table::Table,
        },
    },
    gp::Sample,
    scenario::limits,
    words::grouped,
};
use std::collections::BTreeMap;
use unicode_normalization::UnicodeNormalization;

/// Samples and gaps of all agents together. With more, the saved scenario could be too large to open.
pub const ENTRIES: usize = 4_000_000;

pub struct Logs {
    pub names: Vec<String>,
    pub steps: usize,
    /// By rising step, for each agent.
    pub samples: Vec<Vec<(usize, [f64; 3])>>,
    pub timing: Timing,
}

/// What the steps were made from.
pub enum Timing {
    /// Each agent's rows in turn.
    Rows,
    /// A column of steps.
    Steps,
    /// The time of each sample, and what [`Times`](crate::files::import::columns::time::Times) knows of the calendar.
    Times(Vec<Vec<f64>>, Option<[f64; 2]>),
}

impl Logs {
    /// With `by_place`, an agent that is in several places at once becomes an agent for each place.
    pub fn new(
        table: &Table,
        choices: &Choices,
        records: &Records,
        by_place: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let times: Vec<f64> = records.rows.iter().filter_map(|&row| records.times.values.get(row).copied()).collect();
        let is_step = |time: f64| time.fract() == 0.0 && (0.0..=limits::STEPS as f64).contains(&time);
        let numbered = choices.time.is_some_and(|column| names::rank(&table.given[column], "step").is_some())
            && times.iter().all(|&time| is_step(time));
        // In a file of steps, a row without a sample still shows that its agent and its step exist.
        let rows = if numbered {
            (0..table.len()).filter(|&row| is_step(records.times.values[row])).collect()
        } else {
            records.rows.clone()
        };
        let roster = Roster::new(table, choices.agent, &rows, numbered)?;
        let agents: Vec<usize> = records.rows.iter().map(|&row| roster.agent(row)).collect();
        let may_split = by_place && !numbered && !times.is_empty();
        let stations = may_split.then(|| places::split(&agents, &roster.names, &times, &records.samples)).flatten();
        warnings.extend(stations.as_ref().map(|(_, names)| {
            format!("One agent would be in several places at once, so each of the {} places is an agent.", names.len())
        }));
        let (agents, names) = stations.unwrap_or((agents, roster.names));
        let is_dated = records.times.calendar == SINCE_1970;
        warnings.extend(is_dated.then(|| daylight_saving::repeated_hour(&agents, &times)).flatten().map(|sample| {
            format!(
                "An hour repeats from row {}, as when daylight saving ends, so its samples are mixed or averaged. To keep them apart, give the times offsets such as +01:00.",
                table.line(records.rows[sample])
            )
        }));
        let is_counter = records.times.calendar.is_none() && !times.is_empty();
        warnings.extend(is_counter.then(|| restart::find(&agents, &times)).flatten().map(|sample| {
            format!(
                "The time starts again at {}, so the rows from there are mixed with earlier ones. If a clock restarted, import them without a time.",
                table.row_name(records.rows[sample])
            )
        }));
        let kept = repeats::averaged(&agents, &times, &records.samples);
        if kept.len() < agents.len() {
            let first = kept.iter().zip(0..).position(|(own, index)| own.0 != index).unwrap_or(kept.len());
            let how = format!("time, first at row {}", table.line(records.rows[first]));
            warnings.push(repeats::warning(agents.len() - kept.len(), &how));
        }
        let agents: Vec<usize> = kept.iter().map(|&(index, _)| agents[index]).collect();
        let times: Vec<f64> = kept.iter().filter_map(|&(index, _)| times.get(index).copied()).collect();
        let readings: Vec<[f64; 3]> =
            kept.iter().map(|&(index, mean)| [records.samples[index][0], records.samples[index][1], mean]).collect();
        let count = names.len();
        let shift = usize::from(numbered && times.contains(&0.0));
        let mut order: Vec<usize> = (0..agents.len()).collect();
        if !times.is_empty() {
            order.sort_by(|&a, &b| (times[a] + 0.0).total_cmp(&(times[b] + 0.0)));
        }
        let timed = choices.time.is_some() && !numbered;
        let wanted = if timed {
            by_time(&order, &agents, &times, count)
        } else {
            (0..agents.len()).map(|sample| times.get(sample).map_or(1, |&time| time as usize + shift)).collect()
        };
        let mut samples = vec![Vec::<(usize, [f64; 3])>::new(); count];
        let mut own_times = vec![Vec::new(); count];
        for sample in order {
            own_times[agents[sample]].extend(times.get(sample));
            let log = &mut samples[agents[sample]];
            log.push((wanted[sample].max(log.last().map_or(0, |last| last.0) + 1), readings[sample]));
        }
        let ends = || samples.iter().filter_map(|log| Some(log.last()?.0));
        let idle_ends = rows.iter().filter(|_| numbered).map(|&row| records.times.values[row] as usize + shift);
        let steps = ends().chain(idle_ends).max().unwrap_or(1);
        let entries = ends().sum::<usize>();
        for (needs, limit, what) in [(steps, limits::STEPS, "steps"), (entries, ENTRIES, "samples and gaps")] {
            if needs > limit {
                let [needs, limit] = [needs, limit].map(|count| grouped(count as u64));
                return refusal(format!("The logs need {needs} {what}, and the limit is {limit}."));
            }
        }
        let timing = match choices.time {
            None => Timing::Rows,
            Some(_) if numbered => Timing::Steps,
            Some(_) => Timing::Times(own_times, records.times.calendar),
        };
        Ok(Self { names, steps, samples, timing })
    }

    /// A note if two agents' names differ only in case, accents or punctuation, as one is then likely a slip for the other.
    pub fn doubt_about_names(&self) -> Option<String> {
        let mut seen = BTreeMap::new();
        let is_kept = |letter: &char| letter.is_alphanumeric();
        self.names.iter().filter(|name| name.chars().any(char::is_alphabetic)).find_map(|name| {
            let other = seen.insert(name.to_lowercase().nfkd().filter(is_kept).collect::<String>(), name)?;
            Some(format!(
                "`{other}` and `{name}` are taken as two agents. If they are one, spell them alike in the file."
            ))
        })
    }

    /// Whether each agent stays in one place.
    pub fn stations(&self) -> Vec<bool> {
        let samples =
            self.samples.iter().enumerate().flat_map(|(agent, log)| log.iter().map(move |entry| (agent, entry.1)));
        repeats::stations(self.names.len(), samples)
    }

    pub fn readings(&self) -> Vec<Sample> {
        let logs = self.samples.iter().zip(0..);
        logs.flat_map(|(log, agent)| log.iter().map(move |&(step, sample)| reading(agent, step, sample))).collect()
    }
}

/// A sample for a fit, which finds the noise itself.
pub fn reading(agent: u32, step: usize, [x, y, value]: [f64; 3]) -> Sample {
    Sample { at: [x, y], value, noise: 0.0, step: step as u32, agent }
}

/// The step of each sample. A new one begins when an agent samples again, or after the quickest agent's usual
/// interval. So no sample plays before an earlier one, and a pause of the whole team takes no steps.
fn by_time(order: &[usize], agents: &[usize], times: &[f64], count: usize) -> Vec<usize> {
    let mut intervals = vec![Vec::new(); count];
    let mut latest = vec![f64::NAN; count];
    for &sample in order {
        let interval = times[sample] - std::mem::replace(&mut latest[agents[sample]], times[sample]);
        intervals[agents[sample]].extend((interval > 0.0).then_some(interval));
    }
    let medians = intervals.iter_mut().filter(|own| !own.is_empty()).map(|own| {
        let middle = own.len() / 2;
        *own.select_nth_unstable_by(middle, f64::total_cmp).1
    });
    // A little short, so that rounding in the times decides nothing.
    let interval = 0.9873 * medians.fold(f64::INFINITY, f64::min);
    let mut steps = vec![0; order.len()];
    let mut last_steps = vec![0; count];
    let mut step = 0;
    let mut began = f64::NAN;
    for together in order.chunk_by(|&a, &b| times[a] == times[b]) {
        let time = times[together[0]];
        let mut first = step;
        if time - began >= interval || together.iter().any(|&sample| last_steps[agents[sample]] == step) {
            first = step + 1;
            began = time;
        }
        for &sample in together {
            let last = &mut last_steps[agents[sample]];
            *last = first.max(*last + 1);
            steps[sample] = *last;
            step = step.max(*last);
        }
    }
    steps
}

/// pandas writes agent 1 as 1.0 once its column has a gap.
fn name_in(table: &Table, row: usize, column: usize) -> &str {
    let cell = table.cell(row, column);
    cell.strip_suffix(".0").filter(|whole| whole.parse::<u64>().is_ok()).unwrap_or(cell)
}

/// The agents of a table.
struct Roster<'a> {
    table: &'a Table,
    column: Option<usize>,
    places: BTreeMap<&'a str, usize>,
    names: Vec<String>,
}

impl<'a> Roster<'a> {
    /// Agents are sorted by name, so that the order of the rows does not matter. `keep_order` keeps the file's order
    /// if it lists them one after another, as an export does.
    fn new(table: &'a Table, column: Option<usize>, rows: &[usize], keep_order: bool) -> Result<Self> {
        let Some(column) = column else {
            return Ok(Self { table, column, places: BTreeMap::new(), names: vec![String::new()] });
        };
        let mut places = BTreeMap::new();
        let mut cells = Vec::new();
        let mut runs = 0;
        let mut previous = "";
        for &row in rows {
            let cell = name_in(table, row, column);
            if cell.is_empty() || cell == previous {
                continue;
            }
            runs += 1;
            previous = cell;
            if places.insert(cell, 0).is_none() {
                cells.push(cell);
            }
            if cells.len() > limits::AGENTS {
                let place = table.quote(row, column);
                let limit = limits::AGENTS;
                return refusal(format!(
                    "At {place} is one agent more than the limit of {limit}. Is it the right column?"
                ));
            }
        }
        if !keep_order || runs > cells.len() {
            // Robot 2 comes before robot 10.
            cells.sort_by_key(|&cell| (cell.trim_end_matches(|c: char| c.is_ascii_digit()), cell.len(), cell));
        }
        places.extend(cells.iter().copied().zip(0..));
        let unguarded =
            |cell: &'a str| cell.strip_prefix('\'').filter(|rest| rest.starts_with(GUARDED)).unwrap_or(cell);
        let names = cells.into_iter().map(|cell| unguarded(cell).chars().take(limits::NAME_LENGTH).collect()).collect();
        Ok(Self { table, column: Some(column), places, names })
    }

    fn agent(&self, row: usize) -> usize {
        self.column.map_or(0, |column| self.places[name_in(self.table, row, column)])
    }
}
