//! Boxes whose every key press changes the draft.

use crate::ui::{hooks::Notifier, lessons::draft, widgets::inputs::value_of};
use lidgpr_model::lesson::compose::Change;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

/// Makes listeners that change the draft, and that say so if a change is refused.
#[derive(Clone, PartialEq)]
pub struct Changes(pub Notifier);

impl Changes {
    pub fn on<T: 'static>(&self, change: impl Fn(T) -> Change + 'static) -> Callback<T> {
        let notifier = self.0.clone();
        Callback::from(move |value| _ = draft::change(change(value), &notifier))
    }

    /// A box for one line. `label` is its name for screen readers.
    pub fn input(
        &self,
        label: String,
        text: &str,
        placeholder: &'static str,
        change: impl Fn(String) -> Change + 'static,
    ) -> Html {
        let oninput = self.on(move |event: InputEvent| change(value_of(&event)));
        html! { <input type="text" aria-label={label} value={text.to_string()} {placeholder} {oninput} /> }
    }

    pub fn line(
        &self,
        label: &'static str,
        text: &str,
        placeholder: &'static str,
        change: fn(String) -> Change,
    ) -> Html {
        stacked(label, self.input(label.into(), text, placeholder, change))
    }

    /// A box with one paragraph on each line.
    pub fn paragraphs(
        &self,
        label: &'static str,
        texts: &[String],
        placeholder: &'static str,
        change: fn(String) -> Change,
    ) -> Html {
        let oninput =
            self.on(move |event: InputEvent| change(event.target_unchecked_into::<HtmlTextAreaElement>().value()));
        stacked(
            label,
            html! { <textarea aria-label={label} rows="4" value={texts.join("\n")} {placeholder} {oninput} /> },
        )
    }
}

/// A control with its name above it.
pub fn stacked(label: &'static str, control: Html) -> Html {
    html! { <label class="stacked"><span>{label}</span>{control}</label> }
}
