//! Modal dialogs.

pub mod export;
mod help;
pub mod import;
mod share;

use super::widgets::{icon, icon_button};
use crate::{
    ui::state::{Page, on},
    util::error::Result,
};
use web_sys::HtmlDialogElement;
use yew::prelude::*;

pub enum Dialog {
    Help,
    /// The link's fragment, and what was last copied.
    Share(Result<String>, &'static str),
    /// `recording` is the share of a GIF that has been made.
    Export {
        recording: Option<f64>,
    },
    Import(Box<import::Import>),
}

impl Dialog {
    pub fn share(page: &Page) -> Self {
        Self::Share(page.editor.snapshot().to_link(), "")
    }
}

impl Page {
    /// Opens a dialog. Play stops, so that what is shared or exported is what was seen.
    pub fn ask(&mut self, dialog: Dialog) {
        self.clock.pause();
        (self.dialog, self.notice) = (Some(dialog), None);
    }
}

pub fn view(page: &mut Page) -> Html {
    let (title, content) = match &page.dialog {
        None => return Html::default(),
        Some(Dialog::Help) => ("How it works".into(), help::view()),
        Some(Dialog::Share(link, copied)) => ("Share".into(), share::view(link, copied)),
        Some(Dialog::Import(import)) => (format!("Import {}", import.name), import::view(import)),
        &Some(Dialog::Export { recording }) => ("Export".into(), export::view(page, recording)),
    };
    html! { <Modal {title} {content} /> }
}

#[derive(Properties, PartialEq)]
struct Props {
    title: String,
    content: Html,
}

/// The browser's own dialog, which holds the focus and gives it back.
struct Modal(NodeRef);

impl Component for Modal {
    type Message = ();
    type Properties = Props;

    fn create(_: &Context<Self>) -> Self {
        Self(NodeRef::default())
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (Props { title, content }, close) = (context.props(), |page: &mut Page| page.dialog = None);
        html! {
            <dialog ref={&self.0} aria-label={title.clone()} onclose={on(close)}>
                <div class="heading"><h2>{title}</h2>{icon_button("Close", icon::CLOSE, true, on(close))}</div>
                {content.clone()}
            </dialog>
        }
    }

    fn rendered(&mut self, _: &Context<Self>, first: bool) {
        let _ = self.0.cast::<HtmlDialogElement>().filter(|_| first).map(|dialog| dialog.show_modal());
    }

    fn destroy(&mut self, _: &Context<Self>) {
        self.0.cast::<HtmlDialogElement>().inspect(|dialog| dialog.close());
    }
}
