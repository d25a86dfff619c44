//! What chooses the methods, the agent, the quantity and the link budget of a comparison.

use crate::ui::{
    hooks::Workspace,
    widgets::{
        buttons::segments,
        inputs::list,
        slider::{self, Slide},
    },
};
use lidgpr::{
    Method, Scenario,
    experiment::MethodChoice,
    unstable::{study::compared_methods::MOST_SHOWN, words::grouped},
};
use lidgpr_model::editor::view::{Quantity, Shown};
use yew::prelude::*;

/// The slider's notches. One more, after these, takes the budget away.
const BUDGETS: [usize; 12] = [5, 10, 20, 50, 100, 200, 500, 1_000, 2_000, 5_000, 10_000, 20_000];

/// A listener that changes the list of methods. The usual ones become the user's own list at that.
pub fn on_list<T: 'static>(
    workspace: &Workspace,
    list: &[MethodChoice],
    change: impl Fn(&mut Vec<MethodChoice>, T) + Clone + 'static,
) -> Callback<T> {
    let list = list.to_vec();
    workspace.on_view(move |view, value| {
        view.compared.chosen.clone_from(&list);
        change(&mut view.compared.chosen, value);
    })
}

/// A method is added on the local model of the last, and is then selected.
pub fn add_method(workspace: &Workspace, methods: &[MethodChoice], onselect: &Callback<usize>) -> Html {
    if methods.len() >= MOST_SHOWN {
        return html! { <span class="hint">{format!("At most {MOST_SHOWN} methods")}</span> };
    }
    let local = methods.last().and_then(|last| last.local);
    let place = methods.len();
    let onselect = onselect.clone();
    let add = on_list(workspace, methods, move |list, method: Option<Method>| {
        list.extend(method.map(|method| MethodChoice { method, local }));
    });
    let variants = Method::variants().into_iter().map(|method| (Some(method), method.label()));
    let options = [(None, "Add a method…".to_string())].into_iter().chain(variants);
    let add = add.reform(move |method| {
        onselect.emit(place);
        method
    });
    list("Add a method", options, Option::is_none, add)
}

pub fn agent_list(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let chosen = workspace.view().agent;
    let agents = (0..scenario.agents.len()).map(|agent| (agent, scenario.agent_name(agent)));
    let agents = list("Agent", agents, |agent| *agent == chosen, workspace.on_view(|view, agent| view.agent = agent));
    html! { <div class="row"><h3>{"The map of agent"}</h3>{agents}<span class="aside wordy">{"under each method"}</span></div> }
}

/// There is no error to map without a true field.
pub fn quantities(scenario: &Scenario) -> &'static [(Quantity, &'static str)] {
    let all = &[(Quantity::Learned, "Learned map"), (Quantity::Variance, "Variance"), (Quantity::Error, "Error")];
    if scenario.field.is_some() { all } else { &all[..2] }
}

pub fn quantity_buttons(workspace: &Workspace, chosen: Quantity) -> Html {
    let choose = workspace.on_view(|view, quantity| view.shown = Shown::of(&[quantity]));
    segments("What the maps show", quantities(workspace.scenario()), chosen, choose)
}

pub fn budget_slider(workspace: &Workspace) -> Html {
    let budget = workspace.view().compared.budget;
    let own = workspace.scenario().radio.budget;
    let notch = budget.map_or(BUDGETS.len(), |budget| BUDGETS.partition_point(|&notch| notch < budget));
    let words = match (budget, own) {
        (Some(numbers), _) => format!("{} numbers a step", grouped(numbers as u64)),
        (None, Some(numbers)) => format!("the scenario's {}", grouped(numbers as u64)),
        (None, None) => "no limit".into(),
    };
    let onslide = workspace.on_view(|view, slide| {
        if let Slide::To(notch) = slide {
            view.compared.budget = BUDGETS.get(notch as usize).copied();
        }
    });
    html! {
        <div class="slider">
            <span class="name">{"Link budget "}<span class="aside wordy">{"a longer message has to wait"}</span></span>
            <span class="value" aria-hidden="true">{&words}</span>
            <span class="track">{slider::range("Link budget".into(), [notch, BUDGETS.len()].map(|count| count as f64), words.clone(), onslide)}</span>
        </div>
    }
}
