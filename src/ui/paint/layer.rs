//! A part of a picture that is slow to draw and seldom changes, kept on a canvas of its own.

use super::pen::Pen;

pub struct Layer<K>(Option<(Pen, K)>);

impl<K: PartialEq> Layer<K> {
    pub const EMPTY: Self = Self(None);

    /// Lets `draw` add to the layer, then lays it on `target`. If `key` or the target's format has changed, the layer
    /// is wiped first, and `draw` is told so.
    pub fn lay(&mut self, target: &Pen, key: K, draw: impl FnOnce(&Pen, bool)) -> Option<()> {
        let format = |pen: &Pen| (pen.size, pen.ratio, pen.theme, pen.unit);
        let wiped = self.0.as_ref().is_none_or(|(pen, kept)| *kept != key || format(pen) != format(target));
        let mut pen = self.0.take().map(|(pen, _)| pen).or_else(|| Pen::offscreen([1.0; 2], 1.0, 1.0))?;
        if wiped {
            pen.prepare(target.size, target.ratio, target.theme.dark, target.unit);
        }
        let (pen, _) = self.0.insert((pen, key));
        draw(pen, wiped);
        target.stamp(pen, [0.0; 2], pen.size)
    }
}
