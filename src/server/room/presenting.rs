//! The lecturer's slides, and the players' votes on them.

use super::{polls, state::Room};
use crate::protocol::poll::{Slide, Vote};

impl Room {
    /// The robots wait meanwhile, as nobody can steer them and a landscape has only so many steps.
    pub(super) fn present(&mut self, slide: Slide, afresh: bool) -> Result<(), String> {
        // Those who have only just voted must hear so before the reveal forgets who they are.
        if self.polls_changed {
            self.publish(None);
        }
        let is_first = self.polls.slide().is_none();
        self.polls.show(slide, afresh)?;
        self.polls_changed = true;
        if is_first {
            self.polls.paused_the_robots = !self.settings().paused;
            self.set(|settings| settings.paused = true);
        }
        Ok(())
    }

    pub(super) fn stop_presenting(&mut self) {
        self.polls_changed |= self.polls.slide().is_some();
        self.polls.hide();
        if std::mem::take(&mut self.polls.paused_the_robots) {
            self.set(|settings| settings.paused = false);
        }
    }

    pub(super) fn count_vote(&mut self, index: usize, vote: Vote) -> Result<(), String> {
        self.polls.vote(self.recording.players[index].id, vote)?;
        self.polls_changed = true;
        Ok(())
    }

    /// It comes before anyone is told, so that a vote which a phone shows as counted outlasts the process.
    pub(super) fn store_polls(&mut self) {
        if std::mem::take(&mut self.polls_changed) {
            self.polls_failure = polls::file::write(&self.store, &self.secrets().code, &self.polls).err();
            self.changed = true;
        }
    }
}
