//! The selected method of a comparison: how it works, what its message holds, whose it is, and its options.

use super::compare_controls::on_list;
use crate::ui::{
    hooks::{Workspace, use_notifier},
    widgets::{
        buttons::button,
        inputs::{count, number, select},
    },
};
use lidgpr::{
    Local,
    experiment::MethodChoice,
    unstable::{
        methods::options::OptionKind,
        study::{NEIGHBOURS, local_name},
    },
};
use yew::prelude::*;

pub fn method_details(workspace: &Workspace, list: &[MethodChoice], place: usize) -> Html {
    let Some(&choice) = list.get(place) else { return Html::default() };
    let about = choice.method.about();
    let onchange = on_list(workspace, list, move |list, choice| list[place] = choice);
    let chosen = choice.method.options().filter_map(|(spec, value)| Some((spec.label, spec.chosen(value)?.about)));
    let reset = workspace.on_view(|view, _| view.compared.chosen.clear());
    html! {
        <section class="method-details" aria-label="Selected method" tabindex="0">
            <div class="heading">
                <h3>{choice.label()}</h3>
                <div class="row">
                    if !workspace.view().compared.chosen.is_empty() { {button("Usual methods", reset)} }
                    if list.len() > 1 { {button("Remove", on_list(workspace, list, move |list, _| _ = list.remove(place)))} }
                </div>
            </div>
            <MethodOptions {choice} {onchange} />
            <p>{about.summary}{for chosen.map(|(label, about)| html! { <>{" "}<b>{label}{": "}</b>{about}</> })}</p>
            <p><b>{"A message: "}</b>{about.message}</p>
            <p class="hint">{"Credit: "}{about.credit}</p>
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct OptionsProps {
    choice: MethodChoice,
    onchange: Callback<MethodChoice>,
}

/// A list of local models, and a control for each option that the method declares.
#[component]
fn MethodOptions(OptionsProps { choice, onchange }: &OptionsProps) -> Html {
    let choice = *choice;
    let notifier = use_notifier();
    let options = choice.method.options().map(|(spec, value)| {
        let notifier = notifier.clone();
        let onchange = onchange.clone();
        let set = Callback::from(move |value| match spec.check(value) {
            Ok(()) => onchange.emit(MethodChoice { method: choice.method.with(spec.key, value), ..choice }),
            Err(error) => notifier.warn(format!("{}.", error.for_controls())),
        });
        let control = match spec.kind {
            OptionKind::Choice(choices) => {
                let choices = choices.iter().enumerate().map(|(place, choice)| (place as f64, choice.label));
                select(spec.label, choices, |place| *place == value, set)
            }
            OptionKind::Count(_) => count(spec.label, value as usize, set.reform(|count| count as f64)),
            OptionKind::Number(_) => number(spec.label, value, set),
        };
        html! { <div title={spec.about}>{control}</div> }
    });
    let few = choice.local.filter(|local| matches!(local, Local::Neighbours { .. }));
    let models = [Local::Nearest {}, few.unwrap_or(Local::Neighbours { count: NEIGHBOURS }), Local::Full {}];
    let set_local = onchange.reform(move |local| MethodChoice { local, ..choice });
    let models = select(
        "Local model",
        models.map(|local| (Some(local), local_name(local))),
        |local| *local == choice.local,
        set_local,
    );
    html! { <div class="method-options">{models}{for options}</div> }
}
