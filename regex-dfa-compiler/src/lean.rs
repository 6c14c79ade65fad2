//! A sort by a key of 64 bits.

pub(crate) use crate::numbering::Numbering;

/// A stable sort by rising rank.
pub fn sort_by_rank<T>(items: &mut [T], rank: impl Fn(&T) -> u64) {
    items.sort_by_key(rank);
}
