//! Boxes to type in, lists to choose from, and check boxes.

use crate::{
    ui::state::{self, Page},
    util::words::significant,
};
use std::rc::Rc;
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

type Setter<T> = Rc<dyn Fn(&mut Page, T)>;

pub fn value_of(event: &Event) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

/// A control with its name to the left.
pub fn labelled(label: impl Into<AttrValue>, control: Html) -> Html {
    html! { <label class="field"><span>{label.into()}</span>{control}</label> }
}

/// What is being typed is kept in the page, so that a redraw during play does not wipe it.
fn entry(page: &Page, kind: &'static str, label: &str, text: String, set: Setter<String>) -> Html {
    let value = page.typing.clone().filter(|(typed_in, _)| typed_in == label).map_or(text, |(_, typed)| typed);
    let name = label.to_string();
    let oninput = move |event: InputEvent| state::with(|page| page.typing = Some((name.clone(), value_of(&event))));
    let onchange = move |event: Event| {
        state::act(|page| {
            page.typing = None;
            set(page, value_of(&event));
        });
    };
    let onblur = |_| state::with(|page| page.typing = None);
    html! { <input type={kind} step={(kind == "number").then_some("any")} aria-label={label.to_string()} {value} {oninput} {onchange} {onblur} /> }
}

pub fn text_box(page: &Page, label: &'static str, text: String, set: impl Fn(&mut Page, String) + 'static) -> Html {
    labelled(label, entry(page, "text", label, text, Rc::new(set)))
}

/// `whole` refuses fractions and negative numbers. The scenario's own checks refuse the rest.
pub fn bare_number(page: &Page, label: &str, value: f64, whole: bool, set: Setter<f64>) -> Html {
    let (name, text) = (label.to_string(), if whole { value.to_string() } else { significant(value, 7) });
    let read = move |page: &mut Page, text: String| match text.trim().parse::<f64>() {
        Ok(value) if value.is_finite() && (!whole || (value >= 0.0 && value.fract() == 0.0)) => set(page, value),
        _ => page
            .warn(format!("{name}: type {}.", if whole { "a whole number that is not negative" } else { "a number" })),
    };
    entry(page, "number", label, text, Rc::new(read))
}

pub fn number(page: &Page, label: &'static str, value: f64, set: impl Fn(&mut Page, f64) + 'static) -> Html {
    labelled(label, bare_number(page, label, value, false, Rc::new(set)))
}

pub fn count(page: &Page, label: &'static str, value: usize, set: impl Fn(&mut Page, usize) + 'static) -> Html {
    labelled(label, bare_number(page, label, value as f64, true, Rc::new(move |page, value| set(page, value as usize))))
}

pub fn bare_select(label: &'static str, names: Vec<String>, chosen: usize, choose: Setter<usize>) -> Html {
    // The list goes back to what it was, in case the choice is refused. New keys then make it show a new one.
    let onchange = move |event: Event| {
        let list = event.target_unchecked_into::<HtmlSelectElement>();
        let picked = usize::try_from(list.selected_index()).unwrap_or(chosen);
        list.set_selected_index(chosen as i32);
        state::act(|page| choose(page, picked));
    };
    let option = |(index, name): (usize, String)| html! { <option key={format!("{index} {chosen} {name}")} selected={index == chosen}>{&name}</option> };
    html! { <select aria-label={label} {onchange}>{for names.into_iter().enumerate().map(option)}</select> }
}

/// A list of `options`, of which `chosen` says which is the present one.
pub fn list<T: Clone + 'static, S: Into<String>>(
    label: &'static str,
    options: impl IntoIterator<Item = (T, S)>,
    chosen: impl Fn(&T) -> bool,
    choose: impl Fn(&mut Page, T) + 'static,
) -> Html {
    let (values, names): (Vec<T>, Vec<String>) = options.into_iter().map(|(value, name)| (value, name.into())).unzip();
    let chosen = values.iter().position(chosen).unwrap_or(0);
    bare_select(label, names, chosen, Rc::new(move |page, index| choose(page, values[index].clone())))
}

pub fn select<T: Clone + 'static, S: Into<String>>(
    label: &'static str,
    options: impl IntoIterator<Item = (T, S)>,
    chosen: impl Fn(&T) -> bool,
    choose: impl Fn(&mut Page, T) + 'static,
) -> Html {
    labelled(label, list(label, options, chosen, choose))
}

pub fn check(label: &'static str, checked: bool, set: impl Fn(&mut Page, bool) + 'static) -> Html {
    check_box(label, checked, state::on(move |page| set(page, !checked)))
}

fn check_box(label: &'static str, checked: bool, onchange: Callback<Event>) -> Html {
    html! { <label class="check"><input type="checkbox" {checked} {onchange} />{label}</label> }
}
