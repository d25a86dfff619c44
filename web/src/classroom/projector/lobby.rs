//! The page before a class: the button that starts one, or how to get a server.

use crate::classroom::parts;
use yew::prelude::*;

/// `start` is there if the page has the server's token. `codes` are of the classes that it can return to.
pub fn view(
    start: Option<Callback<MouseEvent>>,
    busy: bool,
    codes: impl Iterator<Item = String>,
    on_return: &Callback<String>,
    problem: Option<&str>,
) -> Html {
    let earlier = codes.map(|code| {
        let text = format!("Return to {code}");
        html! { <button type="button" onclick={on_return.reform(move |_| code.clone())}>{text}</button> }
    });
    html! {
        <main class="class-card">
            <p class="class-markers">{for (0..4).map(parts::marker)}</p>
            <h1>{"Every phone is a robot"}</h1>
            <p>{"Students scan a code, and each steers a robot over a landscape that nobody can see. \
                 Then you switch talking on, and all their maps fill in at once."}</p>
            if let Some(onclick) = start {
                <button class="primary" type="button" disabled={busy} {onclick}>{"Start a class"}</button>
                <p class="hint">{"You can rehearse alone, with simulated robots."}</p>
            } else {
                <h2>{"How to host a class"}</h2>
                <p>{"A class needs a small server on your own computer. With this project’s program, run"}</p>
                <pre>{"lidgpr serve --host 0.0.0.0"}</pre>
                <p>{"In a clone of the project, "}<code>{"scripts/class --host 0.0.0.0"}</code>
                    {" builds the program first. Open the address that it prints. Students need only a browser. \
                      The guide is docs/classroom.md."}</p>
            }
            {parts::alert(problem)}
            <div class="row">{for earlier}</div>
            <p class="hint"><a href="#join">{"I have a class code"}</a>{" · "}<a href="#">{"Playground"}</a></p>
        </main>
    }
}

#[component]
pub fn HostingGuide() -> Html {
    view(None, false, std::iter::empty(), &Callback::noop(), None)
}

pub fn returning(code: &str) -> Html {
    html! {
        <main class="class-card">
            <p role="status">{format!("Returning to class {code}…")}</p>
            <p class="hint"><a href="#host">{"Stop waiting"}</a></p>
        </main>
    }
}
