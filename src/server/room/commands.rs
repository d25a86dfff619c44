//! The lecturer's controls.

use super::state::{FREE_PLAY, Room};
use crate::{
    error::within,
    protocol::{
        activity::STAGES,
        lecturer::{Command, ToProjector},
        limits,
        settings::Model,
    },
};

impl Room {
    pub fn obey(&mut self, connection: u64, command: Command) {
        let Some(place) = self.projectors.iter().position(|projector| projector.client.connection == connection) else {
            return;
        };
        // A lecturer who goes on has read it.
        self.changed |= self.losses.take().is_some();
        if let Err(reason) = self.carry_out(command, place) {
            self.projectors[place].client.refuse(reason);
            // Its controls go back to what is in force.
            self.changed = true;
        }
    }

    /// `projector` is the place of the one that sent it.
    fn carry_out(&mut self, command: Command, projector: usize) -> Result<(), String> {
        let check = |name, value, range| within(name, value, range).map_err(|error| error.to_string());
        match command {
            Command::Pause(paused) => self.set(|settings| settings.paused = paused),
            Command::Talk(talking) => self.set(|settings| settings.talking = talking),
            Command::Wall(wall) => self.set(|settings| settings.wall = wall),
            Command::Lock(locked) => self.set(|settings| settings.locked = locked),
            Command::GeneratedNames(generated) => self.set(|settings| settings.generated_names = generated),
            Command::Reveal(revealed) => self.set(|settings| settings.revealed = revealed),
            Command::Range(range) => {
                check("Radio range", range, limits::RANGE)?;
                self.set(|settings| settings.range = range);
            }
            Command::Method(method) => self.adopt(self.counted(Model { method, ..self.rules.model }))?,
            Command::SignalVariance(signal_variance) => {
                check("Signal variance", signal_variance, limits::SIGNAL_VARIANCE)?;
                self.adopt(Model { signal_variance, ..self.rules.model })?;
            }
            Command::Simulated(count) => {
                check("Simulated robots", count as f64, [0.0, limits::SIMULATED as f64])?;
                self.simulate(count)?;
            }
            Command::Remove(id) => {
                let index = self.recording.players.iter().position(|player| player.id == id && !player.removed);
                self.remove(index.ok_or("That player has already gone.")?);
            }
            Command::Readmit(id) => self.readmit(id)?,
            Command::Stage(stage) if stage == self.settings().stage => {}
            Command::Stage(None) => self.set(|settings| settings.stage = None),
            Command::Stage(Some(place)) => self.enter_stage(place)?,
            Command::NewLandscape => self.renew(self.settings().stage().map_or(FREE_PLAY, |stage| stage.landscape))?,
            Command::Discard(number) => self.discard(number)?,
            // The connection's own task answers this.
            Command::Save(_) => {}
            Command::Present(Some(slide)) => self.present(slide, false)?,
            Command::Present(None) => self.stop_presenting(),
            Command::Ask(slide) => self.present(slide, true)?,
            Command::SaveVotes if self.polls.answered() == 0 => return Err("Nobody has voted yet.".into()),
            Command::SaveVotes => _ = self.projectors[projector].client.send(&ToProjector::Votes(self.polls.to_csv())),
            Command::End => self.ended = true,
        }
        Ok(())
    }

    fn enter_stage(&mut self, place: usize) -> Result<(), String> {
        let stage = STAGES.get(place).ok_or("The activity has no such stage.")?;
        if stage.leaves_landscape(&self.recording.header.title) {
            self.renew(stage.landscape)?;
        }
        self.set(|settings| {
            settings.stage = Some(place);
            settings.talking = stage.talking;
            settings.wall = stage.wall;
            settings.revealed = stage.reveals;
            settings.paused = stage.reveals;
        });
        Ok(())
    }

    /// The model with the present number of robots, if its method depends on that.
    pub(super) fn counted(&self, model: Model) -> Model {
        let robots = self.seats.iter().filter(|seat| seat.is_connected()).count().max(1);
        Model { team_size: model.method.about().uses_team_size.then_some(robots), ..model }
    }
}
