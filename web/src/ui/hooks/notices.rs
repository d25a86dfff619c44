//! Messages to the user, which the app shows one at a time.

use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: AttrValue,
    /// A warning stays until it is dismissed. Anything else goes away by itself.
    pub alert: bool,
    /// A button's label and what it does.
    pub offer: Option<(&'static str, Callback<()>)>,
}

/// Shows a notice, or with `None` takes the present one away.
#[derive(Clone, Default, PartialEq)]
pub struct Notifier(pub Callback<Option<Notice>>);

impl Notifier {
    pub fn show(&self, notice: Notice) {
        self.0.emit(Some(notice));
    }

    pub fn warn(&self, text: impl Into<AttrValue>) {
        self.show(Notice { text: text.into(), alert: true, offer: None });
    }

    pub fn tell(&self, text: impl Into<AttrValue>) {
        self.show(Notice { text: text.into(), alert: false, offer: None });
    }

    pub fn clear(&self) {
        self.0.emit(None);
    }
}

#[hook]
pub fn use_notifier() -> Notifier {
    use_context().unwrap_or_default()
}
