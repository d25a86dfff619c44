//! Turns a panic in a library's reader into a refusal. In the browser a panic ends only the worker, which the page
//! reports.

use crate::{error::Result, files::import::report::refusal};
use std::{
    cell::Cell,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

pub fn guarded<T>(what: &str, read: impl FnOnce() -> Result<T>) -> Result<T> {
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !GUARDED.get() {
                usual(info);
            }
        }));
    });
    let before = GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    GUARDED.set(before);
    outcome.unwrap_or_else(|_| refusal(format!("The {what} is damaged, and cannot be read.")))
}

#[test]
fn a_panic_is_a_refusal() {
    let refused = guarded::<()>("workbook", || panic!("index out of range")).unwrap_err();
    assert_eq!(refused.to_string(), "The workbook is damaged, and cannot be read.");
}
