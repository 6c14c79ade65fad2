//! A sort that many types share. Each instance of the library's is large, and users wait for it to
//! compile, so only a few callers keep their own.

/// A stable sort by rising rank.
pub(crate) fn sort_by_rank<T: Clone>(items: &mut [T], rank: impl Fn(&T) -> u64) {
    let (before, mut order) = (items.to_vec(), Vec::with_capacity(items.len()));
    for item in &before {
        order.push((rank(item), order.len()));
    }
    order.sort();
    for (place, (_, origin)) in order.into_iter().enumerate() {
        items[place] = before[origin].clone();
    }
}
