//! The controls that overrule the importer's guesses.

use crate::ui::widgets::inputs::{check, select, text_box};
use lidgpr::unstable::files::import::{Angles, Choices, Menu, Role, Selection};
use yew::prelude::*;

/// The present choices, and where changed ones go.
pub struct Settings<'a> {
    pub choices: &'a Choices,
    pub choose: &'a Callback<Choices>,
}

fn short(name: &str) -> String {
    name.chars().take(40).collect()
}

/// A list for each kind of part that the file has several of.
pub fn menus(menus: &[Menu], onselect: &Callback<Selection>) -> Vec<Html> {
    let list = |(place, menu): (usize, &Menu)| {
        // A later menu, such as the levels, depends on the earlier ones.
        let earlier: Vec<_> = menus[..place].iter().map(|menu| (menu.kind, menu.names[menu.chosen].clone())).collect();
        let kind = menu.kind;
        let names = menu.names.clone();
        let chosen = menu.chosen;
        let pick =
            move |index: usize| Selection(earlier.iter().cloned().chain([(kind, names[index].clone())]).collect());
        let label = kind.noun()[..1].to_uppercase() + &kind.noun()[1..];
        select(
            label,
            menu.names.iter().map(|name| short(name)).enumerate(),
            |&index| index == chosen,
            onselect.reform(pick),
        )
    };
    menus.iter().enumerate().filter(|(_, menu)| menu.names.len() > 1).map(list).collect()
}

impl Settings<'_> {
    /// A listener that changes one of the choices.
    pub fn changing<T: 'static>(&self, change: impl Fn(&mut Choices, T) + 'static) -> Callback<T> {
        let choices = self.choices.clone();
        self.choose.reform(move |value| {
            let mut choices = choices.clone();
            change(&mut choices, value);
            choices
        })
    }

    fn list<T: Copy + PartialEq + 'static, S: Into<String>>(
        &self,
        label: &'static str,
        options: impl IntoIterator<Item = (T, S)>,
        slot: fn(&mut Choices) -> &mut T,
    ) -> Html {
        let chosen = *slot(&mut self.choices.clone());
        select(label, options, |option| *option == chosen, self.changing(move |choices, value| *slot(choices) = value))
    }

    fn tick(&self, label: &'static str, slot: fn(&mut Choices) -> &mut bool) -> Html {
        check(label, *slot(&mut self.choices.clone()), self.changing(move |choices, on| *slot(choices) = on))
    }

    /// What the table holds, and its columns' roles.
    pub fn columns(&self, columns: &[String]) -> Vec<Html> {
        let choices = self.choices;
        let kinds = [
            ((Role::Field, false), "Points of a field"),
            ((Role::Field, true), "A matrix of values"),
            ((Role::Logs, false), "Logs or paths"),
        ];
        let set_kind = self.changing(|choices, kind| (choices.role, choices.matrix) = kind);
        let mut controls =
            vec![select("The file holds", kinds, |kind| *kind == (choices.role, choices.matrix), set_kind)];
        let column = |label, slot| {
            let named = columns.iter().enumerate().map(|(index, name)| (Some(index), short(name)));
            self.list(label, [(None, "none".into())].into_iter().chain(named), slot)
        };
        if !choices.matrix {
            controls.extend([column("Value", |c| &mut c.value), column("x", |c| &mut c.x), column("y", |c| &mut c.y)]);
        }
        if choices.role == Role::Logs {
            controls.extend([column("Agent", |c| &mut c.agent), column("Time", |c| &mut c.time)]);
        }
        controls
    }

    /// How cells are read and rows screened, which seldom needs a change.
    pub fn others(&self, is_table: bool) -> Vec<Html> {
        let choices = self.choices;
        let mut controls = Vec::new();
        let is_logs = choices.role == Role::Logs;
        let has_rows = is_table && !choices.matrix;
        let either = |yes, no| [(None, "Detect"), (Some(true), yes), (Some(false), no)];
        if is_table {
            controls.push(self.list("Decimal mark", either("Comma: 1,5", "Point: 1.5"), |c| &mut c.decimal_comma));
        }
        if is_logs {
            controls.push(self.list("Dates", either("Day first", "Month first"), |c| &mut c.day_first));
            controls.push(self.list("Short years", either("First: 24-03-31", "Last: 31-03-24"), |c| &mut c.year_first));
            controls.push(self.list("The field", either("Changes with time", "Is static"), |c| &mut c.changing));
        }
        if has_rows && choices.degrees {
            let forms = Angles::ALL.map(|angles| (Some(angles), angles.name()));
            controls.push(self.list("Angles", [(None, "Detect")].into_iter().chain(forms), |c| &mut c.angles));
        } else if !choices.degrees {
            let set = self.changing(|choices, text: String| {
                let digits = text.trim_start_matches(|letter: char| !letter.is_ascii_digit());
                choices.epsg = digits.trim().parse().ok().filter(|code| (1_024..32_767).contains(code));
            });
            controls.push(text_box("EPSG code", choices.epsg.map(|code| code.to_string()).unwrap_or_default(), set));
        }
        controls.push(self.tick("x and y are longitude and latitude", |c| &mut c.degrees));
        controls.extend(is_table.then(|| self.tick("Keep codes such as −9999, and 0, 0", |c| &mut c.keep_codes)));
        controls.extend(has_rows.then(|| self.tick("Drop spikes", |c| &mut c.drop_spikes)));
        controls
    }
}
