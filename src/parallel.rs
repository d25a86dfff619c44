//! Work that may be spread over the processor's cores. Without the `threads` feature it is done in turn.

/// Calls `work` on each item. No item may depend on another, so that the order changes no result.
pub fn for_each<T: Send>(in_parallel: bool, items: impl Iterator<Item = T>, work: impl Fn(T) + Sync) {
    if in_parallel {
        #[cfg(feature = "threads")]
        {
            use rayon::prelude::*;
            return items.collect::<Vec<T>>().into_par_iter().for_each(&work);
        }
    }
    items.for_each(work);
}

/// How many items can be worked on at once.
pub fn cores() -> usize {
    #[cfg(feature = "threads")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "threads"))]
    1
}

/// Whether the caller is itself one item of such work. Only then may a library's routine spread its own.
///
/// A thread that waits for such inner work may start on another item, so no thread-local may be borrowed across it.
pub fn is_under_way() -> bool {
    #[cfg(feature = "threads")]
    return rayon::current_thread_index().is_some();
    #[cfg(not(feature = "threads"))]
    false
}

/// The result of `work` on each item, in order, using every core.
pub fn map<T: Send, R: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let items: Vec<T> = items.into_iter().collect();
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    for_each(true, items.into_iter().zip(&mut results), |(item, result)| *result = Some(work(item)));
    results.into_iter().flatten().collect()
}
