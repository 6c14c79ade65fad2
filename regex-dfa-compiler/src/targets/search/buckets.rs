//! Sorts the ways in which a match can go on into eight buckets, so that little else fits one.

use super::bytes::{Bytes, Spelling};
use super::text::Text;
use crate::lean::{IntoVec, PushAll};
use crate::positions::followpos::Followpos;
use crate::syntax::tree::{Leaf, Position};

/// The buckets of a filter, a bit of a byte each.
pub(super) const BUCKETS: usize = 8;
/// The most ways that are sorted.
const MOST_WAYS: usize = 48;

/// The bytes at each offset, as far as every match of the bucket reaches.
type Bucket = Vec<Bytes>;

/// Each path from one of `entries`, with each length of its characters, to `depth` bytes or a match.
fn ways(
    followpos: &Followpos,
    spellings: &[Spelling],
    entries: &[Position],
    depth: usize,
) -> Option<Vec<Bucket>> {
    let (mut found, mut stack) =
        (Vec::new(), entries.iter().map(|&entry| (entry, Vec::new())).into_vec());
    let mut room = 20 * MOST_WAYS;
    while let Some((position, before)) = stack.pop() {
        room = room.checked_sub(1)?;
        let (Leaf::Class(class), ..MOST_WAYS) =
            (followpos.leaves[position.index()], found.len() + stack.len())
        else {
            return None;
        };
        let follow = &followpos.follow[position.index()];
        for member in spellings[class.index()].lengths() {
            let mut way = [&before[..], member].concat();
            if way.len() < depth && !follow.iter().any(|edge| followpos.ends(edge)) {
                stack
                    .push_all(follow.iter().take(MOST_WAYS + 1).map(|edge| (edge.to, way.clone())));
                continue;
            }
            way.truncate(depth);
            if !found.contains(&way) {
                found.push(way);
            }
        }
    }
    Some(found)
}

fn merged(a: &Bucket, b: &Bucket) -> Bucket {
    a.iter().zip(b).map(|(a, b)| a.or(*b)).into_vec()
}

/// Joins the two buckets that let least more through, until there are few enough. It gives `None` if
/// there are too many ways.
pub(super) fn sorted(
    followpos: &Followpos,
    spellings: &[Spelling],
    entries: &[Position],
    text: &Text,
) -> Option<Vec<Bucket>> {
    // A character beyond ASCII has about one byte that tells anything.
    let is_wide = spellings.iter().any(|spelling| spelling.first().ascii() == Bytes::default());
    let depths: &[usize] = if is_wide { &[8, 6, 4] } else { &[4, 3] };
    let mut buckets =
        depths.iter().find_map(|&depth| ways(followpos, spellings, entries, depth))?;
    let passes = |bucket: &Bucket| {
        bucket.iter().map(|set| (2.0 * text.share(set.by_nibbles())).min(1.0)).product::<f64>()
    };
    let (mut own, mut both) =
        (buckets.iter().map(passes).into_vec(), vec![vec![None; buckets.len()]; buckets.len()]);
    let mut left = (0..buckets.len()).into_vec();
    while left.len() > BUCKETS {
        let mut best = (f64::INFINITY, 0, 0);
        for (index, &a) in left.iter().enumerate() {
            for &b in &left[..index] {
                let more = *both[a][b].get_or_insert_with(|| {
                    passes(&merged(&buckets[a], &buckets[b])) - own[a] - own[b]
                });
                if more < best.0 {
                    best = (more, a, b);
                }
            }
        }
        let (_, a, b) = best;
        buckets[b] = merged(&buckets[a], &buckets[b]);
        own[b] = passes(&buckets[b]);
        left.retain(|&other| other != a);
        left.iter().for_each(|&other| (both[b][other], both[other][b]) = (None, None));
    }
    Some(left.into_iter().map(|index| std::mem::take(&mut buckets[index])).into_vec())
}
