//! Boxes to type in, lists to choose from, and check boxes.

use crate::ui::{hooks::use_notifier, platform::files};
use lidgpr::unstable::words::significant;
use web_sys::{File, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

pub fn value_of(event: &Event) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

/// A control with its name to the left.
pub fn labelled(label: impl Into<AttrValue>, control: Html) -> Html {
    html! { <label class="field"><span>{label.into()}</span>{control}</label> }
}

#[derive(Properties, PartialEq)]
struct EntryProps {
    kind: &'static str,
    label: AttrValue,
    text: AttrValue,
    onchange: Callback<String>,
}

/// It keeps what is being typed, so that a render during play does not wipe it.
#[component]
fn Entry(EntryProps { kind, label, text, onchange }: &EntryProps) -> Html {
    let draft = use_state(|| None::<AttrValue>);
    let [typing, leaving, finishing] = [(); 3].map(|()| draft.setter());
    let oninput = move |event: InputEvent| typing.set(Some(value_of(&event).into()));
    let onchange = onchange.reform(move |event: Event| {
        finishing.set(None);
        value_of(&event)
    });
    html! {
        <input type={*kind} step={(*kind == "number").then_some("any")} aria-label={label} value={draft.as_ref().unwrap_or(text).clone()}
            {oninput} {onchange} onblur={move |_| leaving.set(None)} />
    }
}

#[derive(Properties, PartialEq)]
pub struct NumberBoxProps {
    pub label: AttrValue,
    pub value: f64,
    /// Refuses fractions and negative numbers. The scenario's own checks refuse the rest.
    pub whole: bool,
    pub onchange: Callback<f64>,
}

#[component]
pub fn NumberBox(NumberBoxProps { label, value, whole, onchange }: &NumberBoxProps) -> Html {
    let notifier = use_notifier();
    let name = label.clone();
    let whole = *whole;
    let set = onchange.clone();
    let onchange = move |text: String| match text.trim().parse::<f64>() {
        Ok(value) if value.is_finite() && (!whole || (value >= 0.0 && value.fract() == 0.0)) => set.emit(value),
        _ => notifier
            .warn(format!("{name}: type {}.", if whole { "a whole number that is not negative" } else { "a number" })),
    };
    let text = if whole { value.to_string() } else { significant(*value, 7) };
    html! { <Entry kind="number" {label} {text} {onchange} /> }
}

pub fn text_box(label: &'static str, text: String, onchange: Callback<String>) -> Html {
    labelled(label, html! { <Entry kind="text" {label} {text} {onchange} /> })
}

pub fn number(label: impl Into<AttrValue>, value: f64, onchange: Callback<f64>) -> Html {
    let label = label.into();
    labelled(label.clone(), html! { <NumberBox {label} {value} whole=false {onchange} /> })
}

pub fn count(label: impl Into<AttrValue>, value: usize, onchange: Callback<usize>) -> Html {
    let label = label.into();
    let onchange = onchange.reform(|value: f64| value as usize);
    labelled(label.clone(), html! { <NumberBox {label} value={value as f64} whole=true {onchange} /> })
}

fn list_of_names(label: AttrValue, names: Vec<String>, chosen: usize, choose: Callback<usize>) -> Html {
    // The list goes back to what it was, in case the choice is refused. New keys then make it show a new one.
    let onchange = choose.reform(move |event: Event| {
        let list = event.target_unchecked_into::<HtmlSelectElement>();
        let picked = usize::try_from(list.selected_index()).unwrap_or(chosen);
        list.set_selected_index(chosen as i32);
        picked
    });
    let option = |(index, name): (usize, String)| html! { <option key={format!("{index} {chosen} {name}")} selected={index == chosen}>{&name}</option> };
    html! { <select aria-label={label} {onchange}>{for names.into_iter().enumerate().map(option)}</select> }
}

/// A list of `options`, of which `chosen` says which is the present one.
pub fn list<T: Clone + 'static, S: Into<String>>(
    label: impl Into<AttrValue>,
    options: impl IntoIterator<Item = (T, S)>,
    chosen: impl Fn(&T) -> bool,
    choose: Callback<T>,
) -> Html {
    let (values, names): (Vec<T>, Vec<String>) = options.into_iter().map(|(value, name)| (value, name.into())).unzip();
    let chosen = values.iter().position(chosen).unwrap_or(0);
    list_of_names(label.into(), names, chosen, choose.reform(move |index: usize| values[index].clone()))
}

/// A [`list`] with its name beside it.
pub fn select<T: Clone + 'static, S: Into<String>>(
    label: impl Into<AttrValue>,
    options: impl IntoIterator<Item = (T, S)>,
    chosen: impl Fn(&T) -> bool,
    choose: Callback<T>,
) -> Html {
    let label = label.into();
    labelled(label.clone(), list(label, options, chosen, choose))
}

pub fn check(label: impl Into<AttrValue>, checked: bool, set: Callback<bool>) -> Html {
    html! { <label class="check"><input type="checkbox" {checked} onchange={set.reform(move |_| !checked)} />{label.into()}</label> }
}

pub fn file_button(label: &'static str, multiple: bool, onfiles: Callback<Vec<File>>) -> Html {
    let onchange = onfiles.reform(|event: Event| files::chosen(&event));
    html! { <label class="button">{label}<input type="file" {multiple} aria-label={label} {onchange} /></label> }
}
