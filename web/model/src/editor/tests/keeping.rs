//! Autosave and earlier work, on a stand-in for the browser's two stores.

use crate::editor::{
    autosave::{Autosave, Saved},
    earlier::{self, Filing, Piece},
    edit::Edit,
    local_store::{LocalStore, StoreFault},
    snapshot::Snapshot,
    view::{Layout, Mode, Quantity},
};
use lidgpr::{Scenario, Simulation};
use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
};

struct Browser {
    local: RefCell<BTreeMap<String, String>>,
    /// The longest text that local storage takes.
    room: usize,
    database: RefCell<BTreeMap<String, String>>,
    ticks: Cell<u64>,
}

impl LocalStore for &Browser {
    fn read(&self, key: &str) -> Option<String> {
        self.local.borrow().get(key).cloned()
    }

    fn write(&self, key: &str, text: &str) -> Result<(), StoreFault> {
        if text.len() > self.room {
            return Err(StoreFault::Full);
        }
        self.local.borrow_mut().insert(key.into(), text.into());
        Ok(())
    }

    fn remove(&self, key: &str) {
        self.local.borrow_mut().remove(key);
    }

    fn now(&self) -> u64 {
        self.ticks.replace(self.ticks.get() + 1)
    }

    fn fresh_id(&self) -> u64 {
        self.now()
    }
}

impl Browser {
    fn with_room(room: usize) -> Self {
        Self { local: RefCell::default(), room, database: RefCell::default(), ticks: Cell::new(0) }
    }

    fn open_tab(&self) -> (Autosave<&Self>, Snapshot) {
        let (tab, work, _) = Autosave::restore(self, Snapshot::of(Scenario::preset("opening").unwrap()));
        (tab, work)
    }

    /// Moves what `tab` has put aside to the database, and lists all that is there.
    fn earlier(&self, tab: &mut Autosave<&Self>) -> Vec<Piece> {
        let mut database = self.database.borrow_mut();
        for text in earlier::waiting(&self).into_iter().rev().chain(tab.take_aside()) {
            let filing = Filing::adding(&database.keys().cloned().collect::<Vec<_>>(), &text);
            database.retain(|key, _| !filing.delete.contains(key));
            earlier::remove_waiting(&self, &text);
            database.extend(filing.put.map(|key| (key, text)));
        }
        assert!(earlier::waiting(&self).is_empty());
        earlier::pieces(database.values().rev().cloned().collect())
    }
}

fn with_signal(value: f64) -> Snapshot {
    Snapshot::of(Edit::SignalVariance(value).apply(Scenario::ready("opening").unwrap()).unwrap())
}

fn signals(pieces: &[Piece]) -> Vec<f64> {
    pieces.iter().map(|piece| piece.work.as_ref().unwrap().scenario.kernel.signal_variance).collect()
}

#[test]
fn no_earlier_work_is_dropped_and_each_piece_has_a_date_and_a_title_of_its_own() {
    let browser = Browser::with_room(usize::MAX);
    let (mut tab, fresh) = browser.open_tab();
    tab.put_aside(&fresh);
    (2..32).chain([5]).for_each(|value| tab.put_aside(&with_signal(value.into())));
    let pieces = browser.earlier(&mut tab);
    assert_eq!(signals(&pieces), (2..32).rev().map(f64::from).collect::<Vec<_>>());
    assert!(pieces.iter().map(|piece| piece.saved.unwrap()).is_sorted_by(|newer, older| newer > older));
    assert_eq!(pieces[0].title, "Four robots, one landscape (30)");
    assert_eq!(pieces[29].title, "Four robots, one landscape");
    assert!(earlier::summary(&with_signal(3.21).scenario).ends_with("Changed: signal variance to 3.21."));
}

#[test]
fn two_tabs_that_take_turns_keep_one_piece_each() {
    let browser = Browser::with_room(usize::MAX);
    let mut tabs = [browser.open_tab().0, browser.open_tab().0];
    for turn in 0..20 {
        tabs[turn % 2].save(with_signal(2.0 + turn as f64));
        browser.earlier(&mut tabs[turn % 2]);
    }
    assert_eq!(signals(&browser.earlier(&mut tabs[0])), [20.0, 19.0]);
    assert_eq!(browser.open_tab().1, with_signal(21.0));
}

#[test]
fn work_that_a_closing_tab_displaces_is_found_by_the_next() {
    let browser = Browser::with_room(usize::MAX);
    let [mut first, mut second] = [browser.open_tab().0, browser.open_tab().0];
    first.save(with_signal(6.5));
    second.save(with_signal(2.0));
    assert_eq!(signals(&browser.earlier(&mut browser.open_tab().0)), [6.5]);
}

#[test]
fn work_too_large_for_local_storage_goes_to_the_database_and_the_user_hears_of_it_once() {
    let browser = Browser::with_room(100);
    let (mut tab, _) = browser.open_tab();
    assert_eq!(tab.save(with_signal(2.0)).fault, Some(StoreFault::Full));
    assert_eq!(tab.save(with_signal(3.0)).fault, None);
    tab.put_aside(&with_signal(3.0));
    tab.save(with_signal(4.0));
    assert_eq!(signals(&browser.earlier(&mut tab)), [4.0, 3.0]);
}

#[test]
fn a_link_is_stored_only_once_it_is_edited_and_the_work_before_it_is_kept() {
    let browser = Browser::with_room(usize::MAX);
    let (mut tab, _) = browser.open_tab();
    let own = with_signal(2.0);
    let link = Snapshot { step: 9, ..with_signal(3.0) };
    tab.save(own.clone());
    tab.visit(&link.scenario, &own);
    assert_eq!(tab.save(link), Saved::default());
    assert_eq!(browser.open_tab().1, own);
    assert!(tab.save(with_signal(4.0)).left_link);
    assert_eq!(browser.open_tab().1, with_signal(4.0));
    assert_eq!(signals(&browser.earlier(&mut tab)), [2.0]);
}

#[test]
fn whatever_cannot_be_read_is_kept_and_listed() {
    let browser = Browser::with_room(usize::MAX);
    for (key, text) in [("lidgpr.work", "{oops"), ("lidgpr.damaged", "{before"), ("lidgpr.earlier", "[cut off")] {
        (&browser).write(key, text).unwrap();
    }
    let pieces = browser.earlier(&mut browser.open_tab().0);
    assert_eq!(pieces.iter().map(|piece| &piece.text).collect::<Vec<_>>(), ["{oops", "{before", "[cut off"]);
    assert!(pieces.iter().all(|piece| piece.work.is_err()));
}

/// Nothing of the text is lost or changed on the way in, and the run plays to its end.
fn assert_opens_whole(work: &Snapshot, text: &str) {
    assert_eq!(work.to_text(), text);
    let mut simulation = Simulation::new(&work.scenario);
    while simulation.advance() {}
    assert_eq!(simulation.step(), 8);
    assert!(simulation.beliefs(0).unwrap().fused.mean.iter().all(|mean| mean.is_finite()));
}

#[test]
fn the_frozen_storage_link_and_file_of_a6e350c_open_whole() {
    let stored = include_str!("../../../../../tests/frozen/storage-1-a6e350c.json");
    let browser = Browser::with_room(usize::MAX);
    browser.local.replace(serde_json::from_str(stored).unwrap());
    let (mut tab, work) = browser.open_tab();
    assert_opens_whole(&work, &browser.local.borrow()["lidgpr.work"]);
    assert_eq!((work.step, work.view.layout, work.view.cells), (5, Layout::Simple, true));
    assert_eq!(work.view.shown.quantities(), [Quantity::Learned, Quantity::Variance]);
    assert_eq!((work.view.compared.chosen.len(), work.view.compared.budget), (7, Some(100)));

    let link = include_str!("../../../../../tests/frozen/link-1-a6e350c.txt");
    assert_eq!(Snapshot::from_link(link.split(['=', '&']).nth(1).unwrap()).unwrap(), work);

    let pieces = browser.earlier(&mut tab);
    let titles: Vec<&str> = pieces.iter().map(|piece| &*piece.title).collect();
    assert_eq!(titles, ["A changing prior, by committee", "A swirl on a basis", "Frames, a record and restarts"]);
    pieces.iter().for_each(|piece| assert_opens_whole(piece.work.as_ref().unwrap(), &piece.text));
    assert_eq!(pieces[1].work.as_ref().unwrap().view.mode, Mode::Change);

    let file = include_str!("../../../../../tests/frozen/scenario-1-a6e350c.json");
    assert_eq!(Scenario::from_json(file).unwrap(), pieces[2].work.as_ref().unwrap().scenario);
}
