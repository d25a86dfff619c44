//! How robots move.

use crate::{
    protocol::arena::{DOMAIN, WALL_X},
    world::{Point, between, distance},
};

/// How near to the wall a robot may drive.
const CLEARANCE: f64 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Course {
    Stop,
    /// A share of the top speed, of length 1 at most.
    Velocity(Point),
    Goal(Point),
}

impl Course {
    pub fn velocity(velocity: Point) -> Self {
        let [x, y] = velocity.map(|part| part.clamp(-1e9, 1e9));
        let excess = x.hypot(y).max(1.0);
        Self::Velocity([x / excess, y / excess])
    }

    pub fn goal(goal: Point) -> Self {
        Self::Goal(DOMAIN.clamp(goal))
    }

    /// Where a robot gets to that can move `reach` at most. It slides along the edges and the wall.
    pub fn follow(self, from: Point, reach: f64, wall: bool) -> Point {
        let mut to = DOMAIN.clamp(match self {
            Self::Stop => from,
            Self::Velocity([x, y]) => [from[0] + reach * x, from[1] + reach * y],
            Self::Goal(goal) => between(from, goal, (reach / distance(from, goal)).min(1.0)),
        });
        if wall && from[0] < WALL_X {
            to[0] = to[0].min(from[0].max(WALL_X - CLEARANCE));
        } else if wall {
            to[0] = to[0].max(from[0].min(WALL_X + CLEARANCE));
        }
        to
    }
}

/// Roberts's low-discrepancy sequence spreads any number of robots evenly.
pub fn start(index: usize) -> Point {
    let share = |step: f64| 0.08 + 0.84 * (0.3 + step * index as f64).fract();
    DOMAIN.at([share(0.754_877_666), share(0.569_840_291)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_course_beats_the_speed_the_edge_or_the_wall() {
        for push in [[f64::MAX, f64::MAX], [-3.0, 1e-300], [9.0, 9.0], [4.0, 4.0]] {
            for course in [Course::velocity(push), Course::goal(push)] {
                let mut at = [4.0, 4.0];
                for _ in 0..200 {
                    let next = course.follow(at, 0.1, true);
                    assert!(distance(at, next) <= 0.1 + 1e-12 && next == DOMAIN.clamp(next) && next[0] < WALL_X);
                    at = next;
                }
                assert_eq!(at == [4.0, 4.0], course == Course::Goal([4.0, 4.0]));
            }
        }
    }
}
