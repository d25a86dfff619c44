//! Puts the guesses into words.

use super::guess::Guess;
use crate::{
    files::import::{
        cell::date,
        choices::{Change, Choices, Role},
        report::{Preview, Question},
        table::Table,
    },
    scenario::limits,
    words::listed,
};

/// Gives the reason for each column that is used as guessed, and asks about the value if it has rivals.
pub fn explain(table: &Table, guess: Guess, choices: &Choices, preview: &mut Preview) {
    let Guess { choices: guessed, reasons, rivals, passed_over, crowd, is_position_shown } = guess;
    let name = |column: usize| format!("`{}`", table.names[column]);
    if let Some((x, y)) = choices.x.zip(choices.y).filter(|_| [choices.x, choices.y] == [guessed.x, guessed.y]) {
        let text = format!("{} and {} are x and y, because {}.", name(x), name(y), reasons[0]);
        // Order alone is sound evidence only in a plain table of three columns.
        if is_position_shown || table.width() <= 3 { preview.reasons.push(text) } else { preview.warnings.push(text) }
    }
    let uses = [
        ("value", choices.value, guessed.value),
        ("agent", choices.agent, guessed.agent),
        ("time", choices.time, guessed.time),
    ];
    for (place, (usage, chosen, guessed)) in
        uses.into_iter().enumerate().take(if choices.role == Role::Logs { 3 } else { 1 })
    {
        let column = chosen.filter(|_| chosen == guessed);
        preview
            .reasons
            .extend(column.map(|column| format!("{} is the {usage}, because {}.", name(column), reasons[place + 1])));
    }
    if choices.value == guessed.value && !passed_over.is_empty() {
        preview.reasons.push(format!("Not taken for the value: {}.", listed(passed_over)));
    }
    let is_free = |column: &usize| ![choices.x, choices.y, choices.agent, choices.time].contains(&Some(*column));
    let rivals: Vec<usize> = rivals.into_iter().filter(is_free).collect();
    if let Some(value) = choices.value.filter(|_| choices.value == guessed.value && !rivals.is_empty()) {
        let others: Vec<String> = rivals.iter().take(30).map(|&column| name(column)).collect();
        let text = format!("{} is taken as the value. Other measurements: {}.", name(value), others.join(", "));
        let answers =
            rivals.iter().take(6).map(|&column| (table.names[column].clone(), Change::Value(column))).collect();
        preview.questions.insert(0, Question { text, answers });
    }
    let is_date = |column: usize| date::read(&table.given[column]).is_some_and(|moment| moment.has_date);
    if choices.value.is_some_and(is_date) && (0..table.width().min(200)).filter(|&column| is_date(column)).count() > 1 {
        let advice = "The table has a column for each date, and only one is read. To play all dates, give it a row for each station and date.";
        preview.warnings.push(advice.into());
    }
    if let Some(column) = crowd.filter(|_| choices.role == Role::Logs && choices.agent.is_none()) {
        preview.warnings.push(format!(
            "{} has more than {} names, too many for agents, so one agent takes every sample.",
            name(column),
            limits::AGENTS
        ));
    }
}
