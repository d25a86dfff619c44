//! Gives columns their roles: as the format declares, else by their names, and else by what they hold.

use super::{angles, guesser::Guesser, profile::Profile};
use crate::files::import::{
    choices::{Choices, Role},
    table::Table,
};

#[derive(Default)]
pub struct Guess {
    pub choices: Choices,
    /// Why x and y, the value, the agent and the time were taken. Each follows "because".
    pub reasons: [&'static str; 4],
    /// The other columns that could be the value.
    pub rivals: Vec<usize>,
    /// The columns of numbers that could not, each with what it is.
    pub passed_over: Vec<String>,
    /// A column that would name the agents, but for their number.
    pub crowd: Option<usize>,
    /// The names, the units or the format show x and y. Otherwise they are taken by their order, or not at all.
    pub is_position_shown: bool,
}

/// `stated` are the columns of x and y, if the user has given them.
pub fn guess(table: &Table, profiles: &[Profile], role: Option<Role>, stated: Option<[usize; 2]>) -> Guess {
    let role = role.or(table.declared.is_field.then_some(Role::Field));
    let mut choices = Choices { role: role.unwrap_or_default(), ..Choices::default() };
    let free = (0..table.width())
        .filter(|&column| ![table.position_column(), table.declared.level].contains(&Some(column)))
        .collect();
    let mut guesser = Guesser { table, profiles, free, reasons: [""; 4], crowd: None };
    let position = guesser.position(stated, &mut choices);
    guesser.time_and_agent(role, position, &mut choices);
    guesser.named_value(&mut choices);
    let numbered = guesser.drop_row_numbers(position);
    let has_names = choices.agent.or(choices.time).is_some();
    choices.matrix = role != Some(Role::Logs) && !position && !has_names && guesser.is_matrix(numbered);
    if !choices.matrix {
        guesser.by_content(role, position, &mut choices);
    }
    guesser.claim_time_parts(&choices);
    let is_placed = position || choices.matrix || guesser.position_by_order(&mut choices);
    if choices.value.is_none() {
        choices.value = guesser.claim_value(guesser.candidates(&choices).by_content());
    }
    let is_paths = is_placed && choices.value.is_none();
    if role.is_none() && !choices.matrix && (choices.agent.or(choices.time).is_some() || is_paths) {
        choices.role = Role::Logs;
    }
    choices.degrees =
        choices.x.zip(choices.y).is_some_and(|(x, y)| !choices.matrix && angles::are_degrees(table, [x, y]));
    let by_place =
        ["they are the first columns of numbers", "", "its entries repeat", "it holds times or leads the row"];
    let candidates = guesser.candidates(&choices);
    Guess {
        reasons: std::array::from_fn(|k| if guesser.reasons[k].is_empty() { by_place[k] } else { guesser.reasons[k] }),
        rivals: candidates.real().collect(),
        passed_over: candidates.passed_over().collect(),
        crowd: guesser.crowd,
        is_position_shown: position,
        choices,
    }
}
