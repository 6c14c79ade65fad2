//! Stand-ins for generic code of the standard library. Each instance of that is large, and users wait for all
//! of them to compile.

/// `collect` into a `Vec`, which the library builds anew, on a dozen functions, for each chain of adapters.
pub trait IntoVec: IntoIterator + Sized {
    /// The items, in order.
    fn into_vec(self) -> Vec<Self::Item> {
        let mut list = Vec::new();
        for item in self {
            list.push(item);
        }
        list
    }
}

impl<I: IntoIterator> IntoVec for I {}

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
