//! What a student sees first.

use crate::classroom::parts;
use lidgpr::unstable::protocol::{
    hello::{CODE_LENGTH, tidy_code},
    limits::NAME_LENGTH,
};
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    /// From the link, or empty.
    pub code: String,
    pub problem: Option<String>,
    pub busy: bool,
    /// Gets the code and the nickname.
    pub on_join: Callback<(String, String)>,
}

#[component]
pub fn JoinForm(props: &Props) -> Html {
    let code = use_node_ref();
    let name = use_node_ref();
    // Set once, so that drawing the form again leaves what was typed.
    use_effect_with((code.clone(), props.code.clone()), |(input, code)| {
        input.cast::<HtmlInputElement>().inspect(|input| input.set_value(code));
    });
    let inputs = [code.clone(), name.clone()];
    let on_join = props.on_join.clone();
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        let [code, name] = inputs.each_ref().map(|node| node.cast().map(|input: HtmlInputElement| input.value()));
        on_join.emit((tidy_code(&code.unwrap_or_default()), name.unwrap_or_default()));
    };
    html! {
        <main class="class-card">
            <p class="class-markers">{for (0..4).map(parts::marker)}</p>
            <h1>{"Your phone is a robot"}</h1>
            <p>{"Steer it across a landscape that nobody can see, and watch its map come out of the fog."}</p>
            <form {onsubmit}>
                <label>
                    {"Class code"}
                    <input ref={code} class="class-code" type="text" required=true maxlength={(2 * CODE_LENGTH).to_string()}
                        autocomplete="off" autocapitalize="characters" spellcheck="false" />
                </label>
                <label>
                    {"Nickname"}
                    <input ref={name} type="text" maxlength={NAME_LENGTH.to_string()} autocomplete="off"
                        placeholder="Leave it empty to be given one" />
                </label>
                <button class="primary" type="submit" disabled={props.busy}>{"Join"}</button>
            </form>
            {parts::alert(props.problem.as_deref())}
        </main>
    }
}
