//! The preview of a data file, where the guessed columns can be changed.

use super::Dialog;
use crate::{
    chart::Table,
    error::Result,
    files::import::{Choices, Preview, Role, Source},
    ui::{
        browser,
        state::{self, Page},
        view::{
            inputs::{check, select},
            widgets::{button, main_button, table},
        },
    },
    words::grouped,
};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

pub struct Import {
    pub name: String,
    source: Source,
    choices: Choices,
    preview: Result<Preview>,
    fitting: bool,
}

impl Import {
    pub fn new(name: String, source: Source) -> Self {
        let choices = source.guess();
        Self { name, preview: source.preview(&choices), source, choices, fitting: false }
    }
}

/// A listener that changes the choices and reads the file again.
fn choose<T>(change: impl Fn(&mut Choices, &Source, T)) -> impl Fn(&mut Page, T) {
    move |page, value| {
        if let Some(Dialog::Import(import)) = &mut page.dialog {
            change(&mut import.choices, &import.source, value);
            import.preview = import.source.preview(&import.choices);
        }
    }
}

pub fn view(import: &Import) -> Html {
    let Import { source, preview, choices, .. } = import;
    let unit = if source.columns().is_empty() || choices.matrix { "cells" } else { "rows" };
    let verdict = match preview {
        Ok(Preview { read, skipped, notes }) => html! {
            <div role="status">
                <p><b>{format!("{} {unit} read, {} skipped.", grouped(*read as u64), grouped(*skipped as u64))}</b></p>
                <ul class="notes">{for notes.iter().map(|note| html! { <li>{note}</li> })}</ul>
            </div>
        },
        Err(error) => html! { <p role="alert" class="advice">{error.to_string()}</p> },
    };
    let shown = |cells: &[String]| cells.iter().take(12).map(|cell| cell.chars().take(40).collect()).collect();
    let head = Table {
        title: "First rows".into(),
        columns: shown(source.columns()),
        rows: source.head().iter().map(|row| shown(row)).collect(),
    };
    html! {
        <div class="import">
            if !source.columns().is_empty() {
                {table(&head)}
                <div class="choices">{for settings(import)}</div>
            }
            {verdict}
            <div class="row">
                {preview.is_ok().then(|| main_button(if import.fitting { "Fitting…" } else { "Import" }, finish))}
                {button("Cancel", |page| page.dialog = None)}
            </div>
        </div>
    }
}

fn settings(Import { source, choices, .. }: &Import) -> Vec<Html> {
    let kinds = [
        ((Role::Field, false), "Points of a field"),
        ((Role::Field, true), "A matrix of values"),
        ((Role::Logs, false), "Robot logs or paths"),
    ];
    let set_kind = |choices: &mut Choices, source: &Source, (role, matrix)| {
        *choices = Choices {
            role,
            matrix,
            day_first: choices.day_first,
            decimal_comma: choices.decimal_comma,
            ..source.guess_for(Some(role))
        };
    };
    let column = |label, chosen: Option<usize>, slot: fn(&mut Choices) -> &mut Option<usize>| {
        let named = source
            .columns()
            .iter()
            .enumerate()
            .map(|(index, name)| (Some(index), name.chars().take(40).collect::<String>()));
        let set = move |choices: &mut Choices, source: &Source, column| {
            let before = (choices.x, choices.y);
            *slot(choices) = column;
            if before != (choices.x, choices.y) {
                choices.degrees = source.are_degrees(choices.x, choices.y);
            }
        };
        select(label, [(None, "none".into())].into_iter().chain(named), move |option| *option == chosen, choose(set))
    };
    let mut controls =
        vec![select("The file holds", kinds, |kind| *kind == (choices.role, choices.matrix), choose(set_kind))];
    if !choices.matrix {
        controls.extend([
            column("x", choices.x, |choices| &mut choices.x),
            column("y", choices.y, |choices| &mut choices.y),
            column("Value", choices.value, |choices| &mut choices.value),
        ]);
    }
    if choices.role == Role::Logs {
        let orders = [(None, "Detect"), (Some(true), "Day first"), (Some(false), "Month first")];
        controls.extend([
            column("Agent", choices.agent, |choices| &mut choices.agent),
            column("Time", choices.time, |choices| &mut choices.time),
            select(
                "Dates",
                orders,
                |order| *order == choices.day_first,
                choose(|choices, _, order| choices.day_first = order),
            ),
        ]);
    }
    let marks = [(None, "Detect"), (Some(false), "Point: 1.5"), (Some(true), "Comma: 1,5")];
    controls.push(select(
        "Decimal mark",
        marks,
        |mark| *mark == choices.decimal_comma,
        choose(|choices, _, mark| choices.decimal_comma = mark),
    ));
    controls.extend((!choices.matrix).then(|| {
        check("x and y are longitude and latitude", choices.degrees, choose(|choices, _, on| choices.degrees = on))
    }));
    controls
}

/// The fit takes a moment, so the dialog first gets to say so.
fn finish(page: &mut Page) {
    if let Some(Dialog::Import(import)) = &mut page.dialog {
        import.fitting = true;
    }
    spawn_local(async {
        browser::breathe().await;
        state::act(|page| {
            let current = page.own_work().scenario.clone();
            let Some(Dialog::Import(import)) = &mut page.dialog else { return };
            match import.source.import(&import.choices, &current) {
                Ok(imported) => {
                    page.dialog = None;
                    page.open(imported.scenario);
                    page.tell(format!("Imported. {}", imported.notes.join(" ")));
                }
                Err(error) => (import.preview, import.fitting) = (Err(error), false),
            }
        });
    });
}
