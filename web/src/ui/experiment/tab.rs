//! The tab's views.

use super::{compare_view::CompareMethods, study_view::Studies, validate_view::Validate};
use crate::ui::{
    hooks::{Workspace, use_window_event},
    platform::address,
    services::player::clock::Clock,
    widgets::buttons::{group, toggle},
};
use yew::prelude::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum ExperimentView {
    #[default]
    Compare,
    Studies,
    Validate,
}

/// Each view, its name in the address, as in `#experiment=studies`, and its name on the page.
const VIEWS: [(ExperimentView, &str, &str); 3] = [
    (ExperimentView::Compare, "compare", "Compare methods"),
    (ExperimentView::Studies, "studies", "Studies"),
    (ExperimentView::Validate, "validate", "Validate"),
];

impl ExperimentView {
    /// A bare `#experiment` opens the studies, which is what such links have been made for.
    pub fn of_address() -> Self {
        let named = |key: String| VIEWS.iter().find(|view| view.1 == key).map_or(Self::Studies, |view| view.0);
        address::part("experiment").map_or(Self::default(), named)
    }

    /// The part of an address that opens it.
    pub fn address_part(self) -> String {
        format!("experiment={}", VIEWS.iter().find(|view| view.0 == self).map_or("", |view| view.1))
    }
}

#[derive(Properties, PartialEq)]
pub struct ExperimentProps {
    /// The playground's.
    pub workspace: Workspace,
    /// The tab stays mounted while another is shown, so that a study runs on and its results stay.
    pub visible: bool,
    pub view: UseStateHandle<ExperimentView>,
}

#[component]
pub fn Experiment(ExperimentProps { workspace, visible, view }: &ExperimentProps) -> Html {
    let shown = visible.then_some(**view);
    let averages_asked = use_state(|| 0u32);
    let [follower, chooser] = [(); 2].map(|()| view.setter());
    use_window_event("hashchange", Callback::from(move |_: Event| follower.set(ExperimentView::of_address())));
    use_effect(move || {
        let part = shown.map(ExperimentView::address_part).filter(|_| address::part("s").is_none());
        part.filter(|part| *part != address::fragment()).inspect(|part| address::replace_fragment(part));
    });
    let pause = workspace.player.on(Clock::pause);
    let choose = Callback::from(move |view| {
        pause.emit(());
        chooser.set(view);
    });
    let buttons =
        VIEWS.iter().map(|&(view, _, name)| toggle(name.into(), shown == Some(view), choose.reform(move |_| view)));
    let views = group("Experiments", "segments", buttons.collect());
    let asked = averages_asked.clone();
    let onaverage = choose.reform(move |()| {
        asked.set(*asked + 1);
        ExperimentView::Studies
    });
    html! {
        <>
            if shown == Some(ExperimentView::Compare) {
                <CompareMethods workspace={workspace.clone()} views={views.clone()} {onaverage} />
            }
            <Studies workspace={workspace.clone()} visible={shown == Some(ExperimentView::Studies)} views={views.clone()} averages_asked={*averages_asked} />
            <Validate workspace={workspace.clone()} visible={shown == Some(ExperimentView::Validate)} {views} />
        </>
    }
}
