//! Finds the part of a pattern that is quickest to look for.
//!
//! A *cut* is a place between two positions that no loop spans, so every match crosses it exactly
//! once. In `\w+\s+Holmes` there is one before `\w`, one before `\s`, and one before each letter.
//! A [`Filter`] looks for the bytes that come after a cut.

use super::bytes::{Spelling, by_offset};
use super::filter::Filter;
use crate::positions::followpos::Followpos;
use crate::sort::sort_by_rank;
use crate::syntax::class::Class;
use crate::syntax::tree::{Leaf, Position};

/// How many cuts inside the pattern are looked at closely.
const INNER_CUTS: usize = 4;
/// How many bytes after a cut a filter may look at.
const DEPTH: usize = 16;
const BUCKETS: usize = 8;
/// About how many cycles a place that passes costs, at the start of a match and inside one.
const CANDIDATE_COST: (f64, f64) = (40.0, 110.0);

/// A filter, and the cut whose surroundings it tests.
#[derive(Clone, Debug)]
pub struct Prefilter {
    /// The first position after the cut.
    pub cut: Position,
    /// The positions with which a match can cross it.
    pub(super) entries: Vec<Position>,
    /// The test.
    pub filter: Filter,
}

impl Prefilter {
    /// About how many cycles it takes for each byte.
    fn cost(&self) -> f64 {
        let candidate = if self.cut.0 == 0 { CANDIDATE_COST.0 } else { CANDIDATE_COST.1 };
        self.filter.cost() + self.filter.passes * candidate
    }
}

/// The prefilters worth a look, the cheapest first.
pub(super) fn all(followpos: &Followpos, classes: &[Class]) -> Vec<Prefilter> {
    let spellings: Vec<Spelling> = classes.iter().map(Spelling::new).collect();
    let count = followpos.leaves.len();
    // Position `q` is an entry of the cuts from `earliest[q]` to `q`. The other two lists hold the
    // change from each cut to the next: in the loops that span it, and in its entries' shares.
    let (mut earliest, mut loops, mut shares) =
        (vec![count; count], vec![0; count + 1], vec![0.0; count + 1]);
    for (from, edge) in followpos.edges() {
        let (after, to) = (from.map_or(0, |from| from.index() + 1), edge.to.index());
        earliest[to] = earliest[to].min(after);
        if to < after {
            loops[to + 1] += 1;
            loops[after] -= 1;
        }
    }
    let first_shares: Vec<f64> =
        spellings.iter().map(|spelling| spelling.first().share()).collect();
    for (position, leaf) in
        followpos.leaves.iter().enumerate().filter(|&(at, _)| earliest[at] <= at)
    {
        let share =
            if let Leaf::Class(class) = leaf { first_shares[class.index()] } else { 1000.0 };
        shares[earliest[position]] += share;
        shares[position + 1] -= share;
    }
    let (mut inner, mut spanning, mut share) = (Vec::new(), 0, 0.0);
    for cut in 0..count {
        (spanning, share) = (spanning + loops[cut], share + shares[cut]);
        if cut > 0 && spanning == 0 && share < 0.9 {
            inner.push((share, cut));
        }
    }
    // The first of them has the most bytes after it.
    inner.iter_mut().take(1).for_each(|first| first.0 = 0.0);
    // Floats that are not negative have the order of their bits.
    sort_by_rank(&mut inner, |found| found.0.max(0.0).to_bits());

    let mut prefilters = Vec::new();
    for cut in [0].into_iter().chain(inner.iter().take(INNER_CUTS).map(|found| found.1)) {
        let entries: Vec<Position> =
            (cut..count).filter(|&at| earliest[at] <= cut).map(Position::new).collect();
        let buckets = entries.chunks(entries.len().div_ceil(BUCKETS).max(1));
        let buckets: Vec<_> =
            buckets.map(|bucket| by_offset(followpos, &spellings, bucket, DEPTH)).collect();
        let prefilter =
            |filter| Prefilter { cut: Position::new(cut), entries: entries.clone(), filter };
        prefilters.extend(Filter::all(&buckets).into_iter().map(prefilter));
    }
    sort_by_rank(&mut prefilters, |prefilter| prefilter.cost().to_bits());
    prefilters
}
