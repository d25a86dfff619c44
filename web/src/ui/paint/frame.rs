//! Where the domain lies on a canvas.

use super::pen::Pen;
use lidgpr::unstable::world::{Point, grid::Domain};

/// A rectangle on a canvas that shows a domain, with y pointing up.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    pub corner: Point,
    pub size: [f64; 2],
    pub domain: Domain,
}

impl Frame {
    pub fn filling(size: [f64; 2], domain: Domain) -> Self {
        Self { corner: [0.0; 2], size, domain }
    }

    /// The largest frame of true aspect in the middle of a rectangle.
    pub fn fitting(corner: Point, room: [f64; 2], domain: Domain) -> Self {
        let room = room.map(|side| side.max(1.0));
        let scale = (room[0] / domain.width()).min(room[1] / domain.height());
        let exact = [domain.width(), domain.height()].map(|side| side * scale);
        // A canvas that has the domain's aspect to within rounding is filled.
        let size =
            [0, 1].map(|axis| if room[axis] - exact[axis] < 1.5 { room[axis] } else { exact[axis].round().max(1.0) });
        Self { corner: [0, 1].map(|axis| (corner[axis] + (room[axis] - size[axis]) / 2.0).round()), size, domain }
    }

    pub fn screen_from_shares(&self, [u, v]: Point) -> Point {
        [self.corner[0] + u * self.size[0], self.corner[1] + (1.0 - v) * self.size[1]]
    }

    pub fn screen_from_world(&self, at: Point) -> Point {
        self.screen_from_shares(self.domain.shares(at))
    }

    pub fn world_from_screen(&self, [x, y]: Point) -> Point {
        self.domain.at([(x - self.corner[0]) / self.size[0], 1.0 - (y - self.corner[1]) / self.size[1]])
    }

    /// The nearest place on screen that is at least `margin` inside the frame, where there is room for that.
    pub fn keep_inside(&self, at: Point, margin: [f64; 2]) -> Point {
        [0, 1].map(|axis| {
            let margin = margin[axis].min(self.size[axis] / 2.0);
            at[axis].min(self.corner[axis] + self.size[axis] - margin).max(self.corner[axis] + margin)
        })
    }

    /// Pixels to one unit of the world.
    pub fn scale(&self) -> f64 {
        self.size[0].max(self.size[1]) / self.domain.span()
    }

    /// Draws nothing outside the frame.
    pub fn clipped<R>(&self, pen: &Pen, draw: impl FnOnce() -> R) -> R {
        pen.apart(|| {
            pen.begin().context.rect(self.corner[0], self.corner[1], self.size[0], self.size[1]);
            pen.context.clip();
            draw()
        })
    }
}
