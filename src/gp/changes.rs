//! Where a map has changed, so that a step can work on the few test points that it touches.

use crate::world::grid::Grid;
use std::ops::Range;

/// Adjacent test points of one row.
#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub row: usize,
    pub columns: Range<usize>,
}

impl Span {
    #[inline]
    pub fn whole(grid: &Grid, row: usize) -> Self {
        Self { row, columns: 0..grid.nx() }
    }

    /// The indices of its test points.
    #[inline]
    pub fn points(&self, grid: &Grid) -> Range<usize> {
        self.row * grid.nx() + self.columns.start..self.row * grid.nx() + self.columns.end
    }
}

/// The changes to one map. Each reader keeps the [`Moment`] at which it last looked.
#[derive(Clone, Debug)]
pub struct Changes {
    now: Moment,
    /// The last change exactly, which is all that a reader needs if it looks at every step.
    latest: Vec<Span>,
    /// When each row last changed.
    rows: Vec<Moment>,
}

/// The default comes before every change, the making of the map included.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Moment(u64);

impl Moment {
    /// When the map was made.
    pub const START: Self = Self(1);
}

impl Changes {
    pub fn new(grid: &Grid) -> Self {
        let mut changes = Self { now: Moment::default(), latest: Vec::new(), rows: vec![Moment::START; grid.ny()] };
        changes.note(grid, None);
        changes
    }

    pub fn now(&self) -> Moment {
        self.now
    }

    /// `None` stands for the whole map.
    pub fn note(&mut self, grid: &Grid, spans: Option<&[Span]>) {
        self.now.0 += 1;
        self.latest.clear();
        match spans {
            Some(spans) => self.latest.extend_from_slice(spans),
            None => self.latest.extend((0..grid.ny()).map(|row| Span::whole(grid, row))),
        }
        self.latest.iter().for_each(|span| self.rows[span.row] = self.now);
    }

    /// The rows that have changed.
    pub fn rows_since(&self, moment: Moment) -> impl Iterator<Item = usize> + Clone {
        (0..self.rows.len()).filter(move |&row| self.rows[row] > moment)
    }

    /// Spans outside which nothing has changed.
    #[inline]
    pub fn since(&self, grid: &Grid, moment: Moment) -> std::borrow::Cow<'_, [Span]> {
        match self.now.0 - moment.0 {
            0 => (&[]).into(),
            1 => (&self.latest).into(),
            _ => self.rows_since(moment).map(|row| Span::whole(grid, row)).collect(),
        }
    }
}
