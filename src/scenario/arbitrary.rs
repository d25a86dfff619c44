//! Small seeded scenarios of every kind, for property tests and the conformance checks.

#[cfg(test)]
use super::Scenario;
use crate::world::{
    Point,
    random::{Purpose, Stream},
};
use serde_json::{Value, json};

pub struct Dice(Stream);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Stream::new(seed, Purpose::Study, [u64::MAX; 2]))
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.0.seed() % count as u64) as usize
    }

    pub fn chance(&mut self, chance: f64) -> bool {
        self.0.uniform() < chance
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.uniform()
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// In or near [0, 4]². Half are whole numbers, which makes for repeats and exact ties.
    pub fn point(&mut self) -> Point {
        let at = [self.between(-0.9, 4.9), self.between(-0.9, 4.9)];
        if self.chance(0.5) { at.map(f64::round) } else { at }
    }

    /// Sides that are shorter than, equal to and longer than a tile, many with test points on whole numbers.
    pub fn grid(&mut self) -> [usize; 2] {
        [self.pick(&[2, 3, 5, 8, 9, 17, 22]), self.pick(&[2, 5, 9, 12, 17])]
    }

    fn list(&mut self, [least, most]: [usize; 2], mut item: impl FnMut(&mut Self) -> Value) -> Vec<Value> {
        (0..least + self.below(most - least + 1)).map(|_| item(self)).collect()
    }

    fn sample(&mut self) -> Value {
        let [x, y] = self.point();
        json!([x, y, self.between(-3.0, 3.0)])
    }

    fn or_null(&mut self, value: impl FnOnce(&mut Self) -> Value) -> Value {
        if self.chance(0.2) { Value::Null } else { value(self) }
    }

    pub fn log(&mut self, most: usize) -> Value {
        json!({"kind": "log", "samples": self.list([0, most], |dice| dice.or_null(Self::sample))})
    }

    fn path(&mut self, steps: usize) -> Value {
        let at = self.point();
        let speed = self.pick(&[0.25, 0.37, 1.0]);
        let spot = |dice: &mut Self| json!(dice.point());
        match self.below(8) {
            0 => json!({"kind": "spiral", "start": at, "scale": speed}),
            1 => {
                let end = self.pick(&["stop", "loop", "turn_back"]);
                json!({"kind": "drawn", "points": self.list([1, 4], spot), "speed": speed, "end": end})
            }
            2 => {
                json!({"kind": "lawnmower", "from": at, "to": self.point(), "lanes": 1 + self.below(4), "speed": speed})
            }
            3 => json!({"kind": "random_walk", "start": at, "speed": speed}),
            4 => json!({"kind": "parked", "at": at}),
            5 => json!({"kind": "explorer", "start": at, "speed": speed}),
            6 => json!({"kind": "track", "positions": self.list([0, steps], |dice| dice.or_null(spot))}),
            _ => self.log(steps),
        }
    }

    fn field(&mut self) -> Value {
        let row =
            |dice: &mut Self| json!(dice.list([3, 3], |dice| dice.or_null(|dice| dice.between(-2.0, 2.0).into())));
        match self.below(7) {
            6 => {
                let frames = json!({"kind": "frames", "x": [0.0, 4.0], "y": [0.0, 4.0], "steps": [2.0, 7.5], "frames": [[[1.0, 2.0]], [[0.5], [-1.0]]]});
                let plume =
                    json!({"kind": "drifting_plume", "amplitude": 2.0, "source": self.point(), "wind": [0.1, -0.05]});
                let swirl = json!({"kind": "swirl", "amplitude": 2.0, "period": 20.0});
                self.pick(&[frames, plume, swirl, json!({"kind": "changing_prior", "time_scale": 6.0})])
            }
            0 => json!({"kind": "sines", "snr": 2.0}),
            1 => json!({"kind": "waves", "terms": self.list([0, 3], Self::sample)}),
            2 => json!({"kind": "prior"}),
            3 => json!({"kind": self.pick(&["peaks", "front", "plume"]), "amplitude": 2.0}),
            4 => json!({"kind": "points", "points": self.list([1, 12], Self::sample)}),
            _ => json!({"kind": "raster", "x": [0.0, 4.0], "y": [0.5, 3.0], "rows": self.list([1, 4], row)}),
        }
    }

    fn pair(&mut self, agents: usize) -> Value {
        let first = self.below(agents);
        json!([first, (first + 1 + self.below(agents - 1)) % agents])
    }

    fn network(&mut self, agents: usize) -> Value {
        let links = |dice: &mut Self| dice.list([0, agents - 1], |dice| dice.pair(agents));
        // Rows and columns need not sum to 1.
        let weight = |dice: &mut Self| json!(dice.between(-0.5, 1.0).max(0.0) * (2.0 / agents as f64).min(1.0));
        let matrix = |dice: &mut Self| json!(dice.list([agents; 2], |dice| json!(dice.list([agents; 2], weight))));
        let phase = |dice: &mut Self| json!({"two_way": links(dice), "one_way": links(dice)});
        match self.below(4) {
            0 => json!({"kind": "range", "range": self.between(1.0, 5.0)}),
            1 => json!({"kind": "matrices", "phases": self.list([1, 3], matrix)}),
            _ => json!({"kind": "links", "phases": self.list([1, 3], phase)}),
        }
    }

    /// It needs two agents or more.
    pub fn event(&mut self, agents: usize, step: usize) -> Value {
        match self.pick(&["cut", "mend", "link", "silence", "return"]) {
            kind @ ("silence" | "return") => json!({"kind": kind, "step": step, "agent": self.below(agents)}),
            kind => json!({"kind": kind, "step": step, "link": self.pair(agents)}),
        }
    }

    pub fn kernel(&mut self) -> Value {
        let kind = self.pick(&["squared_exponential", "squared_exponential", "exponential", "matern32", "matern52"]);
        json!({"kind": kind, "signal_variance": self.between(0.2, 3.0), "length_scale": self.between(0.2, 2.0)})
    }

    pub fn scenario(&mut self, steps: usize) -> Value {
        let agents = 1 + self.below(5);
        let [nx, ny] = self.grid();
        let shared = [
            json!({"kind": "stride", "every": 1 + self.below(4)}),
            json!({"kind": "spread", "count": self.below(nx * ny + 1)}),
            json!({"kind": "indices", "indices": (0..nx * ny).rev().filter(|_| self.chance(0.1)).collect::<Vec<_>>()}),
        ];
        let neighbours = json!({"kind": "neighbours", "count": self.pick(&[1, 3, 8, 17])});
        let local = [json!({"kind": "nearest"}), json!({"kind": "nearest"}), neighbours, json!({"kind": "full"})];
        let lidgpr = json!({"kind": "lidgpr", "gain": self.pick(&["full", "full", "paper"])});
        let member = |dice: &mut Self| json!({"noise_variance": dice.pick(&[0.0, 0.01, 0.1, 0.1, 0.7]), "path": dice.path(steps)});
        let event = |dice: &mut Self| {
            let step = dice.below(steps + 1);
            dice.event(agents, step)
        };
        let pool = json!({"kind": "pool", "records": self.pick(&[1, 3, 17]), "least_samples": self.pick(&[1, 1, 2])});
        let committee = json!({"kind": "committee", "rule": self.pick(&["poe", "gpoe", "bcm", "rbcm"])});
        let basis = json!({"kind": "basis", "side": 1 + self.below(5)});
        let methods = [lidgpr.clone(), lidgpr.clone(), lidgpr, json!({"kind": "relay"}), pool, committee, basis];
        let mut scenario = json!({
            "version": 1, "seed": self.below(1000), "steps": steps,
            "domain": {"x": [0.0, 4.0], "y": [0.0, self.pick(&[4.0, 4.0, 2.7])]}, "grid": [nx, ny],
            "shared": self.pick(&shared), "kernel": self.kernel(), "prior_mean": self.pick(&[0.0, -1.5]),
            "local": self.pick(&local), "method": self.pick(&methods),
            "tuning": {"online_signal_variance": self.chance(0.3), "noise_from_samples": self.pick(&[0, 0, 0, 6])},
            "field": self.field(), "network": self.network(agents),
            "radio": {"loss": self.pick(&[0.0, 0.0, 0.3, 0.8]), "one_way": self.chance(0.5)},
            "events": self.list([0, agents - 1], event), "agents": self.list([agents; 2], member),
        });
        if scenario["method"]["kind"] != "basis" && self.chance(0.25) {
            scenario["kernel"]["time_scale"] = json!(self.pick(&[0.7, 5.3, 61.0]));
        }
        scenario["network"]["rounds"] = json!(self.pick(&[1, 1, 1, 3]));
        scenario
    }
}

/// Checks `property` on `count` scenarios, each changed by `adapt` first. A failure prints its scenario.
#[cfg(test)]
pub fn for_all(count: u64, steps: usize, adapt: impl Fn(&mut Value, &mut Dice), mut property: impl FnMut(&Scenario)) {
    for seed in 0..count {
        let mut dice = Dice::new(seed);
        let mut json = dice.scenario(steps);
        adapt(&mut json, &mut dice);
        let check = std::panic::AssertUnwindSafe(|| property(&Scenario::from_json(&json.to_string()).unwrap()));
        assert!(std::panic::catch_unwind(check).is_ok(), "seed {seed} fails: {json}");
    }
}

#[cfg(test)]
#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance * (1.0 + expected.abs()), "{actual} is not {expected}");
}
