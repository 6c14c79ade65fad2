//! Sorts the ways in which a match can go on into eight buckets, so that little else fits one.

use super::bytes::{Bytes, Spelling};
use super::text::Text;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::{Leaf, Position};

/// The buckets of a filter, a bit of a byte each.
pub(super) const BUCKETS: usize = 8;
/// The most ways that are sorted.
const MOST_WAYS: usize = 48;

/// The most bytes of a way.
const MAX_DEPTH: usize = 8;

/// The bytes at each offset, as far as every match of the bucket reaches.
#[derive(Clone, Copy, PartialEq)]
struct Bucket {
    len: usize,
    /// The sets from `len` on are empty.
    sets: [Bytes; MAX_DEPTH],
}

impl Bucket {
    const EMPTY: Self = Self { len: 0, sets: [Bytes::NONE; MAX_DEPTH] };

    /// This bucket and then `more`, up to `depth` bytes in all.
    fn then(mut self, mut more: &[Bytes], depth: usize) -> Self {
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
    fn passes_with(&self, other: &Self, text: &Text) -> f64 {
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

    fn passes(&self, text: &Text) -> f64 {
        self.passes_with(self, text)
    }
}

/// Each path from one of `entries`, with each length of its characters, to `depth` bytes or a match.
fn ways(
    followpos: &Followpos,
    spellings: &[Spelling],
    entries: &[Position],
    depth: usize,
) -> Option<Vec<Bucket>> {
    let mut found = Vec::new();
    let mut stack: Vec<_> = entries.iter().map(|&entry| (entry, Bucket::EMPTY)).collect();
    let mut room = 20 * MOST_WAYS;
    while let Some((position, before)) = stack.pop() {
        room = room.checked_sub(1)?;
        let (Leaf::Class(class), ..MOST_WAYS) =
            (followpos.leaves[position.index()], found.len() + stack.len())
        else {
            return None;
        };
        let follow = &followpos.follow[position.index()];
        let may_end = follow.iter().any(|edge| followpos.ends(edge));
        for member in spellings[class.index()].lengths() {
            let way = before.then(member, depth);
            if way.len < depth && !may_end {
                for edge in &follow[..follow.len().min(MOST_WAYS + 1)] {
                    stack.push((edge.to, way));
                }
            } else if !found.contains(&way) {
                found.push(way);
            }
        }
    }
    Some(found)
}

/// Joins the two buckets that let least more through, until there are few enough. It gives `None` if
/// there are too many ways.
pub(super) fn sorted(
    followpos: &Followpos,
    spellings: &[Spelling],
    entries: &[Position],
    text: &Text,
) -> Option<Vec<Vec<Bytes>>> {
    // A character beyond ASCII has about one byte that tells anything.
    let is_wide = spellings.iter().any(|spelling| spelling.first().ascii() == Bytes::default());
    let depths: &[usize] = if is_wide { &[MAX_DEPTH, 6, 4] } else { &[4, 3] };
    let mut buckets =
        depths.iter().find_map(|&depth| ways(followpos, spellings, entries, depth))?;
    if buckets.len() > BUCKETS {
        buckets = merge_cheapest(&mut buckets, text);
    }
    Some(buckets.iter().map(|bucket| bucket.sets[..bucket.len].to_vec()).collect())
}

/// Merges `buckets` two at a time, and returns the [`BUCKETS`] that are left.
fn merge_cheapest(buckets: &mut [Bucket], text: &Text) -> Vec<Bucket> {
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
