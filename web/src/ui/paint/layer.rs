//! A part of a picture that is slow to draw and seldom changes, kept on a canvas of its own.

use super::pen::Pen;

pub struct Layer<K>(Option<(Pen, K)>);

impl<K> Default for Layer<K> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq> Layer<K> {
    /// Lays the layer on `target`. It is drawn afresh first if `key` or the target's format has changed.
    pub fn lay(&mut self, target: &Pen, key: K, draw: impl FnOnce(&Pen)) -> Option<()> {
        let format = |pen: &Pen| (pen.size, pen.ratio, pen.theme, pen.unit);
        if self.0.as_ref().is_none_or(|(pen, kept)| *kept != key || format(pen) != format(target)) {
            let mut pen = self.0.take().map(|(pen, _)| pen).or_else(|| Pen::offscreen([1.0; 2], 1.0, 1.0))?;
            pen.prepare(target.size, target.ratio, target.theme.dark, target.unit);
            pen.exclusive = true;
            draw(&pen);
            self.0 = Some((pen, key));
        }
        let (pen, _) = self.0.as_ref()?;
        target.stamp(pen, [0.0; 2], pen.size)
    }
}

/// Tells one list of numbers from another, as a layer's key.
pub fn fingerprint(values: impl IntoIterator<Item = f64>) -> u64 {
    values
        .into_iter()
        .fold(0, |sum: u64, value| (sum.rotate_left(5) ^ value.to_bits()).wrapping_mul(0x517c_c1b7_2722_0a95))
}
