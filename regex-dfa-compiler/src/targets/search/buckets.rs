//! Sorts the paths by which a match can go on into Teddy's eight buckets, so that little else fits a bucket.
//!
//! A bucket passes any mix of its paths' bytes: with `cat` and `dog` it passes `cog` too. So paths that are alike, such
//! as `cat` and `car`, should share one.

use super::bytes::{ByteBits, ClassBytes};
use super::frequencies::ByteFrequencies;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::{Leaf, Position};

/// The buckets of a filter, a bit of a byte each.
pub(super) const BUCKETS: usize = 8;
/// The most paths that are sorted.
const MAX_PATHS: usize = 48;

/// The most bytes of a path.
const MAX_DEPTH: usize = 8;

/// The bytes at each offset, as far as every match of the bucket reaches.
#[derive(Clone, Copy, PartialEq)]
struct Bucket {
    len: usize,
    /// The sets from `len` on are empty.
    sets: [ByteBits; MAX_DEPTH],
}

impl Bucket {
    const EMPTY: Self = Self { len: 0, sets: [ByteBits::NONE; MAX_DEPTH] };

    /// This bucket and then `more`, up to `depth` bytes in all.
    fn then(mut self, mut more: &[ByteBits], depth: usize) -> Self {
        while let ([set, rest @ ..], true) = (more, self.len < depth) {
            self.sets[self.len] = *set;
            self.len += 1;
            more = rest;
        }
        self
    }

    fn merged(&self, other: &Self) -> Self {
        let mut merged = Self { len: self.len.min(other.len), ..Self::EMPTY };
        for offset in 0..merged.len {
            merged.sets[offset] = self.sets[offset].or(other.sets[offset]);
        }
        merged
    }

    /// A guess at the share of places that would pass once this bucket is merged with `other`. It is asked
    /// of every pair, so it does not build the merged bucket.
    fn passes_with(&self, other: &Self, text: &ByteFrequencies) -> f64 {
        let (mut passes, mut offset) = (1.0, 0);
        while offset < self.len && offset < other.len {
            let share = text.share(self.sets[offset].or(other.sets[offset]).by_nibbles());
            if share < 0.5 {
                passes *= 2.0 * share;
            }
            offset += 1;
        }
        passes
    }

    fn passes(&self, text: &ByteFrequencies) -> f64 {
        self.passes_with(self, text)
    }
}

/// Each path from one of `entries`, with each length of its characters, to `depth` bytes or a match.
fn paths(
    followpos: &Followpos,
    class_bytes: &[ClassBytes],
    entries: &[Position],
    depth: usize,
) -> Option<Vec<Bucket>> {
    let mut found = Vec::new();
    let mut stack: Vec<_> = entries.iter().map(|&entry| (entry, Bucket::EMPTY)).collect();
    let mut room = 20 * MAX_PATHS;
    while let Some((position, before)) = stack.pop() {
        room = room.checked_sub(1)?;
        let (Leaf::Class(class), ..MAX_PATHS) =
            (followpos.leaves[position.index()], found.len() + stack.len())
        else {
            return None;
        };
        let follow = &followpos.follow[position.index()];
        let may_end = follow.iter().any(|edge| followpos.ends(edge));
        for member in class_bytes[class.index()].lengths() {
            let path = before.then(member, depth);
            if path.len < depth && !may_end {
                for edge in &follow[..follow.len().min(MAX_PATHS + 1)] {
                    stack.push((edge.to, path));
                }
            } else if !found.contains(&path) {
                found.push(path);
            }
        }
    }
    Some(found)
}

/// Joins the two buckets that let least more through, until there are few enough. It gives `None` if
/// there are too many paths.
pub(super) fn sorted(
    followpos: &Followpos,
    class_bytes: &[ClassBytes],
    entries: &[Position],
    text: &ByteFrequencies,
) -> Option<Vec<Vec<ByteBits>>> {
    // A character beyond ASCII has about one byte that tells anything.
    let is_wide =
        class_bytes.iter().any(|own_bytes| own_bytes.first().ascii() == ByteBits::default());
    let depths: &[usize] = if is_wide { &[MAX_DEPTH, 6, 4] } else { &[4, 3] };
    let mut buckets =
        depths.iter().find_map(|&depth| paths(followpos, class_bytes, entries, depth))?;
    if buckets.len() > BUCKETS {
        buckets = merge_cheapest(&mut buckets, text);
    }
    Some(buckets.iter().map(|bucket| bucket.sets[..bucket.len].to_vec()).collect())
}

/// Merges `buckets` two at a time, and returns the [`BUCKETS`] that are left.
fn merge_cheapest(buckets: &mut [Bucket], text: &ByteFrequencies) -> Vec<Bucket> {
    let count = buckets.len();
    let mut own: Box<[f64]> = buckets.iter().map(|bucket| bucket.passes(text)).collect();
    // How much more passes if `a` is merged into an earlier `b`, at `a * count + b`.
    let mut losses: Box<[Option<f64>]> = vec![None; count * count].into();
    let mut left: Vec<usize> = (0..count).collect();
    while left.len() > BUCKETS {
        let mut best = (f64::INFINITY, 0, 0);
        // Each round looks at every pair, so the inner loop is a plain one.
        for (index, &a) in left.iter().enumerate() {
            let mut earlier = &left[..index];
            while let [b, ref later @ ..] = *earlier {
                let loss = match losses[a * count + b] {
                    Some(loss) => loss,
                    None => *losses[a * count + b]
                        .insert(buckets[a].passes_with(&buckets[b], text) - own[a] - own[b]),
                };
                if loss < best.0 {
                    best = (loss, a, b);
                }
                earlier = later;
            }
        }
        let (_, a, b) = best;
        buckets[b] = buckets[a].merged(&buckets[b]);
        own[b] = buckets[b].passes(text);
        left.retain(|&other| other != a);
        for &other in &left {
            (losses[b * count + other], losses[other * count + b]) = (None, None);
        }
    }
    left.iter().map(|&index| buckets[index]).collect()
}
