//! The text box of the program: web/code/editor.js, or a plain one where that cannot be had.

use super::scripts;
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, HtmlTextAreaElement};
use yew::prelude::*;

#[wasm_bindgen]
extern "C" {
    type Editors;
    #[wasm_bindgen(method, js_name = openEditor)]
    fn open(this: &Editors, parent: &Element, text: &str, onchange: JsValue) -> CodeMirror;

    type CodeMirror;
    #[wasm_bindgen(method)]
    fn show(this: &CodeMirror, text: &str);
    #[wasm_bindgen(method)]
    fn mark(this: &CodeMirror, line: usize);
    #[wasm_bindgen(method)]
    fn close(this: &CodeMirror);
}

#[derive(Clone, Properties, PartialEq)]
pub struct EditorProps {
    /// A text other than the one typed replaces that, and Undo brings it back.
    pub text: AttrValue,
    pub onchange: Callback<AttrValue>,
    /// A run's serial, and the line of its error.
    pub marked: Option<(u32, usize)>,
}

#[component]
pub fn Editor(props: &EditorProps) -> Html {
    let node = use_node_ref();
    let missing = use_state(|| None::<String>);
    let editor = use_mut_ref(|| None::<CodeMirror>);
    let latest = use_mut_ref(|| props.clone());
    latest.replace(props.clone());
    let mounting = (node.clone(), editor.clone(), missing.setter());
    use_effect_with((), move |()| {
        let (node, editor, missing) = mounting;
        let opened = editor.clone();
        spawn_local(async move {
            match scripts::import::<Editors>("code-editor.js").await {
                Ok(editors) => *opened.borrow_mut() = node.cast().map(|parent| open(&editors, &parent, latest)),
                Err(reason) => missing.set(Some(reason)),
            }
        });
        move || editor.take().iter().for_each(CodeMirror::close)
    });
    let shown = editor.clone();
    use_effect_with(props.text.clone(), move |text| shown.borrow().iter().for_each(|editor| editor.show(text)));
    use_effect_with(props.marked, move |marked| {
        editor.borrow().iter().for_each(|editor| editor.mark(marked.map_or(0, |(_, line)| line)));
    });
    let oninput =
        props.onchange.reform(|event: InputEvent| event.target_unchecked_into::<HtmlTextAreaElement>().value().into());
    html! {
        // A double click selects a word here, and a held Enter makes lines.
        <div class="editor" data-repeats="">
            if let Some(reason) = &*missing {
                <p class="advice">{reason}</p>
                <textarea aria-label="Program" spellcheck="false" autocapitalize="off" wrap="off" value={props.text.clone()} {oninput} />
            } else {
                <div ref={node} />
            }
        </div>
    }
}

fn open(editors: &Editors, parent: &Element, latest: Rc<RefCell<EditorProps>>) -> CodeMirror {
    let text = latest.borrow().text.clone();
    let onchange = move |text: String| {
        let onchange = latest.borrow().onchange.clone();
        onchange.emit(text.into());
    };
    editors.open(parent, &text, Closure::<dyn Fn(String)>::new(onchange).into_js_value())
}
