//! Marks a class's submissions, one after another. It goes on while its dialog is closed.

use super::examiner::{Interruption, examine};
use crate::ui::{
    code::runner::Watch,
    hooks::use_window_event,
    platform::{browser, download, files},
};
use lidgpr::unstable::challenge::{Challenge, FILE_BYTES, Marksheet};
use lidgpr_model::challenge::{form::in_controls_words, seeds};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

pub struct Desk {
    pub sheet: Marksheet,
    /// As typed. They reach the sheet when marking starts.
    pub seeds: String,
    /// While marking goes on: what stops it, and the entry that is being marked.
    pub running: Option<(Watch, usize)>,
    pub problem: String,
    /// Whether a mark was given since the table was last downloaded or cleared.
    is_unsaved: bool,
}

impl Desk {
    /// It has as many seeds as the challenge, and none that a student has seen.
    fn new(challenge: &Challenge) -> Self {
        let known = &challenge.terms().seeds;
        let unseen = (1000 + browser::fresh_seed()..).filter(|seed| !known.contains(seed));
        let seeds = seeds::write(&unseen.take(known.len()).collect::<Vec<_>>());
        let sheet = Marksheet::new(challenge.clone());
        Self { sheet, seeds, running: None, problem: String::new(), is_unsaved: false }
    }
}

#[derive(Clone)]
pub struct Marker {
    pub desk: Rc<RefCell<Desk>>,
    update: UseForceUpdateHandle,
}

/// Its desk changes in place, so whatever shows it must render each time.
impl PartialEq for Marker {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

/// Each challenge keeps its marks for as long as the page is open, and the browser asks before unsaved ones are lost.
#[hook]
pub fn use_marker(challenge: Option<&Challenge>) -> Option<Marker> {
    let desks = use_mut_ref(Vec::<(Challenge, Rc<RefCell<Desk>>)>::new);
    let update = use_force_update();
    let has_unsaved = desks.borrow().iter().any(|(_, desk)| desk.borrow().is_unsaved);
    let ask_before_leaving = move |event: Event| {
        if has_unsaved {
            event.prevent_default();
        }
    };
    use_window_event("beforeunload", ask_before_leaving.into());
    let challenge = challenge?;
    let mut desks = desks.borrow_mut();
    if desks.iter().all(|(own, _)| own != challenge) {
        desks.push((challenge.clone(), Rc::new(Desk::new(challenge).into())));
    }
    desks.iter().find(|(own, _)| own == challenge).map(|(_, desk)| Marker { desk: desk.clone(), update })
}

impl Marker {
    fn change<T>(&self, change: impl FnOnce(&mut Desk) -> T) -> T {
        let result = change(&mut self.desk.borrow_mut());
        self.update.force_update();
        result
    }

    pub fn type_seeds(&self, seeds: String) {
        self.change(|desk| desk.seeds = seeds);
    }

    /// Lists the files. None of them runs until [`Self::start`].
    pub fn add(&self, mut given: Vec<File>) {
        let this = self.clone();
        given.sort_by_cached_key(|file| file.name().to_lowercase());
        spawn_local(async move {
            let mut left_out = 0;
            for file in given {
                let bytes = files::first_bytes(&file, FILE_BYTES + 1).await;
                left_out += usize::from(!this.desk.borrow_mut().sheet.add(&file.name(), bytes));
            }
            this.change(|desk| {
                let full =
                    || format!("A table holds {} submissions, so {left_out} were left out.", Marksheet::MOST_ENTRIES);
                desk.problem = if left_out > 0 { full() } else { String::new() };
            });
        });
    }

    pub fn clear(&self) {
        self.change(|desk| {
            desk.sheet = Marksheet::new(desk.sheet.challenge().clone());
            desk.is_unsaved = false;
        });
    }

    pub fn save(&self) {
        self.change(|desk| {
            let title = format!("marks {}", desk.sheet.challenge().terms().title);
            download::bytes(&title, "csv", desk.sheet.to_csv().as_bytes());
            desk.is_unsaved = false;
        });
    }

    pub fn stop(&self) {
        let watch = self.desk.borrow().running.as_ref().map(|(watch, _)| watch.clone());
        watch.iter().for_each(Watch::stop);
    }

    pub fn start(&self) {
        if self.desk.borrow().running.is_some() {
            return;
        }
        let watch = Watch::default();
        let is_ready = self.change(|desk| {
            let seeded = seeds::read(&desk.seeds).and_then(|seeds| desk.sheet.set_seeds(seeds));
            desk.problem = seeded.err().map(in_controls_words).unwrap_or_default();
            desk.running = desk.sheet.next().filter(|_| desk.problem.is_empty()).map(|place| (watch.clone(), place));
            desk.running.is_some()
        });
        if is_ready {
            spawn_local(self.clone().mark_all(watch));
        }
    }

    async fn mark_all(self, watch: Watch) {
        let challenge = self.desk.borrow().sheet.challenge().clone();
        let take_next = |desk: &mut Desk| {
            desk.running = desk.sheet.next().map(|place| (watch.clone(), place));
            let place = desk.running.as_ref()?.1;
            Some((place, desk.sheet.entries()[place].submission.answer.clone().ok()?))
        };
        while let Some((place, answer)) = self.change(take_next) {
            let problem = match examine(&challenge, &answer, &watch, &|_| {}).await {
                Ok(standing) => {
                    self.change(|desk| {
                        desk.sheet.settle(place, standing);
                        desk.is_unsaved = true;
                    });
                    continue;
                }
                Err(Interruption::Stopped) => String::new(),
                Err(Interruption::NoPython(reason)) => reason,
            };
            return self.change(|desk| (desk.running, desk.problem) = (None, problem));
        }
    }
}
