//! A large team's state does not fit in the processor's cache, and code that branches waits for each miss in turn.

const LINE_BYTES: usize = 64;

/// Reads a little of each cache line ahead of use, so that the misses overlap. WebAssembly cannot prefetch.
#[derive(Default)]
pub struct Prefetcher(u64);

impl Prefetcher {
    /// `bits` is any part of a value.
    #[inline(always)]
    pub fn read<T>(&mut self, values: &[T], bits: impl Fn(&T) -> u64) {
        let (stride, mut next) = ((LINE_BYTES / size_of::<T>()).max(1), 0);
        while let Some(value) = values.get(next) {
            (self.0, next) = (self.0 ^ bits(value), next + stride);
        }
    }

    #[inline(always)]
    pub fn numbers(&mut self, values: &[f64]) {
        self.read(values, |value| value.to_bits());
    }
}

/// Keeps the compiler from leaving the reads out.
impl Drop for Prefetcher {
    #[inline(always)]
    fn drop(&mut self) {
        std::hint::black_box(self.0);
    }
}
