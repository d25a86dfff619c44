//! Changing who is in a scenario's team.

use super::{Member, ScenarioSpec, limits};
use crate::{
    error::{Result, count_within},
    network::{Network, graph::Graph},
    words::rounded,
    world::{
        Point, distance,
        grid::{Domain, Grid},
        path::Path,
    },
};

impl ScenarioSpec {
    /// A stride that samples about once a length scale, within what looks right on screen.
    pub fn usual_speed(&self) -> f64 {
        let span = self.domain.span();
        rounded((0.8 * self.kernel.length_scale).clamp(span / 100.0, span / 25.0), 2)
    }

    /// Adds a random walker in the emptiest place, linked to the last agent.
    pub fn add_agent(&mut self) {
        self.pin_ids();
        let count = self.agents.len();
        let id = (0..).find(|&id| self.agents.iter().all(|agent| agent.id != Some(id)));
        let noise_variance = self.agents[count - 1].noise_variance;
        let path = Path::RandomWalk { start: self.emptiest_place(), speed: self.usual_speed() };
        self.agents.push(Member { id, name: String::new(), noise_variance, path, fault: None });
        self.relink(count, |old, i, j| if i.max(j) == count { i.min(j) == count - 1 } else { old.hears(i, j) });
    }

    /// Its links, events and restarts go with it. The others keep theirs, and their random streams.
    pub fn remove_agent(&mut self, agent: usize) {
        self.pin_ids();
        self.agents.remove(agent);
        let before = |index: usize| index + usize::from(index >= agent);
        self.relink(self.agents.len() + 1, |old, i, j| old.hears(before(i), before(j)));
        self.network.remove_from_record(agent);

        let move_down = |index: &mut usize| *index -= usize::from(*index > agent);
        self.restarts.retain(|restart| restart.agent != Some(agent));
        self.restarts.iter_mut().filter_map(|restart| restart.agent.as_mut()).for_each(move_down);
        self.events.retain_mut(|event| {
            let concerned = event.parts().1;
            let stays = !concerned.contains(&agent);
            concerned.iter_mut().for_each(move_down);
            stays
        });
    }

    /// Adds or removes agents at the end of the list. A ring stays a ring, and a fully linked team stays so.
    pub(super) fn resize_team(&mut self, size: usize) -> Result<()> {
        count_within("team_size", size, [1, limits::AGENTS])?;
        let before = self.agents.len();
        if size == before {
            return Ok(());
        }
        let shapes: [fn(usize) -> Graph; 2] = [ring, |agents| Graph::from_fn(agents, |_, _| true)];
        // Two agents with a link have every shape at once.
        let shape = shapes.into_iter().find(|shape| before > 2 && self.network.graphs(before) == [shape(before)]);
        (before..size).for_each(|_| self.add_agent());
        (size..before).rev().for_each(|agent| self.remove_agent(agent));
        if let Some(shape) = shape {
            self.network = Network::from_graphs(&[shape(size)]);
        }
        Ok(())
    }

    /// Ids default to places in the list, so they are written down before those change.
    fn pin_ids(&mut self) {
        self.agents.iter_mut().zip(0..).for_each(|(agent, place)| agent.id = agent.id.or(Some(place)));
    }

    /// Rewrites each phase's links from its old graph, which had `before` agents.
    fn relink(&mut self, before: usize, hears: impl Fn(&Graph, usize, usize) -> bool) {
        if matches!(self.network, Network::Matrices { .. } | Network::Links { .. }) {
            let relinked = |old: &Graph| Graph::from_fn(self.agents.len(), |i, j| hears(old, i, j));
            let graphs: Vec<Graph> = self.network.graphs(before).iter().map(relinked).collect();
            self.network = Network::from_graphs(&graphs);
        }
    }

    fn emptiest_place(&self) -> Point {
        let starts: Vec<Point> = self.agents.iter().filter_map(|agent| agent.path.start()).collect();
        let places = Grid::new(Domain::around([0.1, 0.9].map(|share| self.domain.at([share; 2]))), [9, 9]);
        let room = |at: &Point| starts.iter().map(|&start| distance(start, *at)).fold(f64::MAX, f64::min);
        places.points().max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default()
    }
}

fn ring(agents: usize) -> Graph {
    Graph::from_fn(agents, |i, j| (i + 1) % agents == j || (j + 1) % agents == i)
}
